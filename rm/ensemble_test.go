package rm

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"sync"
	"testing"

	"github.com/rmfpga/rmfpga/internal/kernel/kerneltest"
)

func defaultEnsemble(m, r, checks int) Design {
	return must(NewDesign(Settings{"design": Ensemble, "m": fmt.Sprint(m), "r": fmt.Sprint(r), "checks": fmt.Sprint(checks)}))
}

func randomEnsemble(random *rand.Rand, code Code, mostPasses int) Design {
	d := Design{
		Name: Ensemble, M: code.m, R: code.r, LLRBits: 3 + random.IntN(6), Nmax: 1 + random.IntN(min(mostPasses, code.N()-1)),
		Accept: random.IntN(1 << random.IntN(9)), Agree: 1 + random.IntN(5), Checks: random.IntN(3), Reject: random.IntN(1 << random.IntN(9)),
	}
	for d.Check() != nil {
		d.Checks--
	}
	return d
}

// noisyFrames is noisyValues for a design. With checks, every other frame is moved to a word that passes.
func noisyFrames(random *rand.Rand, d Design, count int) []Frame {
	code, frames := d.Code(), make([]Frame, count)
	unchecked := must(defaultEnsemble(d.M, d.R, 0).Golden(1))
	for i, values := range noisyValues(random, code, d.LLRBits, count) {
		if d.Checks > 0 && i%2 == 0 {
			nearest := must(unchecked.DecodeFrames([]Frame{{Bits: Frame{Values: values}.Hard()}}))[0].Word
			values = addWord(values, nearest.Xor(d.Encode(randomWord(random, d.K(), 0.5))), 1<<(d.LLRBits-1)-1)
		}
		frames[i].Values = values
	}
	return frames
}

func TestEnsembleBatchDecoderMatchesThePlainOne(t *testing.T) {
	for i, code := range allCodes() {
		t.Run(code.String(), func(t *testing.T) {
			t.Parallel()
			random := rand.New(rand.NewPCG(21, uint64(i)))
			for range 12 - code.m {
				d := randomEnsemble(random, code, 2048/code.N())
				decodeEnsembleEveryWay(t, d, noisyFrames(random, d, min(8192/code.N(), 150)))
			}
		})
	}
}

// The interpreter also proves that the assembly stays within its slices.
func TestInterpretedEnsembleDecoders(t *testing.T) {
	random, sets := rand.New(rand.NewPCG(22, 22)), kerneltest.Interpreted(t, "../internal/kernel")
	for _, size := range [][2]int{{4, 1}, {4, 3}, {5, 2}, {6, 3}, {7, 3}, {8, 2}} {
		d := randomEnsemble(random, must(NewCode(size[0], size[1])), 3)
		decodeEnsembleEveryWay(t, d, noisyFrames(random, d, 70), sets...)
	}
}

// Frames at full scale give the largest scores, costs and totals that 16 bits must hold.
func TestEnsembleKernelsAtTheEndsOfTheirRanges(t *testing.T) {
	random := rand.New(rand.NewPCG(23, 23))
	for _, size := range [][3]int{{8, 1, 8}, {8, 4, 8}, {9, 1, 7}, {9, 1, 8}, {10, 1, 6}, {10, 9, 8}} {
		d := Design{Name: Ensemble, M: size[0], R: size[1], LLRBits: size[2], Nmax: 2, Agree: 2, Reject: 100}
		lowest := slices.Repeat(Values{-1 << (d.LLRBits - 1)}, d.Code().N())
		frames := []Frame{{Values: lowest}}
		for _, ones := range []float64{0.5, 0.9, 1} {
			frames = append(frames, Frame{Values: addWord(lowest, randomWord(random, len(lowest), ones), 1<<(d.LLRBits-1)-1)})
		}
		decodeEnsembleEveryWay(t, d, frames)
	}
}

func TestALongEnsembleBatchEqualsItsPieces(t *testing.T) {
	d := defaultEnsemble(7, 3, 1)
	d.Nmax = 3
	decoder, frames := must(d.Golden(1)), noisyFrames(rand.New(rand.NewPCG(24, 24)), d, 37)
	want := must(decoder.DecodeFrames(frames))
	var callers sync.WaitGroup
	for range 2 {
		callers.Go(func() {
			// The engine splits a batch of more than 2^20 values.
			if got := must(decoder.DecodeFrames(slices.Repeat(frames, 250))); !reflect.DeepEqual(got, slices.Repeat(want, 250)) {
				t.Error("the results differ")
			}
		})
	}
	callers.Wait()
}

func TestAFrameThatStopsAfterSomePassesHasTheResultOfThatNmax(t *testing.T) {
	for checks := range 2 {
		d := defaultEnsemble(6, 3, checks)
		frames, seen := noisyFrames(rand.New(rand.NewPCG(25, 25)), d, 100), map[int]bool{}
		for i, want := range must(must(d.Golden(1)).DecodeFrames(frames)) {
			// This decoder can hardly stop early, so it is the pass limit that ends its search.
			limited := d
			limited.Nmax, limited.Accept, limited.Agree, seen[want.Iterations] = want.Iterations, 0, maxAgree, true
			if got := must(must(NewEnsembleReference(limited)).Decode(frames[i].Values)); !reflect.DeepEqual(got, want) {
				t.Fatalf("frame %d: got %+v, want %+v", i, got, want)
			}
		}
		if len(seen) < 5 {
			t.Errorf("the frames stopped only after %v passes", seen)
		}
	}
}

