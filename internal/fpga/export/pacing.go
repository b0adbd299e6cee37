package export

import (
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/rm"
)

const (
	shortestPeriod = 2
	// pacerThreshold is the number of waiting frames at which rm_axis_pacer limits the passes.
	pacerThreshold = 32
	// registerCycles covers the registers of the queue, of the limit and of the result buffer.
	registerCycles = 24
)

func checkPeriod(d design.Design, period int) error {
	switch {
	case period == 0:
		return nil
	case d.Name != rm.Ensemble:
		return exit.Usagef("only the ensemble decoder can be paced: give --design ensemble, or leave out --period")
	case d.Nmax < shortestPeriod:
		return exit.Usagef("with Nmax 1 the decoder already takes a frame in every cycle: leave out --period")
	case period < shortestPeriod || period > d.Nmax:
		return exit.Usagef("--period must be from %d to the design's Nmax, %d, or 0 for no pacing, not %d. "+
			"For a slower source give %[2]d, and for a frame in every cycle give --nmax 1 with no --period", shortestPeriod, d.Nmax, period)
	}
	return nil
}

func (about *description) pacingConstants() []design.Parameter {
	if !about.Ensemble {
		return nil
	}
	return []design.Parameter{{Name: "PERIOD", Value: about.Period}}
}

// Latency returns the most cycles from a frame to its result in the paced wrapper.
func (about *description) Latency() int { return Latency(about.Design, about.Period) }

// Latency returns the most cycles from a frame to its result, if frames come at least period cycles
// apart and results are taken at once.
func Latency(d design.Design, period int) int {
	return latencyBound(loopCycles(d.M, d.R), d.Nmax, period, pacerThreshold)
}

// latencyBound adds up three waits. While the queue is long, the limit keeps it moving, so a frame is
// near its front within threshold periods. From then on there may be no limit. The frames ahead of it,
// a loopful at a time, and then the frame itself may each take nmax trips round the loop.
func latencyBound(loop, nmax, period, threshold int) int {
	loopfuls := (threshold + loop - 1) / loop
	return threshold*period + (loopfuls+1)*nmax*loop + registerCycles
}

// loopCycles is the twin of rm_ensemble_pkg::loop_cycles: the cycles from one pass of a frame to its next.
func loopCycles(m, r int) int { return nodeCycles(m, r) + m + 4 }

func nodeCycles(m, r int) int {
	switch r {
	case m - 1:
		return m
	case 1:
		return 2*m - 1
	}
	return nodeCycles(m-1, r-1) + nodeCycles(m-1, r) + 2
}
