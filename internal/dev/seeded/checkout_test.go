package seeded

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/system/tool"
)

// A selection is those tests of a package that exercise some files of rtl/.
type selection struct {
	files      string // a pattern
	pkg, tests string
}

// switchedTests run on Verilator, where one build holds every fault. The cheaper ones come first.
var switchedTests = []selection{
	{`^hard/rm_fod`, "internal/dev/rtltest", "Each16Bit"},
	{`^(hard|common)/`, "internal/dev/rtltest", "Takes|Costs"},
	{`^(hard|common)/`, "internal/dev/rtltest", "StreamsSurvive"},
	{`^(link|device|selftest)/|fifo`, "host", "^TestRTL|Identity.*Design|NoPowerUp|FramingBytes|SelfTestMatches|OnlyTheFirst|ErrorLimit|Snapshot|TimingCounters"},
	{`^(link|device|selftest)/|fifo`, "host", "RandomBytes|BrokenDecoderIs|AwkwardSizes|CleanStart|ResetInMidRun|UsableAfter|FillsTheLineWithout|OverflowHappens"},
	{`^(link|device|selftest)/|fifo`, "host", "EveryCore|CoresWork|AFrameEveryCycle"},
	{`uart`, "internal/fpga/model", "PassThePins"},
}

// editedTests run on Icarus or Yosys, and need the fault written into the source.
var editedTests = []selection{
	{`uart`, "internal/fpga/model", "GaplessBytes"},
	{`fifo`, "internal/dev/rtltest", "FIFO"},
	{`rm_packet_rx|parser|dispatcher`, "internal/dev/rtltest", "Parser"},
	{`rm_counter|rm_countdown`, "internal/dev/rtltest", "Counters"},
	{`rm_control|rm_admission|rm_feeder|rm_recirculation|rm_result_buffer|rm_verdict`, "internal/dev/rtltest", "Control"},
	{`rm_server|parser`, "internal/dev/rtltest", "StatusLights"},
	{`.`, "internal/dev/rtltest", "NoOutputIsUnknown"},
}

// A checkout is a copy of the project whose RTL may be changed.
type checkout struct {
	dir      string
	compiled map[string]bool
	passedIn map[selection]time.Duration // with no fault
}

// newCheckout copies the project to the same place each time, which keeps the compilers' caches warm.
func newCheckout(t *testing.T, faults []listedFault) *checkout {
	c := &checkout{testenv.Root("build", "seeded", "checkout"), map[string]bool{}, map[selection]time.Duration{}}
	check(t, os.RemoveAll(c.dir))
	for _, folder := range []string{"constraints", "host", "internal", "link", "rm", "scripts", "verify"} {
		check(t, os.CopyFS(filepath.Join(c.dir, folder), os.DirFS(testenv.Root(folder))))
	}
	for _, file := range []string{"assets.go", "go.mod", "go.sum"} {
		text, err := os.ReadFile(testenv.Root(file))
		check(t, errors.Join(err, os.WriteFile(filepath.Join(c.dir, file), text, 0o644)))
	}
	writeFiles(t, filepath.Join(c.dir, "rtl"), switchedRTL(t, faults))
	return c
}

var testEvent = regexp.MustCompile(`^(=== RUN|--- FAIL:) +(Test\w+)`)

// noVerdict matches the output of a test that failed for want of time or of a tool's answer.
var noVerdict = regexp.MustCompile(`test timed out|deadline exceeded|gave no verdict|signal: killed`)

// testVerdict reads a test binary's output. It names the first test that failed, if any did.
func testVerdict(output string) verdict {
	var latest string
	for line := range strings.SplitSeq(output, "\n") {
		if event := testEvent.FindStringSubmatch(line); event != nil {
			latest = event[2]
		}
		if strings.HasPrefix(line, "--- FAIL:") || strings.HasPrefix(line, "panic:") {
			// A proof that holds may still complain that the edit hid one of its own seeded bugs.
			return verdict{!noVerdict.MatchString(output) && !strings.Contains(output, "want the proof to fail"), latest}
		}
	}
	return verdict{}
}