func TestOneEnsemblePassIsMaximumLikelihoodAtTheLowestAndHighestOrder(t *testing.T) {
	for _, size := range [][2]int{{2, 1}, {3, 1}, {3, 2}, {5, 1}, {7, 1}} {
		d := defaultEnsemble(size[0], size[1], 0)
		frames := noisyFrames(rand.New(rand.NewPCG(26, 26)), d, 100)
		for i, result := range decodeEnsembleEveryWay(t, d, frames) {
			x, least := make([]int, d.Code().N()), result.Total
			for z, value := range frames[i].Values {
				x[z] = max(int(value), -15)
			}
			for message := range uint64(1) << d.K() {
				least = min(least, costOf(d.Encode(Word{message}), x))
			}
			if result.Iterations != 1 || result.Cost != least {
				t.Fatalf("%v, frame %v: got %+v, but a codeword costs %d", d.Code(), x, result, least)
			}
		}
	}
}

func TestAFrameOfZerosIsNeverTrusted(t *testing.T) {
	for checks := range 3 {
		result := decodeEnsembleEveryWay(t, defaultEnsemble(6, 3, checks), []Frame{{Values: make(Values, 64)}})[0]
		if result.Trusted || !result.Codeword || result.Word.Weight() != 0 {
			t.Errorf("with %d checks, got %+v", checks, result)
		}
	}
}

func TestTheWrongSignGivesATrustedComplement(t *testing.T) {
	d := defaultEnsemble(6, 3, 2)
	complement := d.Encode(Word{0x2345_6789}).Xor(Word{^uint64(0)})
	if result := must(must(d.Golden(1)).DecodeFrames([]Frame{{Bits: complement}}))[0]; !result.Trusted || !result.Word.Equal(complement) {
		t.Errorf("got %+v", result)
	}
}

func TestBadEnsembleDecodersAndFramesAreRefused(t *testing.T) {
	for text, settings := range map[string]Settings{
		"from 1 to 63":           {"nmax": "64"},
		"must be 0 for RM(6,1)":  {"r": "1", "checks": "1"},
		"must be 0 for RM(6,5)":  {"r": "5", "checks": "1"},
		"at most 1 for RM(4,2)":  {"m": "4", "r": "2", "checks": "2"},
		"checks is 3":            {"checks": "3"},
		"checks is -1":           {"checks": "-1"},
		"m is 70":                {"m": "70"},
		"the order r is -3, but": {"r": "-3"},
	} {
		settings["design"] = Ensemble
		_, err := NewDesign(settings)
		wantError(t, err, text)
	}
	_, err := NewEnsembleReference(must(NewDesign(Settings{"design": Soft})))
	wantError(t, err, "Design.Golden")
	d := defaultEnsemble(4, 2, 0)
	_, err = d.Golden(-1)
	wantError(t, err, "threads is -1")
	decoder, wide := must(d.Golden(1)).(*EnsembleDecoder), append(make(Values, 15), 16)
	_, err = must(NewEnsembleReference(d)).Decode(wide)
	wantError(t, err, "coordinate 15 is 16")
	_, err = decoder.DecodeFrames([]Frame{{Values: wide[:3]}})
	wantError(t, err, "found 3 values")
	wantError(t, decoder.DecodePacked(t.Context(), wide, make(Word, 1), make([]EnsembleOutcome, 1)), "coordinate 15 is 16")
	wantError(t, decoder.DecodePacked(t.Context(), wide, nil, make([]EnsembleOutcome, 1)), "need 16 values and 1 limbs")
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := decoder.DecodeFramesContext(ended, []Frame{{Bits: Word{0}}}); !errors.Is(err, context.Canceled) {
		t.Errorf("a context that has ended gives %v", err)
	}
}

// BenchmarkEnsembleDecodeFrames times the public path on one core, for batches of several sizes.
func BenchmarkEnsembleDecodeFrames(b *testing.B) {
	d := defaultEnsemble(6, 3, 0)
	var frames []Frame
	for values := range slices.Chunk(gaussianValues(d.Code(), 4, 1<<14), d.Code().N()) {
		frames = append(frames, Frame{Values: values})
	}
	for _, name := range Kernels() {
		decoder := must(must(d.Golden(1)).(*EnsembleDecoder).WithKernel(name))
		for _, size := range []int{1, 64, len(frames)} {
			b.Run(fmt.Sprintf("%s/%d-frames", name, size), func(b *testing.B) {
				for first := 0; b.Loop(); first = (first + size) % len(frames) {
					must(decoder.DecodeFrames(frames[first:][:size]))
				}
				b.ReportMetric(float64(b.N*size)/b.Elapsed().Seconds(), "frames/s")
			})
		}
	}
}

func TestEveryCodeHasEnsembleDefaults(t *testing.T) {
	for _, code := range allCodes() {
		for checks := 0; checks <= maxChecks && code.checkChecks(checks) == nil; checks++ {
			if d := defaultEnsemble(code.m, code.r, checks); (d.Nmax == 1) != (code.r == 1 || code.r == code.m-1) {
				t.Errorf("the defaults are %v", d.Settings())
			}
		}
	}
}
