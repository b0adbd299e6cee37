package traffic

import (
	"fmt"
	"hash/fnv"
	"math"
	"slices"
	"testing"

	"github.com/rmfpga/rmfpga/rm"
)

// designOf is as much of a design as a channel needs.
func designOf(code rm.Code, llrBits int) rm.Design {
	return rm.Design{M: code.M(), R: code.R(), LLRBits: llrBits}
}

// specified works out the channel of the manual with the standard library's functions.
func specified(code rm.Code, ebn0 float64, llrBits int) (crossover float64, probabilities []float64) {
	sigma := math.Sqrt(float64(code.N()) / (2 * float64(code.K()) * math.Pow(10, ebn0/10)))
	mean := sigma*math.Sqrt(2/math.Pi)*math.Exp(-1/(2*sigma*sigma)) + math.Erf(1/(sigma*math.Sqrt2))
	gain, top := math.Pow(2, float64(llrBits-2))/mean, math.Pow(2, float64(llrBits-1))-1
	below := func(x float64) float64 { return math.Erfc((1-x/gain)/sigma/math.Sqrt2) / 2 }
	probabilities = []float64{0, below(0.5 - top)}
	for x := 1 - top; x < top; x++ {
		probabilities = append(probabilities, below(x+0.5)-below(x-0.5))
	}
	return below(0), append(probabilities, 1-below(top-0.5))
}

func TestTheGaussianChannelHasTheSpecifiedProbabilities(t *testing.T) {
	near := func(got, want float64) bool { return math.Abs(got-want) <= 1e-10*want+1e-15 }
	for _, code := range []rm.Code{must(rm.NewCode(6, 3)), must(rm.NewCode(10, 1)), must(rm.NewCode(2, 1))} {
		for _, ebn0 := range []float64{MinEbN0, -3, 0, 2.5, 4, 9, 14, MaxEbN0} {
			for llrBits := 3; llrBits <= 8; llrBits++ {
				crossover, want := specified(code, ebn0, llrBits)
				if got := AWGN(ebn0).For(designOf(code, llrBits)).ValueProbabilities(); !slices.EqualFunc(got, want, near) {
					t.Errorf("%v at %g dB in %d bits: got %g, want %g", code, ebn0, llrBits, got, want)
				}
				if got, _ := AWGN(ebn0).For(designOf(code, 0)).Crossover(); math.Abs(got-crossover) > 1e-10*crossover {
					t.Errorf("%v at %g dB: the crossover is %g, want %g", code, ebn0, got, crossover)
				}
			}
		}
	}
}

// The share of all 2^64 random numbers that gives a value is its probability, however rare it is.
func TestTheTableHoldsEachProbability(t *testing.T) {
	probabilities := AWGN(7).For(designOf(must(rm.NewCode(6, 3)), 5)).ValueProbabilities()
	table, before := newValueTable(probabilities), uint64(0)
	for i, threshold := range table.thresholds {
		share, value := math.Ldexp(float64(threshold-before), -64), byte(bias+i-15)
		if math.Abs(share/probabilities[i+1]-1) > 1e-6 || table.at(before) != value || table.at(threshold-1) != value {
			t.Errorf("value %d has a share of %g, want %g", i-15, share, probabilities[i+1])
		}
		before = threshold
	}
}

