package sweep

import (
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/system/progress"
	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/rm"
)

func smallSweep(t *testing.T, limits Limits) *Report {
	return newReport(t, Software, 5, 2, rm.Options{Tie: rm.TieFirst}, limits, 0.08, 0.03)
}

func TestCountsAreThoseOfThePlainDecoder(t *testing.T) {
	for _, c := range []struct {
		m, r    int
		options rm.Options
		p       float64
	}{{5, 3, rm.Options{Algorithm: rm.RPA, Tie: rm.TieFirst}, 0.02}, {7, 1, rm.Options{}, 0.3}} {
		const limit = 50
		got := finish(t, Runner{}, newReport(t, Software, c.m, c.r, c.options, Limits{Errors: limit}, c.p))
		source, reference := must(traffic.BSC(c.p).For(got.design).Source(1)), must(rm.NewReference(got.Code(), c.options))
		var want Counts
		for want.FrameErrors < limit {
			sent, received := source.Next()
			result := must(reference.Decode(received))
			wrong := uint64(result.Word.Xor(sent).Weight())
			want.add(Counts{
				Frames: 1, FrameErrors: min(wrong, 1), BitErrors: wrong, BitErrorSquares: wrong * wrong,
				Iterations: uint64(result.Iterations), FODs: uint64(result.FODs),
			})
			if wrong > 0 && result.Codeword {
				want.Undetected++
			}
		}
		want.likelier = got.Points[0].likelier // Another test has this count.
		if point := got.Points[0]; point.Counts != want || point.Stop != stopErrors {
			t.Errorf("stopped on %s with %+v, want %+v", point.Stop, point.Counts, want)
		}
	}
}

func TestTheSeedAloneFixesTheNumbers(t *testing.T) {
	limits := Limits{Errors: 300, Frames: 9000}
	want := finish(t, Runner{Threads: 1}, smallSweep(t, limits))
	if want.Points[0].Stop != stopErrors || want.Points[1].Stop != stopFrames {
		t.Fatalf("the sweep does not try both limits:\n%s", printed(want, Table))
	}
	for _, name := range rm.Kernels() {
		wantSameReport(t, name, finish(t, Runner{Threads: 4, Kernel: name}, smallSweep(t, limits)), want)
	}
	other := smallSweep(t, limits)
	other.Seed++
	if finish(t, Runner{}, other).Points[0].Counts == want.Points[0].Counts {
		t.Error("another seed gives the same counts")
	}
}

// withEnoughTime raises a sweep's time limit until every point has counted frames, even on a busy machine.
func withEnoughTime(sweep func(Limits) *Report) *Report {
	for seconds := 0.02; ; seconds *= 2 {
		r := sweep(Limits{Seconds: seconds})
		if seconds > 10 || !slices.ContainsFunc(r.Points, func(p Point) bool { return p.Frames == 0 }) {
			return r
		}
	}
}

func TestAPointEndsOnTimeEvenWithNoFrames(t *testing.T) {
	// The first frames of this code take a good part of a second.
	point := finish(t, Runner{}, sweepOf("-m 10 -r 2", Limits{Seconds: 1e-6}, P, 0.4)).Points[0]
	if point.Stop != stopTime || point.Frames != 0 || point.FER != nil {
		t.Errorf("got %+v", point)
	}
}

func TestACountThatOverflowsHasNoMean(t *testing.T) {
	r := finish(t, Runner{}, sweepOf("-m 5 -r 2 --nmax 9000000000000000000", Limits{Frames: 2000}, P, 0.3))
	if point := r.Points[0]; point.MeanIterations != nil || point.MeanFODs != nil || point.FER == nil {
		t.Errorf("got\n%s", printed(r, Table))
	}
	wantSameReport(t, "loading", must(parse([]byte(printed(r, JSON)))), r)
}

func TestEveryPointEnds(t *testing.T) {
	timed := withEnoughTime(func(limits Limits) *Report { return finish(t, Runner{}, smallSweep(t, limits)) }).Points[1]
	if timed.Stop != stopTime || timed.Frames == 0 {
		t.Errorf("with a time limit: %+v", timed)
	}
	clean := finish(t, Runner{}, newReport(t, Software, 4, 2, rm.Options{}, Limits{Errors: 100}, 0)).Points[0]
	if clean.Frames != infallibleFrames || *clean.FER != 0 || *clean.MeanFODs != 15 {
		t.Errorf("without errors: %+v", clean)
	}
}

// cancelOnWrite ends a sweep when its first row is printed.
type cancelOnWrite context.CancelFunc

func (c cancelOnWrite) Write(p []byte) (int, error) {
	c()
	return len(p), nil
}

func TestAnInterruptedSweepResumesToTheSameResult(t *testing.T) {
	path, limits := filepath.Join(t.TempDir(), "sweep.json"), Limits{Errors: 200}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var notes strings.Builder
	runner := Runner{File: path, Progress: progress.New(&notes), Output: &Output{Writer: cancelOnWrite(cancel), Format: CSV}}
	if err := runner.Run(ctx, smallSweep(t, limits)); !errors.Is(err, context.Canceled) || !strings.Contains(notes.String(), path) {
		t.Fatalf("got %v and the notes %q", err, notes.String())
	}
	resumed := smallSweep(t, limits)
	if err := resumed.Resume(Unfinished(path), path); err != nil || resumed.Points[0].Stop != stopErrors {
		t.Fatalf("got %v and %+v", err, resumed.Points[0])
	}
	wantSameReport(t, "resuming", finish(t, Runner{File: path}, resumed), finish(t, Runner{}, smallSweep(t, limits)))
	wantSameReport(t, "the file", must(Load(path)), resumed)
	if Unfinished(path) != nil {
		t.Error("a finished sweep counts as unfinished")
	}
}

