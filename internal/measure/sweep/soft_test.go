package sweep

import (
	goflag "flag"
	"fmt"
	"math"
	"path/filepath"
	"testing"

	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/rm"
)

var everyFigure = goflag.Bool("every-figure", false, "hold sweeps to the expected figures that take minutes, too")

const smallSoft = "-m 5 -r 2 --design soft --llr-bits 5 --lanes 2 --nmax 16 --accept 8 --agree 3"

func smallSoftSweep(limits Limits) *Report { return sweepOf(smallSoft, limits, EbN0, 1, 3.5) }

// The figures come with the decoder's specification, from a program that shares no code with this one.
func TestExpectedFigures(t *testing.T) {
	const soft63, soft73, quick = "--design soft", "--design soft -m 7", true
	for _, c := range []struct {
		flags              string
		axis               Axis
		value, fer, passes float64
		quick              bool
	}{
		{soft63, EbN0, 3, 2.29e-2, 4.64, quick},
		{soft63, EbN0, 3.5, 7.10e-3, 2.78, quick},
		{soft63, EbN0, 4, 1.83e-3, 1.81, !quick},
		{soft63, EbN0, 4.5, 3.87e-4, 1.36, !quick},
		{soft63, EbN0, 5, 6.5e-5, 1.16, !quick},
		{soft63 + " --lanes 4 --nmax 64 --accept 4 --agree 8", EbN0, 4, 1.51e-3, 3.4, !quick},
		{soft63, P, 0.01, 4.0e-3, 0, !quick},
		{soft73, EbN0, 2, 3.19e-2, 11.7, quick},
		{soft73, EbN0, 2.5, 7.80e-3, 5.87, !quick},
		{soft73, EbN0, 3, 1.40e-3, 2.98, !quick},
		{soft73, EbN0, 3.5, 1.95e-4, 1.83, !quick},
		{soft73 + " --nmax 255 --accept 9 --agree 12", EbN0, 3, 9.6e-4, 7.7, !quick},
		{soft73, P, 0.06, 0.029, 0, !quick},
		{"", EbN0, 4, 1.37e-1, 0, quick},
		{"", EbN0, 6.5, 1e-3, 0, !quick},
		{"-m 7", EbN0, 3, 2.2e-1, 0, quick},
		{"-m 7", EbN0, 5.2, 1e-3, 0, !quick},
	} {
		if !c.quick && !*everyFigure {
			continue
		}
		p := finish(t, Runner{}, sweepOf(c.flags, Limits{Errors: 2000}, c.axis, c.value)).Points[0]
		text := fmt.Sprintf("%q at %v: FER %.3g (%+.1f%%) in %.3f passes", c.flags, p.traffic(), *p.FER, 100*(*p.FER/c.fer-1), *p.MeanIterations)
		if t.Log(text); math.Abs(*p.FER/c.fer-1) > 0.1 || c.passes > 0 && math.Abs(*p.MeanIterations/c.passes-1) > 0.1 {
			t.Errorf("%s; want %g in %g, within 10%%", text, c.fer, c.passes)
		}
	}
}

func correlation(word rm.Word, values rm.Values) (sum int) {
	for z, value := range values {
		if word.Bit(z) {
			value = -value
		}
		sum += int(value)
	}
	return sum
}

func TestTheMLBoundCountsWrongCodewordsThatFitBetter(t *testing.T) {
	const frames = 600
	for _, flags := range []string{smallSoft, "-m 7 -r 2 --design soft --nmax 4", "-m 5 -r 2", "-m 7 -r 2"} {
		r := finish(t, Runner{}, sweepOf(flags, Limits{Frames: frames}, EbN0, 0))
		source, golden := must(traffic.AWGN(0).For(r.design).Source(r.Seed)), must(r.design.Golden(1))
		sent, received := make([]rm.Word, frames), make([]rm.Frame, frames)
		for i := range sent {
			sent[i], received[i] = source.NextFrame()
		}
		var errors, likelier uint64
		for i, result := range must(golden.DecodeFrames(received)) {
			if !result.Word.Equal(sent[i]) {
				errors++
			}
			if values := received[i].Soft(r.Code(), 5); result.Codeword && correlation(result.Word, values) > correlation(sent[i], values) {
				likelier++
			}
		}
		if p := r.Points[0]; p.FrameErrors != errors || *p.MLErrors != likelier || likelier == 0 || likelier == errors {
			t.Errorf("%s: %d errors and %d likelier, want %d and %d", flags, p.FrameErrors, *p.MLErrors, errors, likelier)
		}
	}
}

func TestASoftSweepIsTheSameHoweverItIsRun(t *testing.T) {
	limits := Limits{Errors: 300, Frames: 9000}
	want := finish(t, Runner{Threads: 1}, smallSoftSweep(limits))
	if want.Points[0].Stop != stopErrors || want.Points[1].Stop != stopFrames {
		t.Fatalf("the sweep does not try both limits:\n%s", printed(want, Table))
	}
	for _, name := range rm.Kernels() {
		wantSameReport(t, name, finish(t, Runner{Threads: 4, Kernel: name}, smallSoftSweep(limits)), want)
	}

	path, deep := filepath.Join(t.TempDir(), "sweep.json"), smallSoftSweep(limits)
	finish(t, Runner{File: path}, smallSoftSweep(Limits{Frames: 777}))
	if err := deep.Resume(must(Load(path)), path); err != nil {
		t.Fatal(err)
	}
	wantSameReport(t, "deepening", finish(t, Runner{}, deep), want)

	limits.Errors = 0
	var paths []string
	for index := range 3 {
		shard := smallSoftSweep(limits)
		shard.Shard, paths = Shard{Index: index + 1, Count: 3}, append(paths, fmt.Sprint(path, index))
		finish(t, Runner{File: paths[index]}, shard)
	}
	wantSameReport(t, "merging", must(Merge(paths)), finish(t, Runner{}, smallSoftSweep(limits)))
}
