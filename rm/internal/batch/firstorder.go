package batch

import (
	"context"
	"math/bits"

	"github.com/rmfpga/rmfpga/internal/kernel"
)

// A firstOrderDecoder projects count first-order words out of src, and writes the error pattern of
// each followed by kernel.BlockPadding unused planes.
type firstOrderDecoder = func(errors, src []uint64, members []uint32, count int)

func newFirstOrderDecoder(c Config) firstOrderDecoder {
	k, m := c.Kernels, c.M-c.R+1
	unrolled, compete := []firstOrderDecoder{2: k.FOD4First, k.FOD8First, k.FOD16First, k.FOD32First}, k.CompeteFirst
	if c.Smallest {
		unrolled = []firstOrderDecoder{2: k.FOD4Smallest, k.FOD8Smallest, k.FOD16Smallest, k.FOD32Smallest}
		compete = k.CompeteSmallest
	}
	if m < len(unrolled) {
		return unrolled[m]
	}
	wide := &wideDecoder{
		Set: k, m: m, smallest: c.Smallest, compete: compete,
		values: k.Planes(kernel.ValueBits << m), best: k.Planes(kernel.BestPlanes), codeword: k.Planes(1 << m),
	}
	return wide.decodeAll
}

// A firstOrderPass decodes a first-order code. It pairs each bit with a plane of zeros, so that
// the projection is the word itself.
type firstOrderPass struct {
	decode       firstOrderDecoder
	members      []uint32
	word, errors []uint64
}

func newFirstOrderPass(c Config) *firstOrderPass {
	n, k := 1<<c.M, c.Kernels
	p := &firstOrderPass{decode: newFirstOrderDecoder(c), word: k.Planes(n + 1), errors: k.Planes(n + kernel.BlockPadding)}
	for z := range n {
		p.members = append(p.members, uint32(z*k.Limbs), uint32(n*k.Limbs))
	}
	return p
}

func (p *firstOrderPass) pass(_ context.Context, flips, word []uint64, fods []int64) error {
	copy(p.word, word)
	p.decode(p.errors, p.word, p.members, 1)
	copy(flips, p.errors)
	for lane := range fods {
		fods[lane] = 1
	}
	return nil
}

// A wideDecoder is the first-order decoder for words too long to have a kernel of their own.
type wideDecoder struct {
	*kernel.Set
	m                      int
	smallest               bool
	compete                func(best, values []uint64, count int)
	values, best, codeword []uint64
}

func (w *wideDecoder) decodeAll(errors, src []uint64, members []uint32, count int) {
	for i := range count {
		word := w.from(errors, i*(1<<w.m+kernel.BlockPadding))
		w.Project(word, src, members[2*i<<w.m:], 1<<w.m/kernel.ProjectGroup)
		if w.smallest {
			w.mirror(word)
			w.normalise(word)
		}
		w.decode(word)
		if w.smallest {
			w.mirror(word)
		}
	}
}

func (w *wideDecoder) from(planes []uint64, first int) []uint64 { return planes[first*w.Limbs:] }

func (w *wideDecoder) decode(word []uint64) {
	n := 1 << w.m
	w.Spectrum(w.values, word, n/kernel.SpectrumGroup)
	for stride := kernel.SpectrumGroup; stride < n; stride *= 2 {
		for a := 0; a < n; a += 2 * stride {
			w.Butterfly(w.from(w.values, a*kernel.ValueBits), w.from(w.values, (a+stride)*kernel.ValueBits), stride)
		}
	}
	clear(w.best)
	w.compete(w.best, w.values, n)
	w.subtractBest(word)
}

// subtractBest subtracts the codeword whose sign and index are at the start of best.
func (w *wideDecoder) subtractBest(word []uint64) {
	copy(w.codeword[:w.Limbs], w.best)
	for bit := range w.m {
		w.XorOne(w.from(w.codeword, 1<<bit), w.codeword, w.from(w.best, 1+bit), 1<<bit)
	}
	w.Xor(word, word, w.codeword, 1<<w.m)
}

// mirror swaps coordinates so that those which order two error patterns, n-1, n-2, n-3, n-5, ...,
// move to 0, n/2, n/4, n/8, .... It is its own inverse.
func (w *wideDecoder) mirror(word []uint64) {
	for z := range 1 << w.m {
		if image := int(bits.Reverse(^uint(z)) >> (bits.UintSize - w.m)); image > z {
			a, b := w.from(word, z)[:w.Limbs], w.from(word, image)[:w.Limbs]
			for i := range a {
				a[i], b[i] = b[i], a[i]
			}
		}
	}
}

// normalise subtracts the codeword that matches the word at those coordinates. The order of the
// error patterns then follows from each candidate's sign and index alone.
func (w *wideDecoder) normalise(word []uint64) {
	copy(w.best[:w.Limbs], word)
	for bit := range w.m {
		w.Xor(w.from(w.best, 1+bit), word, w.from(word, 1<<bit), 1)
	}
	w.subtractBest(word)
}
