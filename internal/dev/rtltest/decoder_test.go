package rtltest

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
	"github.com/rmfpga/rmfpga/rm"
)

func fast(m, r int) design.Design {
	return design.New(rm.Design{Name: rm.Fast, M: m, R: r, Nmax: (m + 1) / 2, ROM: m-r < 4, Share: true}, 1)
}

func paper(m, r int) design.Design {
	return design.New(rm.Design{Name: rm.Paper, M: m, R: r, Nmax: (m + 1) / 2, Tie: rm.TieFirst, Share: true}, 1)
}

type change func(*design.Design)

func with(d design.Design, changes ...change) design.Design {
	for _, apply := range changes {
		apply(&d)
	}
	return d
}

func lanes(count int) change     { return func(d *design.Design) { d.Lanes = count } }
func nmax(count int) change      { return func(d *design.Design) { d.Nmax = count } }
func fht(d *design.Design)       { d.ROM = false }
func tieFirst(d *design.Design)  { d.Tie, d.ROM = rm.TieFirst, false }
func tableFODs(d *design.Design) { d.Tie, d.ROM = rm.TieSmallest, true }
func unshared(d *design.Design)  { d.Share = false }

func buildDecoder(t *testing.T, d design.Design) string {
	t.Helper()
	return Build(t, "rm_decoder_tb", append(Overrides(d), Sources(t, rtl.Common, rtl.Hard)...)...)
}

func TestStreamsSurviveStallsAndResets(t *testing.T) {
	designs := []design.Design{
		fast(2, 1), fast(5, 2), with(fast(4, 3), unshared), with(fast(4, 2), tieFirst, nmax(7)),
		paper(4, 2), paper(4, 3), with(fast(5, 2), lanes(1)), with(fast(4, 2), lanes(15)), with(paper(5, 2), lanes(7)),
	}
	if testenv.Long() {
		designs = append(designs, with(fast(5, 2), tieFirst, nmax(7)), with(fast(4, 2), fht, nmax(1)), fast(8, 1),
			paper(4, 1), with(paper(4, 3), tableFODs), with(fast(5, 3), lanes(4)), with(fast(5, 2), lanes(16)))
	}
	for _, d := range designs {
		t.Run(d.String(), func(t *testing.T) {
			t.Parallel()
			bench := buildDecoder(t, d)
			words := mixedWords(t, d.Code(), 1000)
			stream(t, d, words, bench)
			stream(t, d, words, bench, "+gaps=600")
			if got := stream(t, d, words, bench, "+stalls=400"); got.peak > 70 || d.Name == rm.Fast && d.Lanes == 0 && got.peak < 64 {
				t.Errorf("held up to %d frames under stalls, want a full buffer of 64 to 70", got.peak)
			}
			if got := stream(t, d, words, bench, "+gaps=200", "+stalls=200", "+resets=10"); got.dropped == 0 || len(got.frames) == 0 {
				t.Errorf("resets dropped %d frames and spared %d, want some of each", got.dropped, len(got.frames))
			}
		})
	}
}

func TestPaperTakesItsCyclesForEachIteration(t *testing.T) {
	designs := []design.Design{paper(4, 2), paper(4, 3)}
	if testenv.Long() {
		designs = append(designs, paper(4, 1), with(paper(4, 3), tableFODs))
	}
	for _, d := range designs {
		got := stream(t, d, mixedWords(t, d.Code(), 200), buildDecoder(t, d))
		for i, f := range got.frames[:len(got.frames)-1] {
			if cycles, want := got.frames[i+1].in-f.in, f.want.Iterations*(3*(d.R-1)+4); cycles != want {
				t.Fatalf("%v: frame %d took %d cycles, want %d", d, i, cycles, want)
			}
		}
	}
}

func TestPaperTakesAPassForEachIteration(t *testing.T) {
	for _, d := range []design.Design{paper(4, 2), with(paper(5, 2), lanes(7))} {
		got, iterations := stream(t, d, mixedWords(t, d.Code(), 200), buildDecoder(t, d)), 0
		for _, f := range got.frames {
			iterations += f.want.Iterations
		}
		if len(got.passes) != iterations {
			t.Errorf("%v signalled %d passes for %d iterations", d, len(got.passes), iterations)
		}
	}
}