type writerFunc func([]byte) (int, error)

func (w writerFunc) Write(p []byte) (int, error) { return w(p) }

func TestEachRowIsSavedBeforeItIsPrinted(t *testing.T) {
	path, rows := filepath.Join(t.TempDir(), "sweep.json"), 0
	watcher := writerFunc(func(p []byte) (int, error) {
		if saved := must(Load(path)); saved.Points[rows].Stop == "" || saved.Complete != (rows == 1) {
			t.Errorf("row %d is printed while the file holds\n%s", rows+1, printed(saved, JSON))
		}
		rows++
		return len(p), nil
	})
	if finish(t, Runner{File: path, Output: &Output{Writer: watcher, Format: Table}}, smallSweep(t, Limits{Frames: 100})); rows != 2 {
		t.Errorf("%d rows were printed", rows)
	}
}

func TestHigherLimitsDeepenASweep(t *testing.T) {
	shallow, deep := finish(t, Runner{}, smallSweep(t, Limits{Frames: 777})), smallSweep(t, Limits{Errors: 200})
	if err := deep.Resume(shallow, "old.json"); err != nil || deep.Frames() != 2*777 {
		t.Fatal(err, deep.Frames())
	}
	wantSameReport(t, "deepening", finish(t, Runner{}, deep), finish(t, Runner{}, smallSweep(t, deep.Limits)))
}

func TestResumeRefusesOtherSweeps(t *testing.T) {
	saved := finish(t, Runner{}, smallSweep(t, Limits{Frames: 10}))
	for text, change := range map[string]func(*Report){
		"seed 1, not seed 2":  func(r *Report) { r.Seed = 2 },
		"method software":     func(r *Report) { r.Method = Exact },
		"another --shard":     func(r *Report) { r.Shard = Shard{1, 2} },
		"results at p = 0.03": func(r *Report) { r.Points = r.Points[:1] },
	} {
		r := smallSweep(t, saved.Limits)
		change(r)
		wantUsageError(t, r.Resume(saved, "old.json"), text)
	}
}

func runShards(t *testing.T, count int, limits Limits) []string {
	dir, paths := t.TempDir(), make([]string, count)
	for i := range paths {
		paths[i] = filepath.Join(dir, fmt.Sprint(i, ".json"))
		shard := smallSweep(t, limits)
		shard.Shard = Shard{Index: count - i, Count: count}
		finish(t, Runner{File: paths[i]}, shard)
	}
	return paths
}

func TestMergedShardsEqualOneRun(t *testing.T) {
	for count, frames := range map[int]uint64{1: 500, 3: 10_001, 7: 5} {
		limits := Limits{Frames: frames}
		wantSameReport(t, "merging", must(Merge(runShards(t, count, limits))), finish(t, Runner{}, smallSweep(t, limits)))
	}
}

func TestShardsShareTheErrorCount(t *testing.T) {
	merged := must(Merge(runShards(t, 3, Limits{Errors: 100})))
	if point := merged.Points[0]; point.FrameErrors != 3*34 || point.Stop != stopErrors {
		t.Errorf("got %+v", point)
	}
	wantUsageError(t, smallSweep(t, merged.Limits).Resume(merged, "all.json"), "resume each shard")
}

func TestMergeRefusesWhatIsNotOneSweep(t *testing.T) {
	three, longer, two := runShards(t, 3, Limits{Frames: 9}), runShards(t, 3, Limits{Frames: 12}), runShards(t, 2, Limits{Frames: 9})
	for text, paths := range map[string][]string{
		"missing: 1, 2":           three[:1],
		"count twice":             {three[0], three[1], three[1]},
		"frames 12, not frames 9": {three[0], longer[1]},
		"shard count 3":           {two[0], two[1], three[0]},
		"cannot read":             {three[0] + ".gone"},
	} {
		_, err := Merge(paths)
		wantUsageError(t, err, text)
	}
}

func TestExactRM63(t *testing.T) {
	r := finish(t, Runner{}, newReport(t, Exact, 6, 3, rm.Options{}, Limits{}, 0.00675, 0.043))
	for weight, want := range []uint64{1, 64, 2016, 41_664, 253_183} {
		if got := r.Corrected[weight].Corrected; got != want {
			t.Errorf("%d patterns of weight %d are corrected, want %d", got, weight, want)
		}
	}
	for i, want := range []float64{6.0307e-4, 0.23173} {
		if got := significant(*r.Points[i].FER, 5); got != want {
			t.Errorf("the rate at p = %v is %g, want %g", r.Points[i], got, want)
		}
	}
	if got := r.ExactFER(traffic.Weight(4)); math.Abs(got-(1-253_183.0/635_376)) > 1e-11 {
		t.Errorf("the rate at weight 4 is %g", got)
	}
}
