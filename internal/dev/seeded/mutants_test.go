package seeded

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/verify"
)

var (
	mutantsIn   = flag.String("mutants", "", "inject random faults into the targets whose names match this pattern")
	mutantCount = flag.Int("count-of-mutants", 0, "inject this many into each; 0 takes the target's own number")
	sampleSeed  = flag.Uint("sample", 0, "the seed that picks them; 0 takes it from the suite's source")
)

// A mutantTarget is a module of a small device, in which Yosys picks faults.
type mutantTarget struct {
	name, design, module string
	cells                string // a selection in Yosys's syntax, or empty for all
	count                int
	// held lists the module's inputs that a device never changes, as NAME=BIT.
	held []string
}

var mutantTargets = []mutantTarget{
	{name: "soft", design: "--design soft -m 5 -r 2", module: "rm_soft_decoder", count: 240, held: []string{"out_ready_i=1"}},
	// RM(5,2) is the smallest code with both kinds of node and a check. With this Nmax, its result buffer can fill.
	{name: "ensemble", design: "--design ensemble -m 5 -r 2 --checks 1 --reject 25 --nmax 24", module: "rm_ensemble_decoder", count: 240,
		held: strings.Fields("out_ready_i=1 pass_limit_i[0]=0 pass_limit_i[1]=0 pass_limit_i[2]=0 pass_limit_i[3]=0 " +
			"pass_limit_i[4]=0 pass_limit_i[5]=0 pass_limit_i[6]=0 pass_limit_i[7]=0")},
	{name: "self-test", design: "--design soft -m 4 -r 2", module: "rm_selftest", cells: "c:*u_generator* c:*u_scorer*", count: 130},
}

// freshSample changes with the code that makes the suite, so the suite cannot be tuned to a sample.
func freshSample(t *testing.T) uint32 {
	hash := sha256.New()
	for _, folder := range []string{"verify", "internal/traffic"} {
		files, _ := filepath.Glob(testenv.Root(folder, "*.go"))
		for _, file := range slices.DeleteFunc(files, func(name string) bool { return strings.HasSuffix(name, "_test.go") }) {
			text, err := os.ReadFile(file)
			check(t, err)
			hash.Write(text)
		}
	}
	return binary.BigEndian.Uint32(hash.Sum(nil))>>2 + 1
}

func TestRandomFaultsAreKilled(t *testing.T) {
	if *mutantsIn == "" {
		t.Skip("takes minutes: run `make mutants`")
	}
	pattern, err := regexp.Compile(*mutantsIn)
	check(t, err)
	targets := slices.DeleteFunc(slices.Clone(mutantTargets), func(m mutantTarget) bool { return !pattern.MatchString(m.name) })
	if len(targets) == 0 {
		t.Fatalf("no target matches %q", *mutantsIn)
	}
	for _, target := range targets {
		t.Run(target.name, target.measure)
	}
}

func (m mutantTarget) measure(t *testing.T) {
	request, sample := design.Ask("%s", m.design), cmp.Or(uint32(*sampleSeed), freshSample(t))
	d, err := request.Resolve()
	check(t, err)
	n := newNetlist(t, testenv.Root("build", "mutants", m.name), m, d, sample)
	fmt.Printf("%d faults in %s of %v; sample %d, suite seed %d\n", len(n.mutants), m.module, d, sample, *seed)
	target := host.Target{Settings: request.Settings, RTL: n.rtlDir(), CacheDir: testenv.CacheDir()}
	t.Setenv(Variable, "0")
	if problem := firstSelfTest(t.Context(), d, target).how + runSuite(t.Context(), target).how; problem != "" {
		t.Fatalf("the netlist fails with no fault live: %s", problem)
	}

	outcomes := map[string]int{}
	for _, fault := range n.mutants {
		t.Setenv(Variable, strconv.Itoa(fault.number))
		began, got, outcome := time.Now(), firstSelfTest(t.Context(), d, target), "missed"
		if !got.killed {
			got = runSuite(t.Context(), target)
		}
		switch {
		case got.killed:
			// A prover that passed everything would flatter the suite.
			if outcome = "killed"; outcomes[outcome] < 5 && n.provedHarmless(t, fault, m.held...) {
				t.Fatalf("%v is proved harmless, but was killed: %s", fault, got.how)
			}
		case got.how != "": // A run with no verdict counts as a miss.
		case n.provedHarmless(t, fault):
			outcome = "harmless"
		case m.held != nil && n.provedHarmless(t, fault, m.held...):
			outcome = "unused"
		}
		outcomes[outcome]++
		fmt.Printf("%-9s %5.1f s %v: %.100s\n", outcome, time.Since(began).Seconds(), fault, got.how)
	}
	killed, missed, unused := outcomes["killed"], outcomes["missed"], outcomes["unused"]
	share := func(others int) float64 { return float64(killed) / float64(killed+others) }
	fmt.Printf("\n%d killed, %d missed, %d proved harmless, %d proved to need an input that a device leaves unused\n",
		killed, missed, outcomes["harmless"], unused)
	fmt.Printf("verify kills %.1f%% of those not proved harmless in a device, and %.1f%% of those not proved harmless anywhere\n",
		100*share(missed), 100*share(missed+unused))
	if !(share(missed) >= leastKilled) {
		t.Errorf("the first is under %.0f%%", 100*leastKilled)
	}
}

// firstSelfTest runs just the suite's first self-test, which kills most faults in a moment.
func firstSelfTest(ctx context.Context, d design.Design, target host.Target) verdict {
	run, checker := d.Suite(*seed).Runs[0], verify.NewChecker("mutants", verify.Job{Target: target})
	test := host.SelfTest{Seed: *seed, Frames: run.Frames, SignedFrames: run.Frames}
	test.P, test.Channel = run.Channel.For(d.Design).Table()
	err := checker.Open(ctx)
	if err == nil {
		_, err = checker.SelfTest(ctx, "self-test, "+run.Channel.String(), test)
	}
	return verdictOf(checker.Report(), checker.Finish(ctx, err))
}
