// Package fpga holds the table of boards, and joins a design to a board: the board top's parameters,
// and whether it will fit.
package fpga

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/link"
)

// minClocksPerBit keeps the UART's sampling error within its tolerance of the other end's rate.
const minClocksPerBit = 10

// A Request is what a user asked for. A nil or zero field takes the board's default.
type Request struct {
	Board    string
	Design   design.Request
	ClockMHz *float64
	Baud     int
	RTLDir   string
}

// A Target is all that goes into one bitstream.
type Target struct {
	Board  Board
	Design design.Design
	Clock  Clock
	Baud   int
	RTL    *rtl.Tree
}

// Resolve fills in the board's defaults, and refuses what cannot work on it.
func (q Request) Resolve() (Target, error) {
	b, err := LookupBoard(q.Board)
	if err != nil {
		return Target{}, err
	}
	t := Target{Board: b, Baud: cmp.Or(q.Baud, link.DefaultBaud)}
	if t.Design, err = q.Design.Resolve(); err != nil {
		return Target{}, cmp.Or(tooLarge(b, q.Design), err)
	}
	if standard := design.Default(); q.Design.Settings["lanes"] == "" && t.Design.Name == standard.Name &&
		t.Design.M == standard.M && t.Design.R == standard.R {
		t.Design.Lanes = b.Lanes
	}

	mhz := cmp.Or(b.DesignClockMHz[t.Design.Name], b.ClockMHz)
	if q.ClockMHz != nil {
		mhz = *q.ClockMHz
	}
	if t.Clock, err = b.Clock(mhz); err != nil {
		return Target{}, err
	}
	if err := b.Bridge.CheckBaud(t.Baud); err != nil {
		return Target{}, err
	}
	if t.Clock.Hz < minClocksPerBit*t.Baud {
		return Target{}, exit.Usagef("%d baud needs a clock of at least %g MHz: raise --clock-mhz or lower --baud",
			t.Baud, float64(minClocksPerBit*t.Baud)/1e6)
	}
	if t.RTL, err = rtl.Load(q.RTLDir); err != nil {
		return Target{}, err
	}
	_, err = t.RTL.Sources(t.Design, b.Top)
	return t, err
}

// tooLarge explains a design that the RTL refuses for its size alone, in terms of the board.
func tooLarge(b Board, q design.Request) error {
	lanes, _ := strconv.Atoi(q.Settings["lanes"])
	d, err := q.With("lanes", 1).Resolve()
	if err != nil || d.Soft() || lanes < 0 || lanes >= 1<<d.M {
		return nil //nolint:nilerr // something else is wrong, and the caller has that error
	}
	d.Lanes = lanes
	return Target{Board: b, Design: d}.CheckEstimate()
}

// A Parameter is a parameter of the board top, with its value as a Verilog literal.
type Parameter struct{ Name, Value string }

// Literals returns a design's parameters as the tools take them.
func Literals(numbers []design.Parameter) (parameters []Parameter) {
	for _, p := range numbers {
		parameters = append(parameters, Parameter{p.Name, strconv.Itoa(p.Value)})
	}
	return parameters
}

// Parameters returns every parameter of the board top.
func (t Target) Parameters() []Parameter {
	return append(Literals(t.Sources().Parameters()),
		Parameter{"RTL_HASH", "64'h" + t.RTLHash()},
		Parameter{"BAUD", strconv.Itoa(t.Baud)},
		Parameter{"CLOCK_HZ", strconv.Itoa(t.Clock.Hz)},
		Parameter{"CLOCK_IN_DIV", strconv.Itoa(t.Clock.InDiv)},
		Parameter{"CLOCK_MUL", strconv.Itoa(t.Clock.Mul)},
		Parameter{"CLOCK_OUT_DIV", strconv.Itoa(t.Clock.OutDiv)})
}

// Sources returns the files that the board top uses.
func (t Target) Sources() rtl.Sources {
	sources, _ := t.RTL.Sources(t.Design, t.Board.Top) // Resolve has refused a design that the RTL cannot make.
	return sources
}

// Hash returns the hash that the device will report. It covers the sources and the board's constraints.
func (t Target) Hash() uint64 {
	constraints, _ := t.RTL.Constraints(t.Board.Constraints()) // Every board has its file, which a test holds.
	return t.Sources().Hash(constraints)
}

// Hashes returns what a device that was built from the tree may report. A bitstream's hash depends on
// its board, and "" stands for any board.
func Hashes(tree *rtl.Tree, d design.Design, board string, simulated bool) (hashes []uint64) {
	if simulated {
		sources, _ := tree.Sources(d, rtl.ModelTop)
		return append(tree.ReleasedHashes(d, ""), sources.Hash(nil))
	}
	for _, b := range Boards() {
		if board == "" || board == b.Name {
			hashes = append(hashes, Target{Board: b, Design: d, RTL: tree}.Hash())
			hashes = append(hashes, tree.ReleasedHashes(d, b.Constraints())...)
		}
	}
	return hashes
}

// RTLHash returns Hash in hexadecimal.
func (t Target) RTLHash() string { return fmt.Sprintf("%016x", t.Hash()) }

// Description names a target in a report.
type Description struct {
	Board    string  `json:"board"`
	Part     string  `json:"part"`
	Design   string  `json:"design"`
	Lanes    int     `json:"lanes"`
	Cores    int     `json:"cores"`
	ClockMHz float64 `json:"clock_mhz"`
	Baud     int     `json:"baud"`
	RTLHash  string  `json:"rtl_hash"`
}

// Describe returns the target's part of a report.
func (t Target) Describe() Description {
	return Description{
		Board: t.Board.Name, Part: t.Board.Part, Design: t.Design.String(), Lanes: t.Design.Lanes,
		Cores: t.Design.CoreCount(), ClockMHz: t.Clock.MHz(), Baud: t.Baud, RTLHash: t.RTLHash(),
	}
}
