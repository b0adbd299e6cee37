package sweep

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/rmfpga/rmfpga/rm"
)

// FuzzSweepFile holds every file that is accepted to what resuming, merging and drawing rely on.
func FuzzSweepFile(f *testing.F) {
	for _, path := range must(filepath.Glob(filepath.Join("testdata", "*.json"))) {
		f.Add(must(os.ReadFile(path)))
	}
	shard := newReport(f, Software, 4, 2, rm.Options{Algorithm: rm.RPA}, Limits{Errors: 9, Frames: 500}, 0, 0.1)
	shard.Shard = Shard{Index: 2, Count: 3}
	byWeight := must(NewReport(shard.Settings, Limits{Frames: 90}, []Channel{{Weight: new(2)}}))
	for _, r := range []*Report{shard, byWeight, sweepOf("-m 4 -r 2 --design soft", Limits{Errors: 9}, EbN0, 1), newReport(f, Exact, 4, 2, rm.Options{}, Limits{}, 0.1)} {
		f.Add([]byte(printed(finish(f, Runner{}, r), JSON)))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		r, err := parse(text)
		if err != nil {
			return
		}
		for _, p := range r.Points {
			wantInterval(t, p.FERLow, p.FER, p.FERHigh)
			wantInterval(t, p.LostLow, p.LostRate, p.LostHigh)
			wantInterval(t, p.BERLow, p.BER, p.BERHigh)
		}
		printed(r, Table)
		printed(r, CSV)
		r.Figure()
		r.Flags()
		again, err := parse([]byte(printed(r, JSON)))
		if err != nil {
			t.Fatalf("saved again, it %v", err)
		}
		wantSameReport(t, "saving again", again, r)
		if err := again.absorb(r); err != nil {
			t.Errorf("it differs from itself: %v", err)
		}
	})
}

func wantInterval(t *testing.T, low, rate, high *float64) {
	t.Helper()
	const rounding = 1 + 1e-5
	if rate == nil {
		return
	}
	if ordered := 0 <= *low && *low <= *rate*rounding && *rate <= *high*rounding && *high <= 1; !ordered {
		t.Errorf("the rate %g has the interval %g to %g", *rate, *low, *high)
	}
}
