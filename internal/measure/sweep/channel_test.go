package sweep

import (
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/internal/wire"
)

// onDevice returns a sweep that has yet to meet its device.
func onDevice(flags string, axis Axis, value float64) *Report {
	r := sweepOf(flags, Limits{Frames: 10}, axis, value)
	r.Method = Device
	return r
}

// docs/sweep.md gives the limits of the default codes.
func TestADeviceMakesEveryChannelUpToItsLimit(t *testing.T) {
	for flags, tenths := range map[string]int{
		"": 123, "-m 7": 135, ensembleFlags63: 96, ensembleFlags73: 94, subcode36: 92, subcode57: 93, softFlags63: 96, softFlags73: 94,
		"--design soft -m 5 -r 4": 99, ensembleFlags63 + " --llr-bits 8": 88,
	} {
		for below := tenths; below > 0; below -= 1 + (tenths-below)/4 {
			if err := onDevice(flags, EbN0, float64(below)/10).checkChannels(); err != nil {
				t.Errorf("%q: %v", flags, err)
			}
		}
		for _, ebn0 := range []float64{float64(tenths+1) / 10, 20, traffic.MaxEbN0} {
			wantUsageError(t, onDevice(flags, EbN0, ebn0).checkChannels(), "the device cannot make Eb/N0")
		}
		for _, r := range []*Report{
			onDevice(flags+fading, EbN0, 30), onDevice(flags+fading, EbN0, traffic.MaxEbN0), onDevice(flags, EbN0, traffic.MinEbN0),
			onDevice(flags, P, 0), onDevice(flags, P, 5e-6), onDevice(flags, P, 1),
		} {
			if err := r.checkChannels(); err != nil {
				t.Errorf("%q: %v", flags, err)
			}
		}
	}
	// This p is 17.48 steps of the table, and an error takes eight wrong bits.
	wantUsageError(t, onDevice(softFlags73, P, 1.042e-6).checkChannels(), "about 0.8 times the true error rate")
}

// On a code of distance 2 the chance that decides is a short sum, which this test adds up by itself.
func TestAChannelIsRefusedJustWhereRoundingMovesTheRateByATenth(t *testing.T) {
	pairError := func(values []float64) (chance float64) {
		for i, first := range values {
			for j, second := range values {
				if i+j <= len(values) {
					chance += first * second
				}
			}
		}
		return chance
	}
	outcomes := map[bool]int{}
	for _, llrBits := range []string{"3", "5", "8"} {
		for ebn0 := 8.0; ebn0 < 14; ebn0 += 0.25 {
			r := onDevice("--design soft -m 5 -r 4 --llr-bits "+llrBits, EbN0, ebn0)
			exact := r.transmission(r.Points[0].Channel).ValueProbabilities()
			ratio := pairError(must(wire.NewAliasTable(exact, r.design.LLRBits)).Probabilities()) / pairError(exact)
			refused := r.checkChannels() != nil
			if outcomes[refused]++; refused != (math.Abs(ratio-1) > 0.1) {
				t.Errorf("%s bits at %g dB: the ratio is %g, and refused is %v", llrBits, ebn0, ratio, refused)
			}
		}
	}
	if outcomes[true] < 10 || outcomes[false] < 10 {
		t.Errorf("the cases are one-sided: %v", outcomes)
	}
}

// A release wrote this file, with a point at 6 dB and one at 11.5.
func TestASavedSweepOfACoarseChannelIsDeliveredWithAWarning(t *testing.T) {
	path, dir := filepath.Join("testdata", "coarse-channel.json"), t.TempDir()
	var out, notes strings.Builder
	merged := Destination{Format: JSON, Plot: filepath.Join(dir, "merged.svg")}
	if err := merged.Merge([]string{path}, &out, &notes); err != nil || !strings.Contains(out.String(), `"fer": 0,`) {
		t.Fatalf("got %v and\n%s", err, &out)
	}
	if strings.Count(notes.String(), "do not rely") != 1 || !strings.Contains(notes.String(), "Eb/N0 = 11.5 dB") {
		t.Errorf("the notes are %q", &notes)
	}
	if figure, _, err := (Comparison{Paths: []string{path}}).Figure(); err != nil || !strings.Contains(figure.Series[0].Label, "TOO COARSE") {
		t.Errorf("got %v and %+v", err, figure)
	}
	saved := must(Load(path))
	if err := saved.checkChannels(); err != nil {
		t.Errorf("with nothing left to count: %v", err)
	}
	saved.Limits.Frames, saved.Points[1].Stop = 2000, ""
	wantUsageError(t, saved.checkChannels(), "11.5 dB")
}

func TestAHardSweepOnAFadingChannelHasTheExactRate(t *testing.T) {
	// At rate 1/2 and 10 dB a sign is wrong with probability (1 - sqrt(5/6))/2.
	exact := finish(t, Runner{}, newExactSweep("-m 5 -r 2", P, (1-math.Sqrt(5.0/6))/2)).Points[0]
	byEbN0 := finish(t, Runner{}, newExactSweep("-m 5 -r 2"+fading, EbN0, 10)).Points[0]
	simulated := finish(t, Runner{}, sweepOf("-m 5 -r 2"+fading, Limits{Errors: 5000}, EbN0, 10)).Points[0]
	if math.Abs(*byEbN0.FER / *exact.FER - 1) > 1e-9 || math.Abs(*simulated.FER-*exact.FER) > *simulated.FERHigh-*simulated.FERLow {
		t.Errorf("the rates are %g exact and %g simulated, want %g", *byEbN0.FER, *simulated.FER, *exact.FER)
	}
}

func newExactSweep(flags string, axis Axis, value float64) *Report {
	r := sweepOf(flags, Limits{Frames: 1}, axis, value)
	r.Method = Exact
	return must(NewReport(r.Settings, Limits{}, []Channel{axis.At(value)}))
}
