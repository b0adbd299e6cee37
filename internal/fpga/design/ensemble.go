package design

import (
	"math/bits"

	"github.com/rmfpga/rmfpga/internal/traffic"
)

func ensembleHardware() hardware {
	return hardware{
		module:         "rm_ensemble_decoder",
		maxR:           maxM - 1,
		suite:          traffic.ValueSuite,
		effort:         softEffort,
		workPerCycle:   func(d Design) int { return 4 << d.M },
		fods:           func(d Design) int { return firstOrderNodes(d.M, d.R) },
		cyclesPerPass:  func(Design) int { return 1 },
		framesInFlight: ensembleFramesInFlight,
		area:           ensembleArea,
		narrower:       narrowerSoft,
	}
}

// firstOrderNodes counts those in the tree of a pass, whose other leaves are parity nodes.
func firstOrderNodes(m, r int) int {
	switch r {
	case m - 1:
		return 0
	case 1:
		return 1
	}
	return firstOrderNodes(m-1, r-1) + firstOrderNodes(m-1, r)
}

// ensembleFramesInFlight leaves room for the frames that overtake one of Nmax passes. A pass takes
// about as many cycles as the code has coordinates.
func ensembleFramesInFlight(d Design) int {
	const afterPause = 32
	return 1<<min(max(d.M+bits.Len(uint(d.Nmax-1))+1, 10), 12) - afterPause
}
