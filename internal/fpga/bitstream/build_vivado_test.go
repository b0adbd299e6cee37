package bitstream

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gofrs/flock"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga"
	"github.com/rmfpga/rmfpga/internal/system/exit"
)

func useStandInVivado(t *testing.T) fpga.Target {
	t.Helper()
	testenv.Tool(t, "tclsh")
	t.Setenv("PATH", testenv.Root("internal", "fpga", "bitstream", "testdata", "bin")+string(os.PathListSeparator)+os.Getenv("PATH"))
	target, err := fpga.Request{Board: "vc709", ClockMHz: new(200.0)}.Resolve()
	if err != nil {
		t.Fatal(err)
	}
	return target
}

// edited returns the path of a copy of a sample report, with each old text replaced by the new.
func edited(t *testing.T, sample string, oldNew ...string) string {
	t.Helper()
	text, err := os.ReadFile(testenv.Root("internal", "fpga", "bitstream", "testdata", sample))
	path := filepath.Join(t.TempDir(), sample)
	if err == nil {
		err = os.WriteFile(path, []byte(strings.NewReplacer(oldNew...).Replace(string(text))), 0o644)
	}
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// mustFail builds over a good build, with the stand-in's variables set, and checks that the command
// and the script on its own both fail and leave no bitstream.
func mustFail(t *testing.T, status int, message string, variables map[string]string) *Report {
	t.Helper()
	target, options := useStandInVivado(t), BuildOptions{Dir: t.TempDir(), Notes: io.Discard}
	if report, err := Build(t.Context(), target, options); err != nil || !report.TimingMet || *report.FmaxMHz != 250 {
		t.Fatalf("the good build: %+v, %v", report, err)
	}
	for name, value := range variables {
		t.Setenv(name, value)
	}
	bitstream := filepath.Join(options.Dir, FileName)
	alone := exec.CommandContext(t.Context(), "vivado", BatchArgs(filepath.Join(options.Dir, vivadoScript))...)
	scriptErr := alone.Run()
	if _, err := os.Stat(bitstream); scriptErr == nil || err == nil {
		t.Errorf("the script alone passed (%v) or left a bitstream (%v)", scriptErr, err)
	}
	report, err := Build(t.Context(), target, options)
	if exit.Status(err) != status || !strings.Contains(err.Error(), message) || report.TimingMet || report.Bitstream != "" {
		t.Errorf("got status %d, %v, %+v", exit.Status(err), err, report)
	}
	return report
}

func TestRealReportsFailTheBuild(t *testing.T) {
	for name, message := range map[string]string{
		"v2014.4_7vx690t_timing_FAIL.rpt": "setup -2.414 ns",
		"v2018.2_7a35t_timing_FAIL.rpt":   "try --clock-mhz 145",
		"v2025.2_7a35t_timing_met.rpt":    "1590 pins that are not constrained",
	} {
		t.Run(name, func(t *testing.T) {
			mustFail(t, exit.Fail, message, map[string]string{"FAKE_TIMING": testenv.Shared(t, "vivado-reports", name)})
		})
	}
}

func TestEachKindOfBadTimingFailsTheBuild(t *testing.T) {
	const met, notMet = "All user specified timing constraints are met", "Timing constraints are not met"
	for message, edits := range map[string][]string{
		"setup -1.000 ns":                    {" 1.000", "-1.000", met, notMet},
		"hold -0.050 ns":                     {" 0.050", "-0.050", met, notMet},
		"pulse width -1.100 ns":              {" 1.100", "-1.100", met, notMet},
		"1 register/latch pin with no clock": {"are 0 register/latch pins", "is 1 register/latch pin"},
		"10 pins that are not constrained":   {"are 0 pins", "are 10 pins"},
		"2 combinational loops":              {"are 0 combinational", "are 2 combinational"},
		"no path was timed":                  {"1.000", "NA", met, "There are no user specified timing constraints"},
	} {
		t.Run(message, func(t *testing.T) {
			mustFail(t, exit.Fail, message, map[string]string{"FAKE_TIMING": edited(t, "timing.rpt", edits...)})
		})
	}
}

func TestFullChipNamesALaneCount(t *testing.T) {
	full := edited(t, "utilization.rpt", " 43320 |", " 500000 |")
	mustFail(t, exit.Fail, "--lanes ", map[string]string{"FAKE_FAIL": "place_design", "FAKE_UTILIZATION": full})
}

func TestMissingLicenceIsToolTrouble(t *testing.T) {
	report := mustFail(t, exit.Device, "no licence for the xc7vx690t",
		map[string]string{"FAKE_FAIL": "synth_design", "FAKE_ERROR": "[Common 17-345] A valid license was not found"})
	if report.FmaxMHz != nil || report.Area != nil {
		t.Errorf("figures of the earlier build: %+v", report)
	}
}

func TestMissingPartIsNamed(t *testing.T) {
	mustFail(t, exit.Device, "does not have the part xc7vx690t", map[string]string{"FAKE_PARTS": "xc7a100tcsg324-1"})
}

func TestDroppedTableFailsTheBuild(t *testing.T) {
	for _, message := range []string{
		"[Synth 8-311] ignoring non-constant assignment in initial block",
		"[Synth 8-6896] loop limit (65536) exceeded inside initial block, initial block items will be ignored",
	} {
		t.Run(message[1:12], func(t *testing.T) {
			mustFail(t, exit.Fail, message, map[string]string{"FAKE_MESSAGE": "WARNING: " + message})
		})
	}
}

func TestLoopLimitNamesADesignWithoutTables(t *testing.T) {
	mustFail(t, exit.Device, "--fod fht",
		map[string]string{"FAKE_FAIL": "synth_design", "FAKE_ERROR": "[Synth 8-3380] loop condition does not converge after 2000 iterations"})
}

func TestUnreadableReportIsNeverAPass(t *testing.T) {
	mustFail(t, exit.Device, "timing is not met", map[string]string{"FAKE_TIMING": edited(t, "utilization.rpt")})
}

func TestTwoBuildsCannotShareAFolder(t *testing.T) {
	target, dir := useStandInVivado(t), t.TempDir()
	first := flock.New(filepath.Join(dir, marker))
	if err := first.Lock(); err != nil {
		t.Fatal(err)
	}
	defer func() { _ = first.Close() }()
	if _, err := Build(t.Context(), target, BuildOptions{Dir: dir}); err == nil || !strings.Contains(err.Error(), "another build") {
		t.Errorf("got %v", err)
	}
}

func TestACrowdedDesignFailsAndNamesASmallerOne(t *testing.T) {
	for message, command := range map[string]string{
		"[Place 30-487] The packing of instances into the device could not be obeyed": "place_design",
		"[Place 30-484] The packing of LUTRAM/SRL instances could not be obeyed":      "place_design",
		"[Route 35-2] Design is not legally routed":                                   "route_design",
		"[Route 35-162] 3002 signals failed to route due to routing congestion":       "route_design",
	} {
		t.Run(message[1:12], func(t *testing.T) {
			mustFail(t, exit.Fail, "Try --lanes ", map[string]string{"FAKE_FAIL": command, "FAKE_ERROR": message})
		})
	}
	// The router may give only a warning, and leave the refusal to write_bitstream.
	target := useStandInVivado(t)
	target.Design.Cores = 4
	t.Setenv("FAKE_MESSAGE", "CRITICAL WARNING: [Route 35-162] 7 signals failed to route due to routing congestion")
	t.Setenv("FAKE_FAIL", "write_bitstream")
	report, err := Build(t.Context(), target, BuildOptions{Dir: t.TempDir(), Force: true})
	if exit.Status(err) != exit.Fail || !strings.Contains(err.Error(), "Try --cores 3") || report.TimingMet {
		t.Errorf("got %v, %+v", err, report)
	}
}

func TestVivadosVersionIsRecordedAndAnOldOneDrawsAWarning(t *testing.T) {
	target := useStandInVivado(t)
	for version, isOld := range map[string]bool{"2017.2_sdx": true, "2020.1": true, "2020.2": false, "2025.1.1": false} {
		t.Setenv("FAKE_VERSION", version)
		var notes strings.Builder
		report, err := Build(t.Context(), target, BuildOptions{Dir: t.TempDir(), Notes: &notes})
		if err != nil || report.ToolVersion != version ||
			strings.Contains(report.String(), "2020.2 or later") != isOld || strings.Contains(notes.String(), "2020.2 or later") != isOld {
			t.Errorf("%s gave %v:\n%v%s", version, err, report, &notes)
		}
	}
}

func TestANearMissIsOptimisedAfterRouting(t *testing.T) {
	target := useStandInVivado(t)
	t.Setenv("FAKE_TIMING", edited(t, "timing.rpt", " 1.000", "-0.020",
		"All user specified timing constraints are met", "Timing constraints are not met"))
	t.Setenv("FAKE_OPTIMISED", edited(t, "timing.rpt", " 1.000", " 0.010"))
	if report, err := Build(t.Context(), target, BuildOptions{Dir: t.TempDir()}); err != nil || *report.SlackNS != 0.01 {
		t.Errorf("got %v, %+v", err, report)
	}
}
