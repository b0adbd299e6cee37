package fpga

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/system/progress"
)

// Area is what a design takes, in the units of Capacity.
type Area struct {
	LUTs       int     `json:"luts"`
	MemoryLUTs int     `json:"memory_luts"` // counted in LUTs too
	FlipFlops  int     `json:"flip_flops"`
	BRAM36     float64 `json:"bram36"`
}

// Plus returns the sum of two areas.
func (a Area) Plus(b Area) Area {
	return Area{a.LUTs + b.LUTs, a.MemoryLUTs + b.MemoryLUTs, a.FlipFlops + b.FlipFlops, a.BRAM36 + b.BRAM36}
}

// Over returns one of so many equal parts of the area.
func (a Area) Over(parts int) Area {
	return Area{a.LUTs / parts, a.MemoryLUTs / parts, a.FlipFlops / parts, a.BRAM36 / float64(parts)}
}

// Whole returns all that a board holds.
func (b Board) Whole() Area {
	c := b.Capacity
	return Area{c.LUTs, c.MemoryLUTs, c.FlipFlops, float64(c.BRAM36)}
}

// Estimate returns a device's LUTs and block RAMs from the design's formula, at once.
func Estimate(d design.Design, family Family) Area {
	a := d.Area()
	if family == ECP5 {
		a.LUTs *= d.ECP5LUTsPerLUT()
	}
	return Area{LUTs: int(a.LUTs), BRAM36: a.BRAM36}
}

// CheckFit returns nil if the area that a tool counted fits the board, or else an error that names
// a design that does.
func (t Target) CheckFit(need Area) error { return t.checkFit(need, "") }

// CheckEstimate is CheckFit before any tool has run.
func (t Target) CheckEstimate() error {
	return t.checkFit(Estimate(t.Design, t.Board.Family), "about ")
}

func (t Target) checkFit(need Area, about string) error {
	have := t.Board.Whole()
	var excess []string
	for _, resource := range []struct {
		name       string
		need, have int
	}{
		{"LUTs", need.LUTs, have.LUTs},
		{"memory LUTs", need.MemoryLUTs, have.MemoryLUTs},
		{"flip-flops", need.FlipFlops, have.FlipFlops},
		{"block RAMs", int(need.BRAM36 + 0.5), int(have.BRAM36)},
	} {
		if resource.need > resource.have {
			excess = append(excess, fmt.Sprintf("%s%s %s of its %s",
				about, progress.Count(resource.need), resource.name, progress.Count(resource.have)))
		}
	}
	if len(excess) == 0 {
		return nil
	}
	return exit.Failf("the design does not fit the %s: it needs %s. %s",
		t.Board.Name, strings.Join(excess, " and "), t.Advice(need))
}

// Surprises returns a warning for each count of a tool's that is under half or over twice the
// estimate. Too little is the only sign that it has dropped logic, or a table.
func (t Target) Surprises(counted Area) (warnings []string) {
	estimate := Estimate(t.Design, t.Board.Family)
	// A tool is free to build a few small memories from LUTs, or the reverse.
	const spareBRAM = 8
	compare := func(name string, got, want, spare float64) {
		if got+spare < want/2 || got-spare > want*2 {
			warnings = append(warnings, fmt.Sprintf("%s %s is far from the estimate of %s: unless you edited the RTL, "+
				"read the synthesis log for logic or tables that were dropped or rebuilt",
				progress.Count(int(got)), name, progress.Count(int(want))))
		}
	}
	compare("LUTs", float64(counted.LUTs), float64(estimate.LUTs), 0)
	compare("block RAMs", counted.BRAM36, estimate.BRAM36, spareBRAM)
	return warnings
}

// AMD advises using no more than these shares of the LUTs and block RAMs, to leave room for routing.
const lutShare, bramShare = 0.7, 0.8

// Advice names flags that make the design fit, given the area that it was found to need.
func (t Target) Advice(need Area) string {
	smaller, room := t.smallerDesigns(), ""
	i := slices.IndexFunc(smaller, t.within(need, lutShare, bramShare))
	if i < 0 {
		if i = len(smaller) - 1; i < 0 || !t.within(need, 0.95, 1)(smaller[i]) {
			return "No lane count fits: choose a smaller code or a larger board"
		}
		room = ", though with little room to route"
	}
	advice := fmt.Sprintf("With %s it fits%s", strings.Join(smaller[i].FlagsFrom(t.Design), " "), room)
	if !smaller[i].SameResults(t.Design) {
		advice += ". That changes the decoder's results: compare them with `rmfpga sweep`"
	}
	return advice
}

// smallerDesigns returns the design with ever fewer cores, and then with one ever narrower core.
func (t Target) smallerDesigns() (designs []design.Design) {
	d := t.Design
	for d.Cores > 1 {
		d.Cores--
		designs = append(designs, d)
	}
	return append(designs, d.Narrower()...)
}

// within returns a test of whether a design takes at most these shares of the board.
func (t Target) within(need Area, ofLUTs, ofBRAM float64) func(design.Design) bool {
	// Edited RTL may be larger than the formula knows. It knows nothing of flip-flops and of LUTs
	// that serve as memory, which grow with the LUTs.
	estimate, have := Estimate(t.Design, t.Board.Family), t.Board.Whole()
	share := func(used, of int) float64 { return float64(used) / float64(of) }
	fullest := max(share(max(need.LUTs, estimate.LUTs), have.LUTs),
		share(need.FlipFlops, have.FlipFlops), share(need.MemoryLUTs, have.MemoryLUTs))
	bramScale := max(1, need.BRAM36/estimate.BRAM36)
	return func(d design.Design) bool {
		area := Estimate(d, t.Board.Family)
		return fullest*share(area.LUTs, estimate.LUTs) <= ofLUTs && area.BRAM36*bramScale <= ofBRAM*have.BRAM36
	}
}
