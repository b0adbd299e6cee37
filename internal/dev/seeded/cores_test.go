package seeded

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"testing"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/verify"
)

func TestAFaultInOneCoreIsCaughtAndNamed(t *testing.T) {
	testenv.Tool(t, "verilator")
	const cores = 3
	d := &device{request: design.Ask("--design soft -m 3 -r 2 --cores %v", cores)}
	faults := list([]group{
		{"rm_decoder_shell", d, []edit{
			{"a wrong bit after a second pass", "out_result_o <= «result»", "@ ^ {%s && result[7:0] > 1, 8'd0}"},
			{"a stuck bit of the input", ".in_frame_i(«frame_q»)", "@ | 40'(%s) << 12"},
			{"no results", "out_valid_o <= «done»", "@ && !(%s)"},
		}},
		{"rm_core", d, []edit{
			{"a wrong key for the channel", ".settings_i(«settings»)", "@ ^ 8'(%s)"},
			{"a wrong bit in the count of bit errors", ".score_i(«score»)", "@ ^ 384'(%s) << 130"},
			{"a wrong bit in the count of passes", ".timing_i(«timing»)", "@ ^ 192'(%s) << 66"},
		}},
	})
	for i := range faults {
		faults[i].Wrong = fmt.Sprintf(faults[i].Wrong, fmt.Sprint("rm_core.core_i == ", i%cores))
	}
	built, rtlDir := d.build(t, faults)
	for i, f := range faults {
		t.Setenv(Variable, f.Number())
		report, err := streamAndSelfTest(t.Context(), host.Target{Settings: d.request.Settings, RTL: rtlDir, CacheDir: built.CacheDir})
		summary := report.Summary()
		named := slices.Compact(regexp.MustCompile(`core \d`).FindAllString(summary, -1))
		if report.Verdict != verify.Fail || !slices.Equal(named, []string{fmt.Sprint("core ", i%cores)}) ||
			report.FaultyCores != nil && !slices.Equal(report.FaultyCores, []int{i % cores}) {
			t.Errorf("%s, in core %d, gave %v:\n%s", f.Name, i%cores, err, summary)
		}
	}
}

// streamAndSelfTest is one short stage of each of the suite's two kinds.
func streamAndSelfTest(ctx context.Context, target host.Target) (*verify.Report, error) {
	const frames = 600
	checker := verify.NewChecker("cores", verify.Job{Target: target})
	err := checker.Open(ctx)
	if err == nil {
		err = checker.Send(ctx, verify.Traffic{Seed: 1, Frames: new(uint64(frames))})
	}
	if err == nil {
		_, err = checker.SelfTest(ctx, "self-test", host.SelfTest{P: 0.1, Frames: frames, SignedFrames: frames})
	}
	return checker.Report(), checker.Finish(ctx, err)
}
