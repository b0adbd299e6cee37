package sweep

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/rm"
)

const smallSoft = "-m 5 -r 2 --design soft --llr-bits 5 --lanes 2 --nmax 16 --accept 8 --agree 3"

func smallSoftSweep(limits Limits) *Report { return sweepOf(smallSoft, limits, EbN0, 1, 3.5) }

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

func TestASweepOfValuesIsTheSameHoweverItIsRun(t *testing.T) {
	wantTheSameHoweverItIsRun(t, smallSoftSweep)
	wantTheSameHoweverItIsRun(t, smallEnsembleSweep)
}

func wantTheSameHoweverItIsRun(t *testing.T, newSweep func(Limits) *Report) {
	limits := Limits{Errors: 300, Frames: 9000}
	want := finish(t, Runner{Threads: 1}, newSweep(limits))
	if want.Points[0].Stop != stopErrors || want.Points[1].Stop != stopFrames {
		t.Fatalf("the sweep does not try both limits:\n%s", printed(want, Table))
	}
	for _, name := range rm.Kernels() {
		wantSameReport(t, name, finish(t, Runner{Threads: 4, Kernel: name}, newSweep(limits)), want)
	}

	path, deep := filepath.Join(t.TempDir(), "sweep.json"), newSweep(limits)
	finish(t, Runner{File: path}, newSweep(Limits{Frames: 777}))
	if err := deep.Resume(must(Load(path)), path); err != nil {
		t.Fatal(err)
	}
	wantSameReport(t, "deepening", finish(t, Runner{}, deep), want)

	limits.Errors = 0
	var paths []string
	for index := range 3 {
		shard := newSweep(limits)
		shard.Shard, paths = Shard{Index: index + 1, Count: 3}, append(paths, fmt.Sprint(path, index))
		finish(t, Runner{File: paths[index]}, shard)
	}
	wantSameReport(t, "merging", must(Merge(paths)), finish(t, Runner{}, newSweep(limits)))
}