func TestFastTakesAFrameEveryCycle(t *testing.T) {
	d := fast(5, 2)
	got := stream(t, d, noisyWords(t, d.Code(), 500, 0, 1, 2, 3), buildDecoder(t, d))
	const latency = 16
	for i, f := range got.frames {
		if f.in != got.frames[0].in+i || f.out != f.in+latency {
			t.Fatalf("frame %d went in at cycle %d and out at %d", i, f.in, f.out)
		}
	}
}

func TestFoldedPassCostsItsStepsAndACodewordNone(t *testing.T) {
	designs := []design.Design{with(fast(5, 2), lanes(1)), with(fast(4, 2), lanes(15))}
	if testenv.Long() {
		designs = append(designs, with(fast(5, 2), lanes(16)))
	}
	for _, d := range designs {
		bench := buildDecoder(t, d)
		steps := (d.Code().N() - 2 + d.Lanes) / d.Lanes
		got := stream(t, d, noisyWords(t, d.Code(), 200, 1), bench)
		if cycles := got.passes[len(got.passes)-1] - got.passes[0]; len(got.passes) != 200 || cycles != 199*steps {
			t.Errorf("%v: %d passes began within %d cycles, want 200 at %d apart", d, len(got.passes), cycles, steps)
		}
		got = stream(t, d, noisyWords(t, d.Code(), 200, 0), bench)
		if cycles := got.frames[199].out - got.frames[0].out; len(got.passes) != 0 || cycles != 199 {
			t.Errorf("%v: 200 codewords took %d passes and %d cycles", d, len(got.passes), cycles+1)
		}
	}
}

func TestEach16BitFODOnEveryInput(t *testing.T) {
	testenv.Slow(t)
	t.Parallel()
	code, _ := rm.NewCode(4, 1)
	words := make([]rm.Word, 1<<16)
	for i := range words {
		words[i] = rm.Word{uint64(i)}
	}
	flips := map[rm.Tie][]uint64{}
	for _, tie := range []rm.Tie{rm.TieFirst, rm.TieSmallest} {
		golden, _ := rm.NewReference(code, rm.Options{Tie: tie})
		for _, word := range words {
			result, _ := golden.Decode(word)
			flips[tie] = append(flips[tie], word[0]^result.Word[0])
		}
	}
	lines := Run(t, "", Build(t, "rm_fod_tb", Sources(t, rtl.Common, rtl.Hard)...))
	if len(lines) != len(words) {
		t.Fatalf("got %d lines, want %d", len(lines), len(words))
	}
	for word, line := range lines {
		other := word * 40503 % len(words)
		first, smallest := flips[rm.TieFirst][word], flips[rm.TieSmallest][word]
		want := fmt.Sprintf("%04x %04x %04x %04x %04x %04x %04x %04x",
			word, other, smallest, flips[rm.TieSmallest][other], first, smallest, first, smallest)
		if line != want {
			t.Fatalf("got  %s\nwant %s", line, want)
		}
	}
}

func TestBadParametersStopElaboration(t *testing.T) {
	expectRefusals(t, "rm_ipa_decoder", Sources(t, rtl.Common, rtl.Hard), map[string]string{
		"-GM=9":                        "M must be 2 to 8",
		"-GM=1 -GR=1":                  "M must be 2 to 8",
		"-GM=3 -GR=3":                  "R must be 1 to 4",
		"-GR=0":                        "R must be 1 to 4",
		"-GR=5":                        "R must be 1 to 4",
		"-GNMAX=0":                     "NMAX must be",
		"-GNMAX=256":                   "NMAX must be",
		"-GSHARE=2":                    "must each be 0 or 1",
		"-GFOD_ROM=1 -GTIE_SMALLEST=0": "FOD_ROM needs",
		"-GFOD_ROM=1 -GR=2":            "FOD_ROM needs",
		"-GLANES=64":                   "LANES must be",
		"-GLANES=-1":                   "LANES must be",
		"-GLANES=1 -GR=1":              "LANES must be",
		"-GM=8 -GR=4":                  "over 10,000",
	})
}

// expectRefusals requires that each list of overrides stops elaboration, with its reason.
func expectRefusals(t *testing.T, top string, sources []string, reasons map[string]string) {
	t.Helper()
	verilator := testenv.Tool(t, "verilator")
	for overrides, want := range reasons {
		args := append([]string{"--lint-only", "--top-module", top}, strings.Fields(overrides)...)
		out, err := exec.CommandContext(t.Context(), verilator, append(args, sources...)...).CombinedOutput()
		if err == nil || !strings.Contains(string(out), want) {
			t.Errorf("%s: got %v, want an error with %q\n%s", overrides, err, want, out)
		}
	}
}
