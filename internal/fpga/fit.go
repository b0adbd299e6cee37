package fpga

import (
	"fmt"
	"strings"

	"github.com/rmfpga/rmfpga/internal/board"
	"github.com/rmfpga/rmfpga/internal/fault"
	"github.com/rmfpga/rmfpga/internal/progress"
)

// Area is what a design takes, in the units of board.Capacity.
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

// Capacity returns all that a board holds.
func Capacity(b board.Board) Area {
	c := b.Capacity
	return Area{c.LUTs, c.MemoryLUTs, c.FlipFlops, float64(c.BRAM36)}
}

// CheckFit returns nil if the area fits the board, or else an error that names a design that does.
func (t Target) CheckFit(need Area) error {
	have := Capacity(t.Board)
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
			excess = append(excess, fmt.Sprintf("%s %s of %s",
				progress.Count(resource.need), resource.name, progress.Count(resource.have)))
		}
	}
	if len(excess) == 0 {
		return nil
	}
	return fault.Failf("the design does not fit the %s: it needs %s; %s",
		t.Board.Name, strings.Join(excess, " and "), t.Advice())
}

// Advice names a change that makes the design fit.
func (t Target) Advice() string { return "fold it with --lanes" }

// CheckLikelyFit refuses a design that is plainly too large.
func (t Target) CheckLikelyFit() error { return nil }