func TestValuesComeAsOftenAsTheyShould(t *testing.T) {
	const draws = 1 << 21
	for _, c := range []struct {
		m, llrBits int
		channel    Channel
	}{{6, 5, AWGN(4)}, {7, 8, AWGN(9)}, {2, 3, AWGN(0)}, {6, 5, Rayleigh(8)}, {3, 3, Rayleigh(0)}, {6, 5, BSC(0.03)}, {2, 8, BSC(0.2)}} {
		code := must(rm.NewCode(c.m, c.m/2))
		n, limbs, zero := code.N(), len(rm.NewWord(code.N())), 1<<(c.llrBits-1)
		sent, values := make(rm.Word, draws/n*limbs), make([]int8, draws)
		must(c.channel.For(designOf(code, c.llrBits)).Source(1)).FillValues(sent, values, 0, 1)
		counts, ones, wrongPairs := make([]int, 2*zero), 0, make([]int, min(n, 9))
		for at := range values {
			if sent[at/n*limbs:].Bit(at % n) {
				values[at] = -values[at]
				ones++
			}
			counts[zero+int(values[at])]++
		}
		probabilities, wrong := c.channel.For(designOf(code, c.llrBits)).ValueProbabilities(), 0.0
		for i, probability := range probabilities {
			wantNear(t, fmt.Sprintf("%v: value %d", c.channel, i-zero), counts[i], draws, probability)
			if i < zero {
				wrong += probability
			}
		}
		wantNear(t, "ones sent", ones, draws, 0.5)
		// Neighbours share a random number.
		for gap := 1; gap < len(wrongPairs); gap++ {
			for at := gap; at < draws; at++ {
				if values[at] < 0 && values[at-gap] < 0 {
					wrongPairs[gap]++
				}
			}
			wantNear(t, fmt.Sprintf("%v: two wrong signs %d apart", c.channel, gap), wrongPairs[gap], draws, wrong*wrong)
		}
	}
}

func TestBothKindsOfSourceFlipTheSameBits(t *testing.T) {
	for _, m := range []int{2, 6, 8} {
		code := must(rm.NewCode(m, 1))
		crossover, _ := AWGN(1).For(designOf(code, 0)).Crossover()
		for _, pair := range [][2]*Source{
			{must(BSC(0.1).For(designOf(code, 0)).Source(3)), must(BSC(0.1).For(designOf(code, 6)).Source(3))},
			{must(Weight(2).For(designOf(code, 0)).Source(3)), must(Weight(2).For(designOf(code, 6)).Source(3))},
			{must(AWGN(1).For(designOf(code, 0)).Source(3)), must(BSC(crossover).For(designOf(code, 6)).Source(3))},
		} {
			for range 50 {
				sent, hard := pair[0].NextFrame()
				if alsoSent, soft := pair[1].NextFrame(); !sent.Equal(alsoSent) || !slices.Equal(soft.Values, hard.Soft(code, 6)) {
					t.Fatalf("%v: the bits are %x, and the values %d", code, hard.Bits, soft.Values)
				}
			}
		}
	}
}

// Saved sweeps are resumed and merged on other machines, so not even a last bit may differ.
func TestTheSequenceOfValuesIsFixed(t *testing.T) {
	code, hash := must(rm.NewCode(7, 3)), fnv.New64a()
	source := must(AWGN(3).For(designOf(code, 5)).Source(1))
	sent, values := make([]uint64, 2*100), make([]int8, 128*100)
	source.FillValues(sent, values, 3, 7)
	crossover, _ := AWGN(3).For(designOf(code, 0)).Crossover()
	_, _ = fmt.Fprint(hash, crossover, AWGN(3).For(designOf(code, 5)).ValueProbabilities(), sent, values)
	if got := hash.Sum64(); got != 0x72881c779c61f461 {
		t.Errorf("the hash is %#x", got)
	}
	for frame := range 700 {
		word, received := source.NextFrame()
		if !code.IsCodeword(word) || frame%7 == 3 && !slices.Equal(received.Values, values[frame/7*128:][:128]) {
			t.Fatalf("frame %d is %x, received as %d", frame, word, received.Values)
		}
	}
}

func BenchmarkFillValues(b *testing.B) {
	const frames = 4096
	for _, m := range []int{6, 7} {
		code := must(rm.NewCode(m, 3))
		source := must(AWGN(4).For(designOf(code, 5)).Source(1))
		sent, values := make([]uint64, frames*code.N()/64), make([]int8, frames*code.N())
		b.Run(code.String(), func(b *testing.B) {
			first := uint64(0)
			for ; b.Loop(); first += frames {
				source.FillValues(sent, values, first, 1)
			}
			b.ReportMetric(float64(first)/b.Elapsed().Seconds(), "frames/s")
		})
	}
}
