package batch

import (
	"github.com/rmfpga/rmfpga/internal/kernel"
	"github.com/rmfpga/rmfpga/rm/internal/boolean"
)

// An ensemblePass runs successive cancellation on Width frames side by side. It rotates them by the
// order in which it stores their coordinates, so a rotation takes no time.
type ensemblePass[T kernel.Number] struct {
	*kernel.Ensemble[T]
	m, r, limbs int
	top         int8
	field       field
	// rows has the offset of each coordinate's plane. A code shorter than a limb is padded with
	// planes that stay zero.
	rows []uint32
	// inputs[m] holds the input of the current node of 2^m values, and bits the decided word.
	inputs        [][]int8
	bits          []int8
	scores, spare []T
	summary       []uint64 // as Finish leaves it
	oneWord       []uint64
}

func newEnsemblePass[T kernel.Number](c EnsembleConfig, kernels *kernel.Ensemble[T]) *ensemblePass[T] {
	n, limbs := 1<<c.M, boolean.Limbs(c.M)
	scorePlanes := kernels.Width / kernels.Soft.Width << (c.M - c.R + 1)
	p := &ensemblePass[T]{
		Ensemble: kernels, m: c.M, r: c.R, top: int8(c.Top), limbs: limbs, field: newField(c.Powers),
		rows: make([]uint32, 64*limbs), bits: kernels.Planes(64 * limbs),
		scores: kernels.Soft.Planes(scorePlanes), spare: kernels.Soft.Planes(scorePlanes),
		summary: kernels.Summary(limbs), oneWord: make([]uint64, limbs),
	}
	for m := range c.M + 1 {
		p.inputs = append(p.inputs, kernels.Planes(max(1<<m, 64)))
	}
	for z := n; z < len(p.rows); z++ {
		p.rows[z] = uint32(z * p.Width)
	}
	return p
}

// rotate makes later passes decode the frame x[α^exponent·z].
func (p *ensemblePass[T]) rotate(exponent int) {
	powers := p.field.powers[exponent%p.field.order:]
	for z, logarithm := range p.field.logs {
		p.rows[powers[logarithm]] = uint32(z * p.Width)
	}
}

// run decodes the frames that start at these offsets in values, and fills in the summary.
func (p *ensemblePass[T]) run(values []int8, frames []uint32) {
	p.Load(p.inputs[p.m], values, frames, p.rows, 1<<p.m, p.top)
	p.node(p.m, p.r, p.bits)
	p.Finish(p.summary, p.bits, p.inputs[p.m], p.rows, p.limbs)
}

// node decodes inputs[m] to a codeword of RM(m,r).
func (p *ensemblePass[T]) node(m, r int, word []int8) {
	x, half := p.inputs[m], 1<<(m-1)
	switch r {
	case m - 1:
		p.Parity(word, x, 1<<m)
	case 1:
		p.Widen(p.scores, x, 1<<m)
		p.Choose(word, p.Soft.Hadamard(p.scores, p.spare, p.Width/p.Soft.Width<<m, m), 1<<m, m)
	default:
		v := word[half*p.Width:]
		p.F(p.inputs[m-1], x, half)
		p.node(m-1, r-1, v)
		p.G(p.inputs[m-1], x, v, half, p.top)
		p.node(m-1, r, word)
		p.Join(word, half)
	}
}

// word returns the word of one frame of the last pass. It is good until the next call.
func (p *ensemblePass[T]) word(slot int) []uint64 {
	for i := range p.oneWord {
		p.oneWord[i] = p.summary[i*p.Width+slot]
	}
	return p.oneWord
}
