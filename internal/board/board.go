// Package board is the table of supported FPGA boards.
package board

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rmfpga/rmfpga/internal/fault"
)

// A Family is a kind of FPGA, which settles the tools that build for it.
type Family string

// The supported families.
const (
	Xilinx7 Family = "xilinx7" // Vivado
	ECP5    Family = "ecp5"    // Yosys, nextpnr-ecp5 and ecppack
)

// DefaultBaud is the rate of every bitstream that was built without --baud.
const DefaultBaud = 921600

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
	Lanes    int     // the default for --lanes with the default design; 0 is fully parallel
	Bridge   Bridge
	Loader   Loader
}

// Capacity is what an FPGA holds.
type Capacity struct {
	LUTs       int // of six inputs on Xilinx parts, of four on the ECP5
	MemoryLUTs int // those that can serve as memory or shift registers
	FlipFlops  int
	BRAM36     int // block RAM in units of 36 kbit; the ECP5's 18 kbit blocks count half
}

// A Bridge is the chip between the board's USB socket and the FPGA's UART pins.
type Bridge struct {
	Chip      string
	VID, PID  uint16
	Interface int   // the USB interface that carries the UART
	Bauds     []int // the rates that both the chip and the host's serial library produce, rising
}

// Loader is how openFPGALoader reaches a board.
type Loader struct {
	Args       []string
	MinVersion string // its first release that knows the board; "" if any will do
}

// Lookup returns the board with this name, in any letter case.
func Lookup(name string) (Board, error) {
	for _, b := range table {
		if strings.EqualFold(b.Name, name) {
			return b, nil
		}
	}
	if name == "" || name == "sim" {
		return Board{}, fault.Usagef("this needs a real board: give --board with one of %s", strings.Join(Names(), ", "))
	}
	return Board{}, fault.Usagef("unknown board %q: choose one of %s", name, strings.Join(Names(), ", "))
}

// All returns every board.
func All() []Board { return slices.Clone(table) }

// Names returns the name of every board.
func Names() []string {
	names := make([]string, len(table))
	for i, b := range table {
		names[i] = b.Name
	}
	return names
}

// CheckBaud refuses a rate that the board's bridge would not really put on the wire.
func (b Board) CheckBaud(baud int) error {
	if slices.Contains(b.Bridge.Bauds, baud) {
		return nil
	}
	rates := make([]string, len(b.Bridge.Bauds))
	for i, rate := range b.Bridge.Bauds {
		rates[i] = strconv.Itoa(rate)
	}
	return fault.Usagef("the %s bridge of the %s cannot run at %d baud: use --baud %d (its rates are %s)",
		b.Bridge.Chip, b.Name, baud, DefaultBaud, strings.Join(rates, ", "))
}

// Constraints returns the name of the board's file in constraints/.
func (b Board) Constraints() string {
	if b.Family == ECP5 {
		return b.Name + ".lpf"
	}
	return b.Name + ".xdc"
}
