package traffic

import (
	"math"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/rm"
)

// pairError is the chance that count values add up to 0 or less, by plain convolution.
func pairError(values []float64, count int) (chance float64) {
	sums := []float64{1}
	for range count {
		next := make([]float64, len(sums)+len(values)-1)
		for i, sum := range sums {
			for j, value := range values {
				next[i+j] += sum * value
			}
		}
		sums = next
	}
	for _, probability := range sums[:count*len(values)/2+1] {
		chance += probability
	}
	return chance
}

func TestThePairErrorIsThatOfPlainConvolution(t *testing.T) {
	for _, llrBits := range []int{3, 5, 8} {
		for _, channel := range []Channel{AWGN(-30), AWGN(3), AWGN(12), Rayleigh(5), Rayleigh(50), BSC(1e-5), BSC(0.9)} {
			for _, count := range []int{2, 16} {
				values := channel.For(rm.Design{M: 6, R: 3, LLRBits: llrBits}).ValueProbabilities()
				if got, want := math.Exp(logPairError(0, values, count)), pairError(values, count); !(math.Abs(got/want-1) < 1e-6) {
					t.Errorf("%d values of %d bits at %v: got %g, want %g", count, llrBits, channel, got, want)
				}
			}
		}
	}
	// Half of 512 bits are wrong with a chance of about C(512, 256) p^256, which no float64 holds.
	whole, _ := math.Lgamma(513)
	half, _ := math.Lgamma(257)
	if got, want := logPairError(1e-6, nil, 512), whole-2*half+256*math.Log(1e-6); math.Abs(got-want) > 1e-2 {
		t.Errorf("the logarithm is %g, want %g", got, want)
	}
}

// drawn returns the probabilities with which a Source really draws its values.
func drawn(source *Source, size int) []float64 {
	lowest, thresholds := source.noise.lowest, source.noise.thresholds
	probabilities, from := make([]float64, size), uint64(0)
	for i, threshold := range thresholds {
		probabilities[size/2+lowest+i], from = math.Ldexp(float64(threshold-from), -64), threshold
	}
	probabilities[size/2+lowest+len(thresholds)] = math.Ldexp(float64(math.MaxUint64-from), -64)
	return probabilities
}

// No sweep counts over 2^53 frames, so it could not tell two channels apart whose errors are both rarer than unseen.
func TestSoftwareMakesEveryChannelOnWhichARunCouldSeeAnError(t *testing.T) {
	testenv.Slow(t)
	const unseen = 1e-30
	for _, size := range [][2]int{{2, 1}, {5, 4}, {6, 4}, {6, 3}, {7, 3}, {7, 2}} {
		for _, llrBits := range []int{3, 5, 8} {
			for ebn0 := -30.0; ebn0 <= MaxEbN0; ebn0 += max(1, math.Abs(ebn0-15)/2) {
				for _, channel := range []Channel{AWGN(ebn0), Rayleigh(ebn0)} {
					transmission := channel.For(rm.Design{M: size[0], R: size[1], LLRBits: llrBits})
					values, count := transmission.ValueProbabilities(), transmission.code.Distance()
					exact := math.Exp(logPairError(0, values, count))
					made := math.Exp(logPairError(0, drawn(must(transmission.Source(1)), len(values)), count))
					if !(math.Abs(made/exact-1) <= tolerance || max(made, exact) < unseen) {
						t.Errorf("RM%v in %d bits at %v: the chance is %g, and should be %g", size, llrBits, channel, made, exact)
					}
				}
			}
		}
	}
}

func TestSoftwareMakesEachNumberOfWrongBitsToWithin64Bits(t *testing.T) {
	for _, channel := range []Channel{BSC(1e-12), BSC(1e-5), BSC(0.3), AWGN(14), Rayleigh(40)} {
		transmission := channel.For(rm.Design{M: 7, R: 3})
		source := must(transmission.Source(1))
		for i, threshold := range source.thresholds {
			if made, exact := math.Ldexp(float64(threshold), -64), transmission.Exceeds(source.fewest+i); math.Abs(made-exact) > 0x1p-64 {
				t.Errorf("%v: over %d errors have the chance %g, want %g", channel, source.fewest+i, made, exact)
			}
		}
	}
}

func TestWordsPassTheChecksAndEbN0CountsTheMessageThatIsLeft(t *testing.T) {
	for _, settings := range []rm.Settings{{"m": "5", "r": "2", "checks": "1"}, {"m": "7", "checks": "2"}} {
		settings["design"] = rm.Ensemble
		d := must(rm.NewDesign(settings))
		source, frames, seen := must(BSC(0).For(d).Source(1)), make([]rm.Frame, 40), map[uint64]bool{}
		for i := range frames {
			sent, received := source.NextFrame()
			frames[i], seen[sent[0]] = received, true
		}
		for _, result := range must(must(d.Golden(1)).DecodeFrames(frames)) {
			if !result.Codeword || result.Cost != 0 || len(seen) < 35 {
				t.Fatalf("%v: one of %d different words gives %+v", settings, len(seen), result)
			}
		}
		rate := float64(d.Code().K()-d.Checks*d.M) / float64(d.Code().N())
		if got, _ := AWGN(0).For(d).Crossover(); math.Abs(got-math.Erfc(math.Sqrt(rate))/2) > 1e-12 {
			t.Errorf("%v: the crossover at 0 dB is %g", settings, got)
		}
	}
}
