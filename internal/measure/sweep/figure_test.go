package sweep

import (
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/rmfpga/rmfpga/internal/measure/plot"
	"github.com/rmfpga/rmfpga/rm"
)

func TestThePAxisIsLogarithmicWhereThePointsSpanDecades(t *testing.T) {
	for want, lists := range map[bool][][]float64{true: {{0.001, 0.1}}, false: {{0.01, 0.05}, {0, 0.001, 0.1}, {0.01}}} {
		for _, ps := range lists {
			if got := finish(t, Runner{}, sweepOf("-m 4 -r 2", Limits{Frames: 100}, P, ps...)).Figure().LogX; got != want {
				t.Errorf("%v: logarithmic is %v", ps, got)
			}
		}
	}
}

func TestSweepsOverPAndEbN0ShareAPicture(t *testing.T) {
	save := func(flags string, axis Axis, value float64) string {
		path := filepath.Join(t.TempDir(), "sweep.json")
		finish(t, Runner{File: path}, sweepOf("-m 5 -r 2 "+flags, Limits{Errors: 20}, axis, value))
		return path
	}
	// At rate 1/2 and 0 dB, the noise has a deviation of 1, which 15.87% of its values exceed.
	hard, soft := save("", P, 0.158655), save("--design soft", EbN0, 2)
	figure, verdict, err := Comparison{Paths: []string{hard, soft}}.Figure()
	if err != nil || verdict != nil {
		t.Fatal(err, verdict)
	}
	drawn := slices.DeleteFunc(figure.Series, func(s plot.Series) bool { return s.Points == nil })
	if len(drawn) != 4 || math.Abs(drawn[0].Points[0].X) > 1e-4 || drawn[1].Points[0].X != 2 {
		t.Fatalf("got %v", drawn)
	}
	// Uncoded at 0 dB, a bit is wrong with probability 0.07865, so one of 16 with 0.730.
	if got := drawn[3].Points[0].Y; significant(got, 3) != 0.730 {
		t.Errorf("the uncoded rate is %g", got)
	}
	_, _, err = Comparison{Paths: []string{hard, save("", Weight, 5)}}.Figure()
	wantUsageError(t, err, "draw them apart")
}

func TestAFadingPictureHasItsOwnBaselineAndTheRateAskedFor(t *testing.T) {
	hard, ensemble := filepath.Join(t.TempDir(), "hard.json"), filepath.Join("testdata", "schema-3.json")
	// At rate 1/2 and 3.01 dB with fading, (1 - sqrt(1/2))/2 of the signs are wrong.
	finish(t, Runner{File: hard}, sweepOf("-m 5 -r 2", Limits{Errors: 20}, P, 0.146447))
	first := must(Load(ensemble)).Points[0]
	for rate, want := range map[string]float64{LostRate: *first.LostRate, UndetectedRate: *first.UndetectedRate, BitErrorRate: *first.BER} {
		figure, _, err := Comparison{Paths: []string{ensemble, hard}, Rate: rate}.Figure()
		if err != nil || figure.Series[0].Points[0].Y != want || significant(figure.Series[2].Points[0].X, 3) != 3.01 {
			t.Fatalf("%s: got %v and %v", rate, err, figure.Series[:3])
		}
		// Uncoded at 3 dB, a bit is wrong with probability 0.0919.
		if uncoded := figure.Series[4].Points[0]; rate == BitErrorRate && significant(uncoded.Y, 3) != 0.0919 {
			t.Errorf("the uncoded curve starts at %v", uncoded)
		}
	}
}

func TestAFigureHasThePapersPointsWhereThereAreAny(t *testing.T) {
	pointsByStyle := func(m int) map[plot.Style][]plot.Point {
		points := map[plot.Style][]plot.Point{}
		r := finish(t, Runner{}, newReport(t, Software, m, 3, rm.Options{}, Limits{Frames: 500}, 1e-4, 0.043))
		for _, series := range r.Figure().Series {
			points[series.Style] = series.Points
		}
		return points
	}
	known := pointsByStyle(6)
	paper, baseline := known[plot.Published], known[plot.Baseline]
	if len(paper) != 15 || paper[14] != (plot.Point{X: 0.043, Y: 0.294}) {
		t.Errorf("the paper's points are %v", paper)
	}
	// 1 - sum of C(64,w) p^w (1-p)^(64-w) for w up to 3
	if end := baseline[len(baseline)-1]; significant(end.Y, 3) != 0.296 {
		t.Errorf("the baseline ends at %v", end)
	}
	if len(known[plot.Measured]) != 2 || len(known[plot.UpperBound]) != 1 {
		t.Errorf("got %v and the bounds %v", known[plot.Measured], known[plot.UpperBound])
	}
	if other := pointsByStyle(5)[plot.Published]; other != nil {
		t.Errorf("the paper has no RM(5,3), but the figure has %v", other)
	}
}
