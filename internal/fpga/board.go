package fpga

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/link"
)

// A Family is a kind of FPGA, which settles the tools that build for it.
type Family string

// The supported families.
const (
	Xilinx7 Family = "xilinx7" // Vivado
	ECP5    Family = "ecp5"    // Yosys, nextpnr-ecp5 and ecppack
)

// A Board is one entry of the table.
type Board struct {
	Name     string // as --board and the file in constraints/ spell it
	Title    string
	Family   Family
	Part     string
	Top      string // a module in rtl/boards
	Capacity Capacity
	InputMHz float64 // the oscillator
	ClockMHz float64 // the default for --clock-mhz
	// DesignClockMHz has the defaults of the designs that have another, by their names.
	DesignClockMHz map[string]float64
	Lanes          int // the default for --lanes with the default design; 0 is fully parallel
	Bridge         link.Chip
	Loader         Loader
}

// Capacity is what an FPGA holds.
type Capacity struct {
	LUTs       int // of six inputs on Xilinx parts, of four on the ECP5
	MemoryLUTs int // those that can serve as memory or shift registers
	FlipFlops  int
	BRAM36     int // block RAM in units of 36 kbit; the ECP5's 18 kbit blocks count half
}

// Loader is how openFPGALoader reaches a board.
type Loader struct {
	Args       []string
	USB        string // the vendor and product of the JTAG cable, as it lists them
	MinVersion string // its first release that knows the board; "" if any will do
}

// LookupBoard returns the board with this name, in any letter case.
func LookupBoard(name string) (Board, error) {
	for _, b := range table {
		if strings.EqualFold(b.Name, name) {
			return b, nil
		}
	}
	if NamesModel(name) {
		return Board{}, exit.Usagef("this needs a real board: give --board with one of %s", strings.Join(BoardNames(), ", "))
	}
	return Board{}, exit.Usagef("unknown board %q: choose one of %s", name, strings.Join(BoardNames(), ", "))
}

// NamesModel reports whether a value of --board stands for the Verilator model.
func NamesModel(name string) bool { return name == "" || strings.EqualFold(name, "sim") }

// LookupBoardOrModel is LookupBoard, but returns the zero Board for the model.
func LookupBoardOrModel(name string) (Board, error) {
	if NamesModel(name) {
		return Board{}, nil
	}
	b, err := LookupBoard(name)
	if err != nil {
		return b, fmt.Errorf("%w, or sim", err)
	}
	return b, nil
}

// Boards returns every board.
func Boards() []Board { return slices.Clone(table) }

// BoardNames returns the name of every board.
func BoardNames() []string {
	names := make([]string, len(table))
	for i, b := range table {
		names[i] = b.Name
	}
	return names
}

// Constraints returns the name of the board's file in constraints/.
func (b Board) Constraints() string {
	if b.Family == ECP5 {
		return b.Name + ".lpf"
	}
	return b.Name + ".xdc"
}
