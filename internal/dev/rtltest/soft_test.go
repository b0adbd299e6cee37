package rtltest

import (
	"fmt"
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

func buildSoft(t *testing.T, d design.Design) string {
	t.Helper()
	return Build(t, "rm_decoder_tb", append(Overrides(d), Sources(t, rtl.Common, rtl.Loop, rtl.Soft)...)...)
}

func softDefaults(m, r int) design.Design {
	return must(design.Ask("--design soft -m %v -r %v", m, r).Resolve())
}

func gaussianFrames(d design.Design, ebN0 float64, count int) []rm.Frame {
	source := must(traffic.NewFrameSource(d.Code(), traffic.AWGN(ebN0), d.LLRBits, 1))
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

func TestSoftStreamsSurviveStallsAndResets(t *testing.T) {
	designs := []design.Design{
		softDesign(2, 1, 3, 1, 1, 0, 1), softDesign(4, 1, 8, 1, 3, 20, 2), softDesign(3, 2, 3, 1, 4, 0, 2),
		softDefaults(4, 2), softDesign(3, 2, 4, 17, 9, 255, 1), softDesign(4, 3, 8, 5, 255, 3, 15),
		softDesign(5, 4, 4, 1, 2, 2, 3),
	}
	if *long {
		designs = append(designs, softDesign(2, 1, 8, 1, 255, 0, 15), softDesign(5, 2, 7, 32, 17, 9, 5), softDefaults(6, 3),
			softDefaults(7, 3), softDefaults(8, 1), softDesign(8, 2, 3, 2, 5, 30, 2), softDesign(8, 4, 8, 3, 12, 4, 2))
	}
	for _, d := range designs {
		t.Run(d.String(), func(t *testing.T) {
			t.Parallel()
			bench, frames := buildSoft(t, d), mixedFrames(d, 1000)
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

// The cycles are those of docs/soft-rtl.md.
func TestSoftRateAndLatency(t *testing.T) {
	for _, c := range []struct {
		d            design.Design
		ebN0, rate   float64
		loop, places int
	}{
		{softDefaults(6, 3), 4, 0.50, 26, 512},
		{softDefaults(7, 3), 3, 0.29, 31, 1024},
	} {
		t.Run(c.d.String(), func(t *testing.T) {
			if c.d.M > 6 && !*long {
				t.Skip("a large design needs -long")
			}
			t.Parallel()
			bench, frames := buildSoft(t, c.d), gaussianFrames(c.d, c.ebN0, 20_000)
			got := streamFrames(t, c.d, frames, bench).frames
			rate := float64(len(got)) / float64(got[len(got)-1].out-got[0].in)
			t.Logf("%.3f frames a cycle at %v dB", rate, c.ebN0)
			if rate < c.rate {
				t.Errorf("want %v frames a cycle", c.rate)
			}

			// Frames of one pass overtake one of the most passes, until the buffer is full.
			taking := func(passes int) rm.Frame {
				return frames[slices.IndexFunc(got, func(f frame) bool { return f.want.Iterations == passes })]
			}
			quick := slices.Repeat([]rm.Frame{taking(1)}, 2*c.places)
			for i, f := range streamFrames(t, c.d, quick, bench).frames {
				if f.in != got[0].in+i || f.out != f.in+c.loop+5 {
					t.Fatalf("frame %d of one pass went in at cycle %d and out at %d", i, f.in, f.out)
				}
			}
			blocked := streamFrames(t, c.d, append([]rm.Frame{taking(c.d.Nmax)}, quick...), bench)
			if first := blocked.frames[0]; first.out-first.in != c.d.Nmax*c.loop+5 || blocked.peak != c.places {
				t.Errorf("the longest frame took %d cycles, with up to %d frames inside", first.out-first.in, blocked.peak)
			}
		})
	}
}

// Icarus 11 cannot read the decoder's constant functions, so Yosys elaborates it first.
func TestSoftHasNoUnknownOutputAfterReset(t *testing.T) {
	t.Parallel()
	d, dir := softDesign(3, 2, 4, 2, 4, 6, 2), t.TempDir()
	script, compile := "chparam", []string{"-g2012", "-o", "bench", "-s", "four_state_clock"}
	for _, p := range d.DecoderParameters() {
		script += fmt.Sprintf(" -set %s %d", p.Name, p.Value)
		compile = append(compile, fmt.Sprintf("-Pfour_state_clock.%s=%d", p.Name, p.Value))
	}
	script += ` $abstract\rm_soft_decoder; hierarchy -check -top rm_soft_decoder; rename -top rm_soft_decoder; ` +
		`proc; opt_clean; write_verilog -noattr decoder.v`
	for _, step := range []tool.Command{
		{Path: testenv.Tool(t, "yosys"), Args: append([]string{"-q", "-f", "verilog -sv -defer", "-p", script},
			Sources(t, rtl.Common, rtl.Loop, rtl.Soft)...)},
		{Path: testenv.Tool(t, "iverilog"), Args: append(compile, testenv.Root("rtl", "common", "rm_pkg.sv"), "decoder.v",
			testenv.Root("rtl", "tb", "rm_decoder_tb.sv"), must(filepath.Abs("testdata/four_state_clock.sv")))},
	} {
		step.Dir = dir
		if err := step.Run(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
	vvp, bench, frames := testenv.Tool(t, "vvp"), filepath.Join(dir, "bench"), mixedFrames(d, 100)
	if got := streamFrames(t, d, frames, vvp, bench, "+gaps=300", "+stalls=200"); len(got.frames) != len(frames) {
		t.Errorf("got %d results of %d", len(got.frames), len(frames))
	}
	if events := Run(t, hexLines(d, frames[:1]), vvp, bench, "+no_reset"); !strings.HasSuffix(events[0], "unknown") {
		t.Errorf("with no reset the bench logged %q, so it is blind to X", events[0])
	}
}

func TestSoftBadParametersStopElaboration(t *testing.T) {
	expectRefusals(t, "rm_soft_decoder", Sources(t, rtl.Common, rtl.Loop, rtl.Soft), map[string]string{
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
