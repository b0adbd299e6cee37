package design

import (
	"github.com/rmfpga/rmfpga/internal/traffic"
)

func softHardware() hardware {
	return hardware{
		module:         "rm_soft_decoder",
		maxR:           4,
		suite:          traffic.ValueSuite,
		effort:         softEffort,
		workPerCycle:   softWorkPerCycle,
		fods:           func(d Design) int { return d.Lanes },
		cyclesPerPass:  func(Design) int { return 1 },
		framesInFlight: func(Design) int { return 992 }, // Quick frames wait for a slow one in a buffer of up to 1,024.
		area:           softArea,
		narrower:       narrowerSoft,
	}
}
