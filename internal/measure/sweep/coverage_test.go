package sweep

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
)

// A population holds the counts of many decoded frames, one by one. Runs that draw from it have
// exactly known rates, and the bursts of a real decoder.
type population struct {
	frames   []Counts
	n        int
	fer, ber float64
}

func newPopulation(t *testing.T, flags string, axis Axis, value float64) population {
	const size = 30_000
	r := sweepOf(flags, Limits{Frames: size}, axis, value)
	w, source := must(newWorkers(r.design, "", 1))[0], must(r.transmission(r.Points[0].Channel).Source(1))
	if _, err := w.count(t.Context(), span{source, 0, 1, size}, 0); err != nil {
		t.Fatal(err)
	}
	var decoded packed
	switch w := w.(type) {
	case *bitsWorker:
		decoded = w.packed
	case *valuesWorker:
		decoded = w.packed
	}
	p := population{n: r.N}
	for frame, outcome := range decoded.outcomes {
		wrong := uint64(decoded.distance(frame))
		p.frames = append(p.frames, Counts{
			Frames: 1, FrameErrors: min(wrong, 1), BitErrors: wrong, BitErrorSquares: wrong * wrong, Iterations: uint64(outcome.Iterations),
		})
		p.fer += float64(min(wrong, 1))
		p.ber += float64(wrong)
	}
	p.fer, p.ber = p.fer/size, p.ber/size/float64(r.N)
	return p
}

// A stoppingRule ends a run. Only the first sampled frames tell the spread of the bursts, if that is not 0.
type stoppingRule struct {
	name    string
	done    func(Counts) bool
	sampled uint64
}

func (p population) rules(errors uint64) []stoppingRule {
	frames := uint64(float64(errors) / p.fer)
	onErrors := func(c Counts) bool { return c.FrameErrors >= errors }
	var passes uint64
	for _, frame := range p.frames {
		passes += frame.Iterations
	}
	return []stoppingRule{
		{"errors", onErrors, 0},
		{"frames", func(c Counts) bool { return c.Frames >= frames }, 0},
		{"errors or frames", func(c Counts) bool { return onErrors(c) || c.Frames >= frames }, 0},
		// Time goes by passes, and failing frames take more of them.
		{"time", func(c Counts) bool { return c.Iterations >= passes*frames/uint64(len(p.frames)) }, 0},
		{"errors, on a device", onErrors, min(frames, max(frames/10, 100))},
	}
}

func (p population) run(random *rand.Rand, rule stoppingRule) Rates {
	var c Counts
	var sample Bursts
	for !rule.done(c) {
		if c.add(p.frames[random.IntN(len(p.frames))]); rule.sampled == 0 || c.Frames <= rule.sampled {
			sample = Bursts{c.FrameErrors, c.BitErrors, c.BitErrorSquares}
		}
	}
	return c.rates(p.n, sample)
}

// A record judges the intervals of many runs.
type record struct {
	rates, widths   []float64
	tooLow, tooHigh float64
}

func (r *record) add(truth float64, low, rate, high *float64) {
	r.rates, r.widths = append(r.rates, *rate), append(r.widths, *high-*low)
	if *high < truth {
		r.tooLow++
	} else if *low > truth {
		r.tooHigh++
	}
}

// wantCoverage allows for three deviations of chance above the claimed share of misses.
func (r *record) wantCoverage(t *testing.T, name string) {
	t.Helper()
	runs := float64(len(r.rates))
	if r.tooLow+r.tooHigh > 2*tail*runs+3*math.Sqrt(2*tail*(1-2*tail)*runs) {
		t.Errorf("%s: of %g intervals, %g are too low and %g too high", name, runs, r.tooLow, r.tooHigh)
	}
}

// excess is the mean width over that of the range which holds 95% of a normal rate.
func (r *record) excess() float64 {
	return stat.Mean(r.widths, nil) / (2 * z * stat.StdDev(r.rates, nil))
}

func TestIntervalsCoverAndAreNoWiderThanNeeded(t *testing.T) {
	testenv.Slow(t)
	const runs, widest = 600, 1.35
	for _, c := range []struct {
		flags string
		axis  Axis
		value float64
	}{
		{"-m 5 -r 2 --tie first", P, 0.035},
		{"-m 5 -r 2", P, 0.12},
		{"-m 5 -r 2", P, 0.25},
		{"-m 5 -r 2", P, 0.5},
		{"-m 6 -r 3", Weight, 7}, // All fail, and a few of them with twice the wrong bits.
		{"-m 5 -r 2 --design soft", EbN0, 2.5},
		{"-m 5 -r 2 --design soft", EbN0, -1},
		{"-m 5 -r 2 --design soft", EbN0, -10},
	} {
		p, random := newPopulation(t, c.flags, c.axis, c.value), rand.New(rand.NewPCG(1, 2))
		for _, errors := range []uint64{3, 25, 100} {
			for _, rule := range p.rules(errors) {
				var frames, bits record
				for range runs {
					r := p.run(random, rule)
					frames.add(p.fer, r.FERLow, r.FER, r.FERHigh)
					bits.add(p.ber, r.BERLow, r.BER, r.BERHigh)
				}
				name := fmt.Sprintf("%s at %v (FER %.3g), about %d errors, stopping on %s", c.flags, c.value, p.fer, errors, rule.name)
				t.Logf("%s: misses %g+%g and %g+%g, widths %.2f and %.2f", name,
					frames.tooLow, frames.tooHigh, bits.tooLow, bits.tooHigh, frames.excess(), bits.excess())
				frames.wantCoverage(t, name+", FER")
				bits.wantCoverage(t, name+", BER")
				// With few failures, or few successes, no interval that covers is as narrow as the normal one.
				if errors == 100 && (bits.excess() > widest || p.fer < 0.96 && frames.excess() > widest) {
					t.Errorf("%s: the intervals are %.2f and %.2f times as wide as needed", name, frames.excess(), bits.excess())
				}
			}
		}
	}
}

// At p = 0.5 the output says nothing of the codeword, so half of its bits are wrong.
func TestWholeSweepsCoverTheBitErrorRateOfPureNoise(t *testing.T) {
	for _, limits := range []Limits{{Errors: 100}, {Frames: 2000}} {
		var bits record
		for seed := range uint64(200) {
			r := sweepOf("-m 5 -r 2", limits, P, 0.5)
			r.Seed = seed
			point := finish(t, Runner{Threads: 1}, r).Points[0]
			bits.add(0.5, point.BERLow, point.BER, point.BERHigh)
		}
		if bits.wantCoverage(t, fmt.Sprint(limits)); bits.excess() > 1.4 {
			t.Errorf("%v: the intervals are %.2f times as wide as needed", limits, bits.excess())
		}
	}
}
