package design

import (
	"fmt"

	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/rm"
)

// The limits of the hard decoder's RTL.
const (
	maxNmax    = 255
	maxFODs    = 10_000
	maxROMBits = 16
)

// ErrSoftwareOnly refuses RPA for a device.
var ErrSoftwareOnly = exit.Usagef("the RTL is an IPA decoder: --algo rpa works in software only, with decode and sweep")

func hardHardware() hardware {
	return hardware{
		module:         "rm_ipa_decoder",
		maxR:           4,
		check:          checkHardRTL,
		suite:          traffic.HardSuite,
		effort:         hardEffort,
		workPerCycle:   hardWorkPerCycle,
		fods:           hardFODs,
		cyclesPerPass:  hardCyclesPerPass,
		framesInFlight: func(Design) int { return 128 },
		area:           hardArea,
		narrower:       narrowerHard,
	}
}

func checkHardRTL(d Design) error {
	switch {
	case d.Algorithm != rm.IPA:
		return ErrSoftwareOnly
	case d.Nmax < 1 || d.Nmax > maxNmax:
		return exit.Usagef("--nmax is %d: the RTL takes 1 to %d", d.Nmax, maxNmax)
	case d.Lanes != 0 && d.R == 1:
		return exit.Usagef("a first-order code has no projections to fold: leave out --lanes")
	case d.Lanes < 0 || d.Lanes >= 1<<d.M:
		return exit.Usagef("--lanes is %d: RM(%d,%d) takes 1 to %d, or 0 for fully parallel",
			d.Lanes, d.M, d.R, 1<<d.M-1)
	case d.ROM && d.romProblem() != "":
		return exit.Usagef("--fod rom %s: use --fod fht", d.romProblem())
	case hardFODs(d) > maxFODs:
		return exit.Usagef("this design of RM(%d,%d) has %d first-order decoders and the limit is %d: %s",
			d.M, d.R, hardFODs(d), maxFODs, d.smaller())
	}
	return nil
}

// romProblem says why the FODs cannot be tables, or nothing if they can.
func (d Design) romProblem() string {
	if d.Tie != rm.TieSmallest {
		return "needs tie rule smallest, since first is not a function of the syndrome"
	}
	if order := d.M - d.R + 1; order > 0 && 1<<min(order, maxM) > maxROMBits {
		return fmt.Sprintf("needs FODs of at most %d bits, and those of RM(%d,%d) have %d",
			maxROMBits, d.M, d.R, 1<<order)
	}
	return ""
}

// smaller names a change that brings the design within the limit on FODs.
func (d Design) smaller() string {
	if lanes := maxFODs / parallelFODs(d.M-1, d.R-1, d.Share); lanes > 0 {
		return fmt.Sprintf("fold it with --lanes %d or fewer", lanes)
	}
	return "leave out --share=false and fold it with --lanes"
}

func hardFODs(d Design) int {
	if d.Lanes > 0 {
		return d.Lanes * parallelFODs(d.M-1, d.R-1, d.Share)
	}
	return parallelFODs(d.M, d.R, d.Share)
}

// parallelFODs counts the chains of r-1 projections or, when they share, the subspaces they span.
func parallelFODs(m, r int, share bool) int {
	chains, perSubspace := 1, 1
	for level := range r - 1 {
		chains *= 1<<(m-level) - 1
		perSubspace *= 2<<level - 1
	}
	if share {
		return chains / perSubspace
	}
	return chains
}

func hardCyclesPerPass(d Design) int {
	cycles := 1
	if d.Lanes > 0 {
		cycles = (1<<d.M - 2 + d.Lanes) / d.Lanes
	}
	if d.Name == rm.Paper {
		cycles += 3 * d.R
	}
	return cycles
}