func TestATimeOutIsNoKill(t *testing.T) {
	for output, want := range map[string]verdict{
		"PASS":                                 {},
		"word 3 differs\n--- FAIL: TestA (1s)": {true, "TestA"},
		"panic: test timed out after 1m":       {false, "TestA"},
		"yosys-smtbmc gave no verdict on the induction\n--- FAIL: TestA (1s)": {false, "TestA"},
	} {
		if got := testVerdict("=== RUN   TestA\n" + output); got != want {
			t.Errorf("%q gave %+v", output, got)
		}
	}
}

// run runs a selection with the given fault live, and returns what it printed.
func (c *checkout) run(t *testing.T, s selection, live Fault, limit time.Duration) (output string) {
	t.Helper()
	dir := filepath.Join(c.dir, s.pkg)
	if !c.compiled[s.pkg] {
		check(t, tool.Command{Path: testenv.Tool(t, "go"), Args: []string{"test", "-c", "-vet=off", "-o", "tests"}, Dir: dir}.Run(t.Context()))
		c.compiled[s.pkg] = true
	}
	err := tool.Command{
		Path: filepath.Join(dir, "tests"), Args: []string{"-test.v", "-test.failfast", "-test.timeout", limit.String(), "-test.run", s.tests}, Dir: dir,
		Env:    []string{live.Env(), "RMFPGA_TEST_ALL=1", "RMFPGA_TEST_LONG=1", "RMFPGA_CACHE_DIR=" + testenv.CacheDir()},
		OnLine: func(line string) { output += line + "\n" },
	}.Run(t.Context())
	if err != nil && testVerdict(output).how == "" || strings.Contains(output, "no tests to run") {
		t.Fatalf("the tests %q of %s did not run to a verdict: %v\n%s", s.tests, s.pkg, err, output)
	}
	return output
}

// firstFailure runs the selections that concern a fault. inject makes the fault live, and returns
// what takes it out again.
func (c *checkout) firstFailure(t *testing.T, selections []selection, f listedFault, inject func() (undo func())) string {
	t.Helper()
	for _, s := range selections {
		if !regexp.MustCompile(s.files).MatchString(fileOf(t, f.Module)) {
			continue
		}
		if c.passedIn[s] == 0 {
			start := time.Now()
			if output := c.run(t, s, Fault{}, 20*time.Minute); testVerdict(output).how != "" {
				t.Fatalf("a test fails with no fault:\n%s", output)
			}
			c.passedIn[s] = time.Since(start)
		}
		undo := inject()
		output := c.run(t, s, f.Fault, time.Minute+3*c.passedIn[s])
		undo()
		if toolFailure.MatchString(output) {
			t.Fatalf("%v does not compile:\n%s", f, output)
		}
		if got := testVerdict(output); got.killed {
			return got.how
		} else if got.how != "" {
			fmt.Printf("trouble   %-66v %s\n", f, got.how)
		}
	}
	return ""
}

// An edit that a tool refuses is a mistake in the list of listedFaults, and no kill.
var toolFailure = regexp.MustCompile(`syntax error|ERROR:|%Error-|: error: `)

func (c *checkout) testSwitched(t *testing.T, f listedFault) string {
	return c.firstFailure(t, switchedTests, f, func() func() { return func() {} })
}

func (c *checkout) testEdited(t *testing.T, f listedFault) string {
	dir, broken := filepath.Join(c.dir, "rtl"), readRTL(t)
	check(t, f.Apply(broken))
	return c.firstFailure(t, editedTests, f, func() func() {
		writeFiles(t, dir, broken)
		return func() { c.removeFaults(t) }
	})
}

// removeFaults leaves RTL that tools other than Verilator can read.
func (c *checkout) removeFaults(t *testing.T) { writeFiles(t, filepath.Join(c.dir, "rtl"), readRTL(t)) }

// fileOf returns the path of a module's file in rtl/.
func fileOf(t *testing.T, module string) string {
	paths, _ := fs.Glob(os.DirFS(testenv.Root("rtl")), "*/"+module+".sv")
	if len(paths) != 1 {
		t.Fatalf("%v is in %d files", module, len(paths))
	}
	return paths[0]
}
