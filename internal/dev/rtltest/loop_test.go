package rtltest

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
	"github.com/rmfpga/rmfpga/internal/system/tool"
	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/rm"
)

func softDesign(m, r, llrBits, lanes, nmax, accept, agree int) design.Design {
	return design.New(rm.Design{Name: rm.Soft, M: m, R: r, LLRBits: llrBits, Lanes: lanes, Nmax: nmax, Accept: accept, Agree: agree}, 1)
}

func ensembleDesign(m, r, llrBits, nmax, accept, agree, checks, reject int) design.Design {
	return design.New(rm.Design{Name: rm.Ensemble, M: m, R: r, LLRBits: llrBits, Nmax: nmax, Accept: accept, Agree: agree,
		Checks: checks, Reject: reject}, 1)
}

func defaults(name string, m, r int) design.Design {
	return design.New(must(rm.NewDesign(rm.Settings{"design": name, "m": fmt.Sprint(m), "r": fmt.Sprint(r)})), 1)
}

// loopSources returns the files of the soft or the ensemble decoder, whose folders have their names.
func loopSources(t *testing.T, name string) []string {
	t.Helper()
	return Sources(t, rtl.Common, rtl.Loop, name)
}

func buildLoop(t *testing.T, d design.Design) string {
	t.Helper()
	return Build(t, "rm_decoder_tb", append(Overrides(d), loopSources(t, d.Name)...)...)
}

func gaussianFrames(d design.Design, ebN0 float64, count int) []rm.Frame {
	source := must(traffic.AWGN(ebN0).For(d.Design).Source(1))
	frames := make([]rm.Frame, count)
	for i := range frames {
		_, frames[i] = source.NextFrame()
	}
	return frames
}

// mixedFrames returns noisy codewords, and among them frames of any values, of small values that
// make ties, and of extreme values.
func mixedFrames(d design.Design, count int) []rm.Frame {
	random, limit := rand.New(rand.NewPCG(1, 1)), 1<<(d.LLRBits-1)
	draws := []func() int{
		func() int { return random.IntN(2*limit) - limit },
		func() int { return random.IntN(3) - 1 },
		func() int { return []int{-limit, 1 - limit, 0, limit - 1}[random.IntN(4)] },
	}
	frames := gaussianFrames(d, 2, count)
	for i, f := range frames {
		if kind := i % 8; kind < len(draws) {
			for z := range f.Values {
				f.Values[z] = int8(draws[kind]())
			}
		}
	}
	return frames
}

// checked is the smallest ensemble design with a check and a pass that splits twice.
var checked = ensembleDesign(5, 2, 5, 31, 15, 4, 1, 40)

func TestLoopStreamsSurviveStallsAndResets(t *testing.T) {
	designs := []design.Design{
		softDesign(2, 1, 3, 1, 1, 0, 1), softDesign(4, 1, 8, 1, 3, 20, 2), softDesign(3, 2, 3, 1, 4, 0, 2),
		softDesign(4, 3, 8, 5, 255, 3, 15),
		ensembleDesign(2, 1, 3, 1, 0, 1, 0, 255), ensembleDesign(3, 1, 8, 7, 3, 15, 0, 0), ensembleDesign(5, 3, 3, 6, 4, 3, 0, 17), checked,
	}
	if testenv.Long() {
		designs = append(designs, defaults(rm.Soft, 4, 2), softDesign(3, 2, 4, 17, 9, 255, 1), softDesign(5, 4, 4, 1, 2, 2, 3),
			softDesign(2, 1, 8, 1, 255, 0, 15), softDesign(5, 2, 7, 32, 17, 9, 5), defaults(rm.Soft, 6, 3),
			defaults(rm.Soft, 7, 3), defaults(rm.Soft, 8, 1), softDesign(8, 2, 3, 2, 5, 30, 2), softDesign(8, 4, 8, 3, 12, 4, 2),
			defaults(rm.Ensemble, 6, 3), ensembleDesign(6, 3, 4, 63, 0, 1, 2, 171), ensembleDesign(7, 4, 6, 9, 255, 2, 1, 128),
			ensembleDesign(8, 1, 8, 2, 0, 2, 0, 90), ensembleDesign(8, 7, 8, 1, 0, 1, 0, 1), ensembleDesign(8, 2, 8, 5, 30, 2, 1, 60),
			ensembleDesign(8, 6, 3, 3, 1, 2, 0, 255), ensembleDesign(8, 4, 5, 6, 40, 2, 2, 30))
	}
	for _, d := range designs {
		t.Run(d.String(), func(t *testing.T) {
			t.Parallel()
			bench, frames := buildLoop(t, d), mixedFrames(d, 1000)
			got, iterations := streamFrames(t, d, frames, bench), 0
			for _, f := range got.frames {
				iterations += f.want.Iterations
			}
			if len(got.passes) != iterations {
				t.Errorf("signalled %d passes for %d iterations", len(got.passes), iterations)
			}
			streamFrames(t, d, frames, bench, "+gaps=600")
			streamFrames(t, d, frames, bench, "+stalls=400")
			if got := streamFrames(t, d, frames, bench, "+gaps=200", "+stalls=200", "+resets=3"); got.dropped == 0 || len(got.frames) == 0 {
				t.Errorf("resets dropped %d frames and spared %d, want some of each", got.dropped, len(got.frames))
			}
		})
	}
}

