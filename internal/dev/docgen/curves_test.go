package main

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/measure/plot"
	"github.com/rmfpga/rmfpga/internal/measure/sweep"
)

func TestTheManualsErrorRatesAreThoseOfTheDataFile(t *testing.T) {
	all := must(loadCurves(testenv.Root("docs")))
	text := string(must(os.ReadFile(string(ensemblePage(testenv.Root("docs"))))))
	for name, table := range all.tables() {
		if !strings.Contains(text, table) {
			t.Errorf("the table %q should be\n%s", name, table)
		}
	}
	for _, plan := range curveList {
		if _, ok := all.needed(plan.flags); !ok && plan.channel == "" {
			t.Errorf("%s does not pass a rate of %g", plan.flags, neededRate)
		}
	}
	for _, picture := range []plot.Figure{all.designsPicture(), all.otherCodesPicture()} {
		for _, series := range picture.Series {
			if len(series.Points) < 4 {
				t.Errorf("%q has %d points", series.Label, len(series.Points))
			}
		}
		if err := picture.Write(filepath.Join(t.TempDir(), "picture.svg")); err != nil {
			t.Error(err)
		}
	}
}

// A seed fixes the counts, so a change to a decoder or to its defaults shows in the noisiest point of its curve.
func TestEachCurveOfTheDataFileStartsAsItWouldToday(t *testing.T) {
	testenv.Slow(t)
	all := must(loadCurves(testenv.Root("docs")))
	for i, want := range all {
		if i > 0 && all[i-1].Flags == want.Flags && all[i-1].EbN0 < want.EbN0 {
			continue
		}
		// A long point is held only to its mean passes, over its first frames.
		const mostFrames = 200_000
		got := must(measurePoint(t.Context(), want.Flags, want.Channel, want.EbN0, sweep.Limits{Frames: max(1, min(want.Frames, mostFrames))}))
		if got.Frames == want.Frames && (got.Lost != want.Lost || math.Abs(got.FER/want.FER-1) > 1e-3) ||
			math.Abs(got.MeanIterations-want.MeanIterations) > 0.02*want.MeanIterations {
			t.Errorf("got %+v, but the file has %+v: run make curves", got, want)
		}
	}
}

func TestCrossing(t *testing.T) {
	points := []plot.Point{{X: 1, Y: 1e-1}, {X: 2, Y: 1e-2}, {X: 3, Y: 1e-6}, {X: 4, Y: 0}}
	for rate, want := range map[float64]float64{1e-3: 2.25, 1e-1: 1, 0.5: 0, 1e-7: 0} {
		if got, ok := crossing(points, rate); ok != (want > 0) || math.Abs(got-want) > 1e-9 {
			t.Errorf("%g is passed at %g (%v), not %g", rate, got, ok, want)
		}
	}
}
