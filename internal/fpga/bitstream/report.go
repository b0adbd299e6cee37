package bitstream

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rmfpga/rmfpga/internal/fpga"
	"github.com/rmfpga/rmfpga/internal/fpga/synth"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/system/progress"
)

// A Report is the outcome of `rmfpga build`, and its JSON file. Figures that the tools did not reach
// are null or left out.
type Report struct {
	Schema int `json:"schema"`
	fpga.Description
	Folder      string `json:"folder"`
	Command     string `json:"command"` // builds the folder without rmfpga
	DryRun      bool   `json:"dry_run"`
	Tool        string `json:"tool,omitempty"`
	ToolVersion string `json:"tool_version,omitempty"`
	*fpga.Area
	Capacity      *fpga.Area `json:"capacity,omitempty"`
	FmaxMHz       *float64   `json:"fmax_mhz"`
	SlackNS       *float64   `json:"slack_ns"`
	TimingMet     bool       `json:"timing_met"` // and no logic is unconstrained
	Unconstrained []string   `json:"unconstrained,omitempty"`
	CriticalPath  synth.Path `json:"critical_path,omitzero"`
	Warnings      []string   `json:"warnings,omitempty"` // the tools' critical warnings, and any area far from the estimate
	Bitstream     string     `json:"bitstream,omitempty"`
	Error         string     `json:"error,omitempty"`
}

// maxWarnings is enough to show each kind. One fault in a first-order decoder comes up hundreds of times.
const maxWarnings = 20

func (r *Report) warn(text string) {
	switch {
	case slices.Contains(r.Warnings, text):
	case len(r.Warnings) < maxWarnings:
		r.Warnings = append(r.Warnings, text)
	case len(r.Warnings) == maxWarnings:
		r.Warnings = append(r.Warnings, "the rest are in the logs in "+r.Folder)
	}
}

// setSlack records the worst setup slack, and the clock at which it would be zero.
func (r *Report) setSlack(ns float64) {
	slack := math.Round(ns*1000) / 1000
	r.SlackNS = &slack
	if period := 1000/r.ClockMHz - ns; period > 0 {
		fmax := math.Floor(100*1000/period+1e-6) / 100
		r.FmaxMHz = &fmax
	}
}

func (r *Report) missedTiming(detail, file string) error {
	cure := "build with a lower --clock-mhz"
	if r.FmaxMHz != nil && *r.FmaxMHz < r.ClockMHz {
		cure = fmt.Sprintf("try --clock-mhz %g", math.Floor(*r.FmaxMHz*0.95))
	}
	return exit.Failf("timing is not met at %g MHz (%s), so there is no bitstream: %s, or see %s",
		r.ClockMHz, detail, cure, file)
}

// String returns the report as the command prints it.
func (r *Report) String() string {
	var text strings.Builder
	line := func(label, format string, args ...any) {
		fmt.Fprintf(&text, "%-14s %s\n", label, fmt.Sprintf(format, args...))
	}
	line("Design", "%s", r.Design)
	line("Board", "%s (%s)", r.Board, r.Part)
	if r.DryRun {
		line("Clock", "%g MHz, untried until the build meets timing", r.ClockMHz)
		fmt.Fprintf(&text, "\nNothing was built. Copy %s to a machine with the tools, and in it run:\n  %s\n",
			r.Folder, r.Command)
		return text.String()
	}
	line("Clock", "%g MHz", r.ClockMHz)
	if r.Area != nil {
		line("LUTs", "%s of %s", progress.Count(r.LUTs), progress.Count(r.Capacity.LUTs))
		line("Flip-flops", "%s of %s", progress.Count(r.FlipFlops), progress.Count(r.Capacity.FlipFlops))
		line("BRAM36", "%g of %g", r.BRAM36, r.Capacity.BRAM36)
	}
	if r.FmaxMHz != nil {
		verdict := map[bool]string{true: "met", false: "NOT met"}[r.TimingMet]
		line("Timing", "%s: slack %.3f ns, post-route limit %g MHz (%s)", verdict, *r.SlackNS, *r.FmaxMHz,
			strings.TrimSpace(r.Tool+" "+r.ToolVersion))
	}
	if r.CriticalPath.From != "" {
		line("Critical path", "%s to %s", r.CriticalPath.From, r.CriticalPath.To)
	}
	for _, warning := range r.Warnings {
		line("Warning", "%s", warning)
	}
	if r.Bitstream != "" {
		line("Bitstream", "%s", r.Bitstream)
	}
	return text.String()
}