// A frame stops at the first pass whose limit it has reached, with the result that such an Nmax gives.
func TestEnsembleObeysAChangingPassLimit(t *testing.T) {
	t.Parallel()
	const loop, readBeforeEnd = 28, 3
	d, frames := checked, mixedFrames(checked, 1000)
	bench, results := buildLoop(t, d), make([][]rm.Result, d.Nmax+1)
	for limited := d; limited.Nmax > 0; limited.Nmax-- {
		results[limited.Nmax] = must(must(limited.Golden(1)).DecodeFrames(frames))
	}
	expect := func(i, in int, limits []int) (rm.Result, bool) {
		for passes := 1; passes < results[d.Nmax][i].Iterations; passes++ {
			if limit := limits[in+passes*loop-readBeforeEnd]; limit != 0 && passes >= limit {
				return results[passes][i], true
			}
		}
		return results[d.Nmax][i], false
	}
	for _, chances := range []string{"+limits=1000", "+limits=5 +gaps=500", "+limits=300 +stalls=200 +resets=1"} {
		got := follow(t, d, frames, expect, append([]string{bench}, strings.Fields(chances)...)...).frames
		if !slices.ContainsFunc(got, func(f frame) bool { return f.cutShort && f.want.Iterations > 1 }) {
			t.Errorf("%s cut no frame short after its first pass", chances)
		}
	}
}

// The cycles are those of docs/soft.md and docs/ensemble.md.
func TestLoopRateAndLatency(t *testing.T) {
	for _, c := range []struct {
		d               design.Design
		ebN0, rate      float64
		loop, addresses int
	}{
		{defaults(rm.Soft, 6, 3), 4, 0.50, 26, 512},
		{defaults(rm.Soft, 7, 3), 3, 0.29, 31, 1024},
		{defaults(rm.Ensemble, 6, 3), 4, 0.84, 47, 1024},
		{ensembleDesign(6, 3, 5, 63, 10, 2, 1, 255), 4, 0.75, 47, 4096},
		{defaults(rm.Ensemble, 7, 3), 3, 0.52, 80, 2048},
	} {
		t.Run(c.d.String(), func(t *testing.T) {
			if (c.d.M > 6 || c.d.Checks > 0) && !testenv.Long() {
				t.Skip("a large design is left to `make long-benches`")
			}
			t.Parallel()
			bench, frames := buildLoop(t, c.d), gaussianFrames(c.d, c.ebN0, 30_000)
			got := streamFrames(t, c.d, frames, bench).frames
			// The rate is the input's, since the wait for the last results would count in so short a run.
			rate := float64(len(got)) / float64(got[len(got)-1].in-got[0].in)
			t.Logf("%.3f frames a cycle at %v dB", rate, c.ebN0)
			if rate < c.rate {
				t.Errorf("want %v frames a cycle", c.rate)
			}

			// Frames of one pass overtake one of the most passes, until it is done or the buffer is full.
			taking := func(passes int) rm.Frame {
				return frames[slices.IndexFunc(got, func(f frame) bool { return f.want.Iterations == passes })]
			}
			quick := slices.Repeat([]rm.Frame{taking(1)}, 2*c.addresses)
			for i, f := range streamFrames(t, c.d, quick, bench).frames {
				if f.in != got[0].in+i || f.out != f.in+c.loop+5 {
					t.Fatalf("frame %d of one pass went in at cycle %d and out at %d", i, f.in, f.out)
				}
			}
			blocked := streamFrames(t, c.d, append([]rm.Frame{taking(c.d.Nmax)}, quick...), bench)
			most := min(c.addresses, c.d.Nmax*(c.loop-1)+7) // Each of its later passes takes the slot of a new frame.
			if first := blocked.frames[0]; first.out-first.in != c.d.Nmax*c.loop+5 || blocked.peak != most {
				t.Errorf("the longest frame took %d cycles, with up to %d frames inside", first.out-first.in, blocked.peak)
			}
		})
	}
}

func TestLoopHasNoUnknownOutputAfterReset(t *testing.T) {
	for _, c := range []struct {
		d       design.Design
		modules []string
	}{
		{softDesign(3, 2, 4, 2, 4, 6, 2), []string{"rm_soft_decoder"}},
		{ensembleDesign(4, 2, 3, 4, 6, 2, 1, 30), []string{"rm_ensemble_core", "rm_ensemble_encoder"}},
	} {
		t.Run(c.d.Name, func(t *testing.T) {
			t.Parallel()
			expectNoUnknownOutput(t, c.d, c.modules)
		})
	}
}

