package main

import "slices"

// A truthTable holds a function's result for inputs x0, x1, x2 at bit x0 + 2*x1 + 4*x2.
type truthTable uint8

var inputTables = [3]truthTable{0xaa, 0xcc, 0xf0}

const (
	alwaysZero truthTable = 0x00
	alwaysOne  truthTable = 0xff
	andTable   truthTable = 0xaa & 0xcc
	orTable    truthTable = 0xaa | 0xcc
	xorTable   truthTable = 0xaa ^ 0xcc
	clearTable truthTable = 0xaa &^ 0xcc
)

func (t truthTable) invertIf(condition bool) truthTable {
	if condition {
		return ^t
	}
	return t
}

// reorder returns the same function with input i moved to position to[i].
func (t truthTable) reorder(to []int) truthTable {
	var moved truthTable
	for row := range 8 {
		from := 0
		for i, position := range to {
			from |= row >> position & 1 << i
		}
		moved |= t >> from & 1 << row
	}
	return moved
}

type operation int

const (
	compute operation = iota // out = table(in...)
	store                    // place = in[0]
	rescue                   // in[0] is about to be overwritten in memory, but is needed later
)

type step struct {
	operation operation
	out       int
	in        []int
	table     truthTable
	place     place
}

// A program is a kernel's loop body in single-assignment form. Values that no step computes lie in
// memory, at their place in inputs.
type program struct {
	steps  []step
	inputs map[int]place
}

// lower turns a covered circuit into a program. Each value is its node or the inverse, whichever
// is 0 when all inputs are. That leaves AND, AND-NOT, OR and XOR as the only two-input functions,
// and they are exactly what CPUs offer.
func lower(c *circuit, leaves cover) program {
	p := program{inputs: map[int]place{}}
	users := leaves.users(c)
	inverted := make([]bool, len(c.nodes))
	for i, n := range c.nodes {
		switch {
		case n.kind == storeNode:
			p.addStore(i, n, inverted[n.a.node()] != n.a.inverted(), len(c.nodes)+i)
		case users[i] == 0:
		case n.kind == loadNode:
			p.inputs[i] = n.place
		case n.kind == constantNode:
			p.steps = append(p.steps, step{out: i, table: alwaysZero})
		default:
			table := evaluate(c, signal(2*i), leaves[i], inverted)
			inverted[i] = table&1 == 1
			p.addGate(i, leaves[i], table.invertIf(inverted[i]))
		}
	}
	p.addRescues()
	return p
}

// evaluate returns a signal as a function of the values of the leaves.
func evaluate(c *circuit, s signal, leaves []int, inverted []bool) truthTable {
	if i := slices.Index(leaves, s.node()); i >= 0 {
		return inputTables[i].invertIf(inverted[s.node()] != s.inverted())
	}
	n := c.nodes[s.node()]
	a, b := evaluate(c, n.a, leaves, inverted), evaluate(c, n.b, leaves, inverted)
	if n.kind == andNode {
		return (a & b).invertIf(s.inverted())
	}
	return (a ^ b).invertIf(s.inverted())
}

func (p *program) addGate(out int, in []int, table truthTable) {
	if len(in) == 2 && table.reorder([]int{1, 0}) == clearTable {
		in, table = []int{in[1], in[0]}, clearTable
	}
	p.steps = append(p.steps, step{out: out, in: in, table: table})
}

func (p *program) addStore(id int, n node, invert bool, spareID int) {
	value := n.a.node()
	if invert {
		p.addGate(spareID, nil, alwaysOne)
		p.addGate(id, []int{value, spareID}, xorTable)
		value = id
	}
	p.steps = append(p.steps, step{operation: store, in: []int{value}, place: n.place})
}

func (p *program) addRescues() {
	var steps []step
	for at, s := range p.steps {
		for value, home := range p.inputs {
			if s.operation == store && home == s.place && p.nextUse(value, at) < len(p.steps) {
				steps = append(steps, step{operation: rescue, in: []int{value}})
			}
		}
		steps = append(steps, s)
	}
	p.steps = steps
}

// nextUse returns the first step after the given one that reads a value, or len(p.steps).
func (p *program) nextUse(value, after int) int {
	at := after + 1
	for at < len(p.steps) && !slices.Contains(p.steps[at].in, value) {
		at++
	}
	return at
}
