package wire

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/rmfpga/rmfpga/rm"
)

// The tests are seeded, so they cannot flake; a sound generator passes each at 1 - 6e-7.
const maxSigmas = 5

func newGenerator(t *testing.T, m, r int, seed uint64, p float64) *Generator {
	t.Helper()
	code, err := rm.NewCode(m, r)
	if err != nil {
		t.Fatal(err)
	}
	g, err := NewGenerator(code, seed, p)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func nextFlips(g *Generator) uint64 {
	sent, received := g.Next()
	return sent[0] ^ received[0]
}

func checkCount(t *testing.T, what string, count, trials int, p float64) {
	t.Helper()
	mean := float64(trials) * p
	if math.Abs(float64(count)-mean) > maxSigmas*math.Sqrt(mean*(1-p))+1 {
		t.Errorf("%s: %d in %d, want about %.1f", what, count, trials, mean)
	}
}

func TestThresholdIsWithinItsStatedError(t *testing.T) {
	for p := minP; p <= 1; p *= 1.001 {
		threshold, err := Threshold(p)
		if err != nil || math.Abs(Rate(threshold)/p-1) > 0.008 {
			t.Fatalf("p = %g gave the rate %g, %v", p, Rate(threshold), err)
		}
	}
}

func TestFlipsComeAtTheirRateDownToOneInAMillion(t *testing.T) {
	for _, p := range []float64{1e-6, 1e-5, 1e-4, 0.00675, 0.3, 0.5, 0.9} {
		g := newGenerator(t, 6, 1, 1, p)
		frames, flips := max(20_000, int(250/p/64)), 0
		for range frames {
			flips += bits.OnesCount64(g.partial[stages-1][0])
			g.step()
		}
		checkCount(t, fmt.Sprint("flips at p = ", p), flips, 64*frames, Rate(g.threshold))
	}
}

func TestBitsAndFramesAreIndependent(t *testing.T) {
	const n, frames, lags = 64, 300_000, 32
	for _, p := range []float64{0.00675, 0.05} {
		g := newGenerator(t, 6, 3, 2, p)
		var weights [n + 1]int
		var byCoordinate, sentOnes [n]int
		var within, withMessage int
		var shifted [lags + 1][n]int // pairs of flips by their distance in frames and coordinates
		var heavyPairs [lags + 1]int
		var history [lags + 1]uint64
		for range frames {
			sent, received := g.Next()
			flips := sent[0] ^ received[0]
			copy(history[1:], history[:])
			history[0] = flips
			weights[bits.OnesCount64(flips)]++
			withMessage += bits.OnesCount64(flips & sent[0])
			within += bits.OnesCount64(flips)
			for z := range n {
				sentOnes[z] += int(sent[0] >> z & 1)
			}
			for rest := flips; rest != 0; rest &= rest - 1 {
				z := bits.TrailingZeros64(rest)
				byCoordinate[z]++
				for lag, earlier := range history {
					for ; earlier != 0; earlier &= earlier - 1 {
						shifted[lag][(z-bits.TrailingZeros64(earlier))&(n-1)]++
					}
				}
			}
			for lag, earlier := range history {
				if bits.OnesCount64(flips) >= 3 && bits.OnesCount64(earlier) >= 3 {
					heavyPairs[lag]++
				}
			}
		}

		p = Rate(g.threshold)
		binomial := distuv.Binomial{N: n, P: p}
		for w, count := range weights {
			checkCount(t, fmt.Sprint("frames of weight ", w), count, frames, binomial.Prob(float64(w)))
		}
		checkCount(t, "flips of a one", withMessage, within, 0.5)
		for z := range n {
			checkCount(t, fmt.Sprint("flips of coordinate ", z), byCoordinate[z], frames, p)
			checkCount(t, fmt.Sprint("ones in coordinate ", z), sentOnes[z], frames, 0.5)
		}
		// Pairs are held to the rate seen, which removes the spread that they all share.
		rate, heavy := float64(within)/(n*frames), float64(heavyPairs[0])/frames
		for lag := range shifted {
			for shift, count := range shifted[lag] {
				if lag > 0 || (shift > 0 && shift < n/2) {
					checkCount(t, fmt.Sprintf("flips %d frames and %d coordinates apart", lag, shift), count, n*frames, rate*rate)
				}
			}
			if lag > 0 {
				checkCount(t, fmt.Sprintf("heavy frames %d apart", lag), heavyPairs[lag], frames, heavy*heavy)
			}
		}
	}
}

func TestNearSeedsGiveUnrelatedRunsFromTheFirstFrame(t *testing.T) {
	const seeds, p = 3000, 0.25
	var flips, shared int
	var previous uint64
	for seed := range uint64(seeds) {
		first := nextFlips(newGenerator(t, 6, 3, seed, p))
		flips += bits.OnesCount64(first)
		shared += bits.OnesCount64(first & previous)
		previous = first
	}
	checkCount(t, "flips in first frames", flips, 64*seeds, p)
	checkCount(t, "flips shared with the seed before", shared, flips, p)
}

func TestSignatureSeesEveryBitAndTheOrder(t *testing.T) {
	code, _ := rm.NewCode(7, 3)
	g := newGenerator(t, 7, 3, 1, 0)
	var results [3]rm.Result
	for i := range results {
		word, _ := g.Next()
		message, _ := code.Message(word)
		results[i] = rm.Result{Word: word, Message: message, Codeword: true, Iterations: 1}
	}
	sign := func(results ...rm.Result) uint64 {
		var tally Tally
		for _, r := range results {
			tally.Add(NewFake(code).layout, r.Word, r)
		}
		return tally.Signature
	}
	a, b, c := results[0], results[1], results[2]
	others := []uint64{sign(b, a, c), sign(a, c, b), sign(a, b), sign(a, b, b, c)}
	for _, word := range []rm.Word{b.Word, b.Message} {
		for z := range 64 * len(word) {
			word.Flip(z)
			others = append(others, sign(a, b, c))
			word.Flip(z)
		}
	}
	others = append(others,
		sign(a, rm.Result{Word: b.Word, Message: b.Message, Iterations: 1}, c),
		sign(a, rm.Result{Word: b.Word, Message: b.Message, Codeword: true, Iterations: 2}, c))
	for i, other := range others {
		if other == sign(a, b, c) {
			t.Errorf("change %d leaves the signature as it was", i)
		}
	}
}

func TestExpectReportsProgressAndStops(t *testing.T) {
	code, _ := rm.NewCode(4, 2)
	golden, _ := rm.NewDecoder(code, rm.Options{})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var done uint64
	tally, err := Expect(ctx, golden, 1, 0.1, math.MaxUint64, func(frames uint64) { done = frames; cancel() })
	if !errors.Is(err, context.Canceled) || done == 0 || tally.Frames != done {
		t.Errorf("got %+v and %v after %d frames", tally, err, done)
	}
	if _, err := Expect(t.Context(), NewFake(must(rm.NewCode(9, 1))).golden, 1, 0.1, 1, nil); err == nil {
		t.Error("a code too long for any device was accepted")
	}
}