// Icarus 11 cannot read the constant functions, so Yosys elaborates the bench's modules first.
func expectNoUnknownOutput(t *testing.T, d design.Design, modules []string) {
	dir := t.TempDir()
	run := func(program string, args ...string) {
		if err := (tool.Command{Path: testenv.Tool(t, program), Args: args, Dir: dir}).Run(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
	compile := []string{"-g2012", "-o", "bench", "-s", "four_state_clock", testenv.Root("rtl", "common", "rm_pkg.sv"),
		testenv.Root("rtl", "tb", "rm_decoder_tb.sv"), must(filepath.Abs("testdata/four_state_clock.sv"))}
	for _, module := range modules {
		script := "chparam"
		for _, p := range d.DecoderParameters() {
			if !strings.HasSuffix(module, "encoder") || slices.Contains([]string{"M", "R", "CHECKS"}, p.Name) {
				script += fmt.Sprintf(" -set %s %d", p.Name, p.Value)
			}
		}
		script += fmt.Sprintf(` $abstract\%[1]s; hierarchy -check -top %[1]s; rename -top %[1]s; `+
			`proc; flatten; opt_clean; write_verilog -noattr %[1]s.v`, module)
		run("yosys", append([]string{"-q", "-f", "verilog -sv -defer", "-p", script}, loopSources(t, d.Name)...)...)
		compile = append(compile, module+".v")
	}
	for _, override := range Overrides(d) {
		compile = slices.Insert(compile, 0, strings.Replace(override, "-G", "-Pfour_state_clock.", 1))
	}
	run("iverilog", compile...)

	vvp, bench, frames := testenv.Tool(t, "vvp"), filepath.Join(dir, "bench"), mixedFrames(d, 100)
	if got := streamFrames(t, d, frames, vvp, bench, "+gaps=300", "+stalls=200"); len(got.frames) != len(frames) {
		t.Errorf("got %d results of %d", len(got.frames), len(frames))
	}
	if events := Run(t, hexLines(d, frames[:1]), vvp, bench, "+no_reset"); !strings.HasSuffix(events[0], "unknown") {
		t.Errorf("with no reset the bench logged %q, so it is blind to X", events[0])
	}
}

func TestSoftBadParametersStopElaboration(t *testing.T) {
	expectRefusals(t, "rm_soft_decoder", loopSources(t, rm.Soft), map[string]string{
		"-GM=9":           "M must be 2 to 8",
		"-GM=1 -GR=1":     "M must be 2 to 8",
		"-GM=3 -GR=3":     "R must be 1 to 4",
		"-GR=0":           "R must be 1 to 4",
		"-GR=5":           "R must be 1 to 4",
		"-GLLR_BITS=2":    "LLR_BITS must be",
		"-GLLR_BITS=9":    "LLR_BITS must be",
		"-GLANES=0":       "LANES must be",
		"-GLANES=33":      "LANES must be",
		"-GLANES=2 -GR=1": "LANES must be",
		"-GNMAX=0":        "NMAX must be",
		"-GNMAX=256":      "NMAX must be",
		"-GACCEPT=-1":     "ACCEPT must be",
		"-GACCEPT=256":    "ACCEPT must be",
		"-GAGREE=0":       "AGREE must be",
		"-GAGREE=16":      "AGREE must be",
	})
}

func TestEnsembleBadParametersStopElaboration(t *testing.T) {
	reasons := map[string]string{
		"-GM=9":                  "M must be 2 to 8",
		"-GM=1 -GR=1":            "M must be 2 to 8",
		"-GM=3 -GR=3":            "R must be 1 to M - 1",
		"-GR=0":                  "R must be 1 to M - 1",
		"-GCHECKS=-1":            "CHECKS must be",
		"-GCHECKS=3":             "CHECKS must be",
		"-GR=1 -GCHECKS=1":       "CHECKS must be",
		"-GR=5 -GCHECKS=1":       "CHECKS must be",
		"-GM=4 -GR=2 -GCHECKS=2": "no more than the code has",
	}
	expectRefusals(t, "rm_ensemble_encoder", loopSources(t, rm.Ensemble), reasons)
	maps.Copy(reasons, map[string]string{
		"-GLLR_BITS=2": "LLR_BITS must be",
		"-GLLR_BITS=9": "LLR_BITS must be",
		"-GNMAX=0":     "NMAX must be",
		"-GNMAX=64":    "NMAX must be",
		"-GACCEPT=-1":  "ACCEPT must be",
		"-GACCEPT=256": "ACCEPT must be",
		"-GAGREE=0":    "AGREE must be",
		"-GAGREE=16":   "AGREE must be",
		"-GREJECT=-1":  "REJECT must be",
		"-GREJECT=256": "REJECT must be",
	})
	expectRefusals(t, "rm_ensemble_decoder", loopSources(t, rm.Ensemble), reasons)
}
