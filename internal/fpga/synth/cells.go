package synth

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/rmfpga/rmfpga/internal/fpga"
)

// A primitive describes one kind of cell in a mapped netlist.
type primitive struct {
	area    fpga.Area
	clocked bool // paths end at its inputs
	// paths returns the inputs that reach an output bit with no register between; nil means none.
	paths func(c *cell, port string, index int) []path
}

// A path leads from a net to a cell's output.
type path struct {
	from net
	cost depth
}

// A depth is what lies on a path: a count for each kind of delay.
type depth [2]int16

// The kinds of delay.
const (
	lutLevels = iota
	carryChains
)

var (
	wireOnly   = depth{}
	oneLUT     = depth{lutLevels: 1}
	oneChain   = depth{carryChains: 1}
	lutToChain = depth{lutLevels: 1, carryChains: 1}
)

func logic(luts int) fpga.Area  { return fpga.Area{LUTs: luts} }
func memory(luts int) fpga.Area { return fpga.Area{LUTs: luts, MemoryLUTs: luts} }

var primitives = []struct {
	types *regexp.Regexp
	primitive
}{
	{regexp.MustCompile(`^(LUT[1-6]|INV)$`), primitive{area: logic(1), paths: fromAllInputs(oneLUT)}},
	{regexp.MustCompile(`^(FD[RSCP]E(_1)?|TRELLIS_FF)$`), primitive{area: fpga.Area{FlipFlops: 1}, clocked: true}},
	{regexp.MustCompile(`^(MUXF[78]|PFUMX|L6MUX21|IBUF|IBUFDS|OBUF|BUFG)$`), primitive{paths: fromAllInputs(wireOnly)}},
	{regexp.MustCompile(`^CARRY4$`), primitive{paths: throughCarry4}},
	{regexp.MustCompile(`^CCU2C$`), primitive{area: logic(2), paths: throughCCU2}},
	{regexp.MustCompile(`^(SRL16E|SRLC16E|SRLC32E|RAM(32|64)X1S)$`), lutMemory(1)},
	{regexp.MustCompile(`^(RAM(32|64)X1D|RAM128X1S)$`), lutMemory(2)},
	{regexp.MustCompile(`^(RAM(32|64)M|RAM128X1D|RAM256X1S)$`), lutMemory(4)},
	// Four LUTs hold the bits, and the write port takes the place of two more.
	{regexp.MustCompile(`^TRELLIS_DPR16X4$`),
		primitive{area: fpga.Area{LUTs: 6, MemoryLUTs: 4}, clocked: true, paths: fromReadAddress}},
	{regexp.MustCompile(`^RAMB36E1$`), primitive{area: fpga.Area{BRAM36: 1}, clocked: true}},
	{regexp.MustCompile(`^(RAMB18E1|DP16KD|PDPW16KD)$`), primitive{area: fpga.Area{BRAM36: 0.5}, clocked: true}},
	{regexp.MustCompile(`^(MMCME2_BASE|EHXPLLL|GSR|VCC|GND|\$scopeinfo)$`), primitive{}},
}

func lookupPrimitive(cellType string) *primitive {
	for i := range primitives {
		if primitives[i].types.MatchString(cellType) {
			return &primitives[i].primitive
		}
	}
	return nil
}

// CellArea returns the area of one cell of a mapped netlist.
func CellArea(cellType string) (fpga.Area, error) {
	if p := lookupPrimitive(cellType); p != nil {
		return p.area, nil
	}
	return fpga.Area{}, fmt.Errorf("%s is no cell of a known family", cellType)
}

func lutMemory(luts int) primitive {
	return primitive{area: memory(luts), clocked: true, paths: fromReadAddress}
}

func pathsFrom(cost depth, groups ...[]net) []path {
	var paths []path
	for _, nets := range groups {
		for _, n := range nets {
			if n != constant {
				paths = append(paths, path{n, cost})
			}
		}
	}
	return paths
}

func fromAllInputs(cost depth) func(*cell, string, int) []path {
	return func(c *cell, _ string, _ int) []path { return pathsFrom(cost, c.inputs()) }
}

// throughCarry4 adds no level: the LUTs in front of a Xilinx carry chain are cells of their own.
// CI only ever continues a chain.
func throughCarry4(c *cell, port string, index int) []path {
	pins, operands := c.Connections, index
	if port == "CO" {
		operands++
	}
	return append(pathsFrom(wireOnly, pins["CI"]),
		pathsFrom(oneChain, pins["CYINIT"], pins["S"][:index+1], pins["DI"][:operands])...)
}

// throughCCU2 adds a level on the way into an ECP5 carry chain, and none along it.
func throughCCU2(c *cell, port string, _ int) []path {
	pins := c.Connections
	paths := append(pathsFrom(wireOnly, pins["CIN"]), pathsFrom(lutToChain, pins["A0"], pins["B0"], pins["C0"], pins["D0"])...)
	if port == "S0" {
		return paths
	}
	return append(paths, pathsFrom(lutToChain, pins["A1"], pins["B1"], pins["C1"], pins["D1"])...)
}

// readAddress gives, for each output of a LUT memory, the name of its address pins less any digit.
var readAddress = map[string]string{
	"DOA": "ADDRA", "DOB": "ADDRB", "DOC": "ADDRC", "DOD": "ADDRD",
	"DPO": "DPRA", "SPO": "A", "O": "A", "Q": "A", "DO": "RAD",
}

func fromReadAddress(c *cell, port string, _ int) []path {
	var paths []path
	for _, pin := range c.ports() {
		if strings.TrimRight(pin, "0123456789") == readAddress[port] {
			paths = append(paths, pathsFrom(oneLUT, c.Connections[pin])...)
		}
	}
	return paths
}
