package export

import (
	"fmt"
	"strings"
)

// A circuit is an and-inverter graph in the ASCII form of AIGER, whose registers start at zero. Literal
// 2v is variable v, and 2v+1 is its inverse.
type circuit struct {
	inputs, registers, next, outputs []int
	gates                            [][3]int       // the result and its operands, in an order of evaluation
	ports                            map[string]int // the position of each input and output, by name
	values                           []uint64       // of each literal, in 64 cases at once
}

// A state holds the circuit's registers.
type state [2]uint64

func parseCircuit(text string) (*circuit, error) {
	var variables, inputs, registers, outputs, gates int
	lines := strings.Split(text, "\n")
	if _, err := fmt.Sscanf(lines[0], "aag %d %d %d %d %d", &variables, &inputs, &registers, &outputs, &gates); err != nil {
		return nil, err
	}
	if registers > 64*len(state{}) {
		return nil, fmt.Errorf("%d registers are too many", registers)
	}
	c := &circuit{ports: map[string]int{}, values: make([]uint64, 2*variables+2)}
	for i, line := range lines[1:] {
		var n [3]int
		var name string
		_, _ = fmt.Sscan(line, &n[0], &n[1], &n[2]) // A line has up to three numbers.
		switch {
		case i < inputs:
			c.inputs = append(c.inputs, n[0])
		case i < inputs+registers:
			c.registers, c.next = append(c.registers, n[0]), append(c.next, n[1])
		case i < inputs+registers+outputs:
			c.outputs = append(c.outputs, n[0])
		case i < inputs+registers+outputs+gates:
			c.gates = append(c.gates, n)
		case strings.HasPrefix(line, "i") || strings.HasPrefix(line, "o"):
			_, _ = fmt.Sscan(line[1:], &n[0], &name)
			c.ports[name] = n[0]
		}
	}
	c.set(0, 0)
	return c, nil
}

func (c *circuit) set(literal int, cases uint64) {
	c.values[literal], c.values[literal+1] = cases, ^cases
}

// step runs one cycle from each of up to 64 states, with the named inputs high, and returns the next states.
func (c *circuit) step(states []state, high ...string) (next [64]state) {
	for _, literal := range c.inputs {
		c.set(literal, 0)
	}
	for _, name := range high {
		c.set(c.inputs[c.ports[name]], ^uint64(0))
	}
	for r, literal := range c.registers {
		var cases uint64
		for i := range states {
			cases |= states[i][r/64] >> (r % 64) & 1 << i
		}
		c.set(literal, cases)
	}
	for _, gate := range c.gates {
		c.set(gate[0], c.values[gate[1]]&c.values[gate[2]])
	}
	for r, literal := range c.next {
		for i := range states {
			next[i][r/64] |= c.values[literal] >> i & 1 << (r % 64)
		}
	}
	return next
}

// output returns an output in the last step, with a bit for each of its states.
func (c *circuit) output(name string) uint64 { return c.values[c.outputs[c.ports[name]]] }
