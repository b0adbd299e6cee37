package rm

import (
	"context"
	"log"
	"math/rand/v2"
	"reflect"
	"slices"
	"sync"

	"github.com/rmfpga/rmfpga/internal/kernel"
)

// Kernels names the instruction sets that the batch decoders can use on this CPU, fastest first.
// They are among "avx512", "avx2" and "portable".
//
// Before its first use, each but the portable one decodes a few frames beside the plain decoder.
// If the results differ, a warning goes to the standard logger and the next one takes its place.
func Kernels() []string {
	var names []string
	for _, set := range kernel.Available() {
		names = append(names, set.Name)
	}
	return names
}

var (
	hardCheck     = kernelCheck{decoder: "hard", agrees: hardKernelsAgree}
	softCheck     = kernelCheck{decoder: "soft", agrees: softKernelsAgree}
	ensembleCheck = kernelCheck{decoder: "ensemble", agrees: ensembleKernelsAgree}
)

// A kernelCheck tries each set of kernels once, for one of the decoders.
type kernelCheck struct {
	decoder string
	agrees  func(*kernel.Set) bool

	mutex    sync.Mutex
	verdicts map[*kernel.Set]bool
}

func (c *kernelCheck) lookup(name string) (*kernel.Set, error) {
	wanted, err := kernel.Lookup(name)
	if err != nil {
		return nil, err
	}
	sets := kernel.Available()
	return c.firstSound(sets[slices.Index(sets, wanted):]), nil
}

// firstSound returns the first set that agrees with the plain decoder, or else the last.
func (c *kernelCheck) firstSound(sets []*kernel.Set) *kernel.Set {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.verdicts == nil {
		c.verdicts = map[*kernel.Set]bool{}
	}
	for ; len(sets) > 1; sets = sets[1:] {
		if _, tried := c.verdicts[sets[0]]; !tried {
			if c.verdicts[sets[0]] = c.agrees(sets[0]); !c.verdicts[sets[0]] {
				log.Printf("warning: the %s decoder's %s kernels give wrong results on this CPU, so the slower %s kernels take their place",
					c.decoder, sets[0].Name, sets[1].Name)
			}
		}
		if c.verdicts[sets[0]] {
			break
		}
	}
	return sets[0]
}

// agreeInEveryLane repeats a few frames until every lane has one, since the plain decoder is slow.
func agreeInEveryLane[F any](frames []F, width int, plain func(F) (Result, error), batch func([]F) ([]Result, error)) bool {
	want := make([]Result, len(frames))
	for i, frame := range frames {
		want[i], _ = plain(frame)
	}
	got, err := batch(slices.Repeat(frames, width/len(frames)+1))
	for i, result := range got {
		if !reflect.DeepEqual(result, want[i%len(want)]) {
			return false
		}
	}
	return err == nil
}

// Each check uses the smallest codes that together call all of its decoder's kernels.

func hardKernelsAgree(kernels *kernel.Set) bool {
	random := rand.NewPCG(1, 1)
	for _, size := range [][2]int{{4, 3}, {4, 2}, {5, 2}, {6, 2}, {7, 2}} {
		code, _ := NewCode(size[0], size[1])
		words := make([]Word, 1+128/code.N())
		for i := range words {
			noise := random.Uint64() & random.Uint64() & random.Uint64() >> max(0, limbBits-code.N()) //nolint:staticcheck // Each draw differs.
			words[i] = code.Encode(Word{random.Uint64()})
			words[i][0] ^= noise
		}
		for _, tie := range []Tie{TieSmallest, TieFirst} {
			options := Options{Algorithm: RPA, Tie: tie, Nmax: 1, Threads: 1}
			plain := Reference{code: code, options: options}
			if !agreeInEveryLane(words, kernels.Lanes(), plain.Decode, newDecoder(code, options, kernels).DecodeBatch) {
				return false
			}
		}
	}
	return true
}

func softKernelsAgree(kernels *kernel.Set) bool {
	code, _ := NewCode(5, 3)
	plain, _ := NewSoftReference(code, SoftOptions{LLRBits: 5, Lanes: 2, Nmax: 6, Accept: 4, Agree: 2, Threads: 1})
	decoder := newSoftDecoder(plain, kernels)
	return agreeInEveryLane(trialFrames(code), decoder.width, plain.Decode, decoder.DecodeBatch)
}

func ensembleKernelsAgree(kernels *kernel.Set) bool {
	plain := newEnsembleReference(Design{Name: Ensemble, M: 5, R: 2, LLRBits: 5, Nmax: 6, Accept: 4, Agree: 2, Reject: 255})
	decoder := newEnsembleDecoder(plain, 1, kernels)
	return agreeInEveryLane(trialFrames(plain.code), decoder.width, plain.Decode, func(frames []Values) ([]Result, error) {
		results := make([]Result, len(frames))
		return results, decoder.decodeShare(context.Background(), frames, results)
	})
}

// trialFrames returns frames of 5-bit values, from clean to hopeless.
func trialFrames(code Code) []Values {
	random := rand.New(rand.NewPCG(1, 1))
	frames := make([]Values, 15)
	for i := range frames {
		for range code.N() {
			frames[i] = append(frames[i], int8(min(max(8+random.NormFloat64()*float64(i), -16), 15)))
		}
	}
	return frames
}
