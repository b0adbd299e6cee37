package traffic

import (
	"math"
	"slices"
	"testing"

	"github.com/rmfpga/rmfpga/rm"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// wantNear allows five standard deviations of a binomial count.
func wantNear(t *testing.T, what string, count, trials int, p float64) {
	t.Helper()
	mean := float64(trials) * p
	if math.Abs(float64(count)-mean) > 5*math.Sqrt(mean*(1-p))+1 {
		t.Errorf("%s: %d in %d, want about %.1f", what, count, trials, mean)
	}
}

func bitSource(code rm.Code, channel Channel, seed uint64) (*Source, error) {
	return channel.For(designOf(code, 0)).Source(seed)
}

func TestBSCFlipsBitsIndependently(t *testing.T) {
	const frames = 20_000
	for _, m := range []int{3, 6, 7} {
		for _, p := range []float64{0, 0.01, 0.5, 0.9, 1} {
			code := must(rm.NewCode(m, 2))
			source, n := must(bitSource(code, BSC(p), 1)), code.N()
			flips, ones, weights, bothEnds := make([]int, n), make([]int, n), make([]int, n+1), 0
			for range frames {
				sent, received := source.Next()
				if !code.IsCodeword(sent) {
					t.Fatalf("%v: sent %x, which is no codeword", code, sent)
				}
				errors := sent.Xor(received)
				weights[errors.Weight()]++
				for z := range n {
					flips[z] += int(errors[z/64] >> (z % 64) & 1)
					ones[z] += int(sent[z/64] >> (z % 64) & 1)
				}
				if errors.Bit(0) && errors.Bit(n-1) {
					bothEnds++
				}
			}
			for z := range n {
				wantNear(t, "flips of one bit", flips[z], frames, p)
				wantNear(t, "ones sent in one bit", ones[z], frames, 0.5)
			}
			for weight, probability := range BSC(p).For(designOf(code, 0)).WeightProbabilities() {
				wantNear(t, "frames of one weight", weights[weight], frames, probability)
			}
			wantNear(t, "flips of two bits together", bothEnds, frames, p*p)
		}
	}
}

func TestFixedWeightMakesEveryPatternEquallyOften(t *testing.T) {
	const frames, patterns = 56_000, 56
	source, seen := must(bitSource(must(rm.NewCode(3, 1)), Weight(3), 1)), map[uint64]int{}
	for range frames {
		sent, received := source.Next()
		seen[sent[0]^received[0]]++
	}
	for pattern, count := range seen {
		if (rm.Word{pattern}).Weight() != 3 {
			t.Errorf("pattern %08b", pattern)
		}
		wantNear(t, "one pattern", count, frames, 1.0/patterns)
	}
	for _, weight := range []int{0, 1, 500, 1024} {
		sent, received := must(bitSource(must(rm.NewCode(10, 2)), Weight(weight), 1)).Next()
		if got := sent.Xor(received).Weight(); got != weight {
			t.Errorf("%d errors, want %d", got, weight)
		}
	}
}

func TestAFrameDependsOnlyOnItsNumber(t *testing.T) {
	source := must(bitSource(must(rm.NewCode(7, 3)), BSC(0.05), 9))
	var want []uint64
	for frame := range 30 {
		if _, received := source.Next(); frame%7 == 3 {
			want = append(want, received...)
		}
	}
	sent, got := make([]uint64, len(want)), make([]uint64, len(want))
	if source.Fill(sent, got, 3, 7); !slices.Equal(got, want) {
		t.Errorf("every seventh frame is %x, want %x", got, want)
	}
}

// Saved sweeps are resumed and merged by later releases, so the frames of a seed may never change.
func TestTheSequenceIsFixed(t *testing.T) {
	for m, want := range map[int][]uint64{6: {0xf1a1ce52191dd6e0, 0x470c5f3eb4a53571}, 7: {0xf3a1ce521d1cd6e0, 0x1ef23b5b86adede6}} {
		sent, received := make([]uint64, len(want)), make([]uint64, len(want))
		must(bitSource(must(rm.NewCode(m, 3)), BSC(0.05), 1)).Fill(sent, received, 1_000_000, 1)
		if !slices.Equal(received, want) {
			t.Errorf("m = %d: got %#x", m, received)
		}
	}
}

func TestBadChannelsAreRefused(t *testing.T) {
	for _, channel := range []Channel{BSC(-0.1), BSC(1.1), BSC(math.NaN()), Weight(-1), Weight(17),
		AWGN(math.NaN()), AWGN(math.Inf(1)), AWGN(MinEbN0 - 1)} {
		if _, err := bitSource(must(rm.NewCode(4, 2)), channel, 1); err == nil {
			t.Errorf("%v was accepted", channel)
		}
	}
}

func TestExceedsKeepsTheDigitsOfSmallTails(t *testing.T) {
	const patternsOfFour = 635_376
	if got, want := BSC(1e-9).For(rm.Design{M: 6, R: 3}).Exceeds(3), patternsOfFour*1e-36; math.Abs(got/want-1) > 1e-6 {
		t.Errorf("got %g, want %g", got, want)
	}
}

func TestCosetsAreDistinct(t *testing.T) {
	for _, code := range []rm.Code{must(rm.NewCode(4, 2)), must(rm.NewCode(7, 5))} {
		count, limbs := 1<<(code.N()-code.K()), len(rm.NewWord(code.N()))
		all := make([]uint64, count*limbs)
		FillCosets(code, all, 0)
		for i := range count {
			word := Coset(code, uint64(i))
			if !word.Equal(all[i*limbs:][:limbs]) || code.IsCodeword(word) != (i == 0) {
				t.Fatalf("%v: coset %d is %x", code, i, word)
			}
			for j := range i {
				if code.IsCodeword(word.Xor(all[j*limbs:][:limbs])) {
					t.Fatalf("%v: %d and %d are the same coset", code, i, j)
				}
			}
		}
	}
}

func TestAFewFramesInAHundredFailAtDefaultP(t *testing.T) {
	const frames = 1000
	for m := 2; m <= 10; m++ {
		for r := 1; r < m; r++ {
			code := must(rm.NewCode(m, r))
			source := must(bitSource(code, BSC(DefaultP(code)), 1))
			if isSlow := m*r > 24 || m > 7 && r > 2 || m > 8 && r > 1; isSlow {
				continue
			}
			sent, received := make([]rm.Word, frames), make([]rm.Word, frames)
			for i := range sent {
				sent[i], received[i] = source.Next()
			}
			failed := 0
			for i, result := range must(must(rm.NewDecoder(code, rm.Options{})).DecodeBatch(received)) {
				if !result.Word.Equal(sent[i]) {
					failed++
				}
			}
			if failed < 15 || failed > 65 {
				t.Errorf("%v: %d of %d frames fail", code, failed, frames)
			}
		}
	}
}
