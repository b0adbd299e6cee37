package seeded

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/host/hosttest"
	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/fpga/model"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
	"github.com/rmfpga/rmfpga/rm"
	"github.com/rmfpga/rmfpga/verify"
)

// A device is a model that verify runs on.
type device struct {
	request design.Request
	uart    bool // reached through its pins, as a board is
}

var (
	fast52   = &device{request: design.Ask("-m 5 -r 2")}
	paper52  = &device{request: design.Ask("-m 5 -r 2 --design paper")}
	folded52 = &device{request: design.Ask("-m 5 -r 2 --lanes 4 --fod fht")}
	serial42 = &device{request: design.Ask("-m 4 -r 2"), uart: true}
	fast63   = &device{}
	cores42  = &device{request: design.Ask("-m 4 -r 2 --cores 3")}
	soft42   = &device{request: design.Ask("-m 4 -r 2 --design soft")}
	soft52   = &device{request: design.Ask("-m 5 -r 2 --design soft")}
	// Its result buffer holds fewer frames than can arrive during the longest frame's stay.
	ensemble52 = &device{request: design.Ask("--design ensemble -m 5 -r 2 --checks 1 --reject 25 --nmax 24")}
	soft63     = &device{request: design.Ask("--design soft")}

	devices = []*device{fast52, paper52, folded52, serial42, fast63, soft52, soft63, ensemble52, cores42}
)

// own returns those of the faults that are met on this device.
func (d *device) own(faults []listedFault) []listedFault {
	return slices.DeleteFunc(slices.Clone(faults), func(f listedFault) bool { return f.model != d })
}

// build returns the options of the device's model, with those of the faults that are its own.
func (d *device) build(t *testing.T, faults []listedFault) (_ model.Options, rtlDir string) {
	t.Helper()
	testenv.Tool(t, "verilator")
	files := switchedRTL(t, d.own(faults))
	removeAssertions(files)
	rtlDir = t.TempDir()
	writeFiles(t, rtlDir, files)
	tree, err := rtl.Load(rtlDir)
	check(t, err)
	resolved, err := d.request.Resolve()
	check(t, err)
	options := model.Options{Design: resolved, RTL: tree, UART: d.uart, CacheDir: testenv.CacheDir()}
	_, err = model.Build(t.Context(), options)
	check(t, err)
	return options, rtlDir
}

// removeAssertions leaves verify with no more to go on than it has on a board.
func removeAssertions(files map[string][]byte) {
	guards := strings.NewReplacer("`ifdef VERILATOR", "`ifdef NEVER", "`ifndef SYNTHESIS", "`ifdef NEVER")
	for name, text := range files {
		files[name] = []byte(guards.Replace(string(text)))
	}
}

// A verdict is what one check made of a fault.
type verdict struct {
	killed bool
	// how says what failed. Without killed, it is trouble that says nothing of the design.
	how string
}

// runSuite runs the default suite up to the first stage that fails.
func runSuite(ctx context.Context, target host.Target) verdict {
	return verdictOf(verify.Run(ctx, verify.Job{Target: target, Traffic: verify.Traffic{Seed: *seed}, FailFast: true}))
}

// verdictOf counts only the verdict "fail", which is exit status 1, as a kill. A silent link or a broken
// tool would tell a user to try again.
func verdictOf(report *verify.Report, err error) verdict {
	if err == nil {
		return verdict{}
	}
	stage := "at open"
	if len(report.Stages) > 0 {
		stage = report.Stages[len(report.Stages)-1].Name
	}
	return verdict{report.Verdict == verify.Fail, strings.ReplaceAll(fmt.Sprintf("%s: %v", stage, err), "\n", " ")}
}

func TestOnlyAVerdictOnTheDesignIsAKill(t *testing.T) {
	code, err := rm.NewCode(4, 2)
	check(t, err)
	for name, c := range map[string]struct {
		fault  func(io.ReadWriteCloser, *rm.Result)
		killed bool
	}{
		"a wrong result": {func(_ io.ReadWriteCloser, result *rm.Result) { result.Iterations++ }, true},
		"a lost link":    {func(device io.ReadWriteCloser, _ *rm.Result) { _ = device.Close() }, false},
	} {
		var device io.ReadWriteCloser
		device, err = hosttest.New(hosttest.Options{Code: code, Fault: func(_ int, result *rm.Result) { c.fault(device, result) }})
		check(t, err)
		if got := runSuite(t.Context(), host.Target{Port: testenv.Listen(t, device)}); got.killed != c.killed || got.how == "" {
			t.Errorf("%s gave %+v", name, got)
		}
	}
}

// verify runs the suite with one fault live.
func (d *device) verify(t *testing.T, built model.Options, rtlDir string, live Fault) verdict {
	t.Setenv(Variable, live.Number())
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	options := host.Target{Settings: d.request.Settings, RTL: rtlDir, CacheDir: built.CacheDir}
	if d.uart {
		port, ended := make(chan string), make(chan error, 1)
		go func() { ended <- model.ServeTCP(ctx, built, "127.0.0.1:0", func(p string) { port <- p }) }()
		select {
		case options.Port = <-port:
		case err := <-ended:
			t.Fatal(err)
		}
	}
	return runSuite(ctx, options)
}
