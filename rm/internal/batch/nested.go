package batch

import (
	"context"

	"github.com/rmfpga/rmfpga/internal/kernel"
)

// A nestedPass hands the projections of all lanes to an engine for the inner code. That suits
// RPA, where most projections finish in one pass and a few need many: only those few keep a lane.
type nestedPass struct {
	*stage
	inner    *Engine
	errors   []uint64 // for each direction, its projection and then its error pattern
	blocks   []uint32
	decoded  []uint64
	words    []uint64
	outcomes []Outcome
}

func newNestedPass(c Config) *nestedPass {
	inner := c
	inner.M, inner.R = c.M-1, c.R-1
	if !c.Recursive {
		inner.Nmax = 1
	}
	n, lanes := 1<<c.M, c.Kernels.Lanes()
	blockPlanes := n/2 + kernel.BlockPadding
	p := &nestedPass{
		stage: newStage(c.Kernels, c.M), inner: NewEngine(inner),
		errors: c.Kernels.Planes(n * blockPlanes), blocks: make([]uint32, n), decoded: c.Kernels.Planes(n / 2),
		outcomes: make([]Outcome, (n-1)*lanes),
	}
	p.words = make([]uint64, len(p.outcomes)*p.inner.limbs)
	for direction := range p.blocks {
		p.blocks[direction] = uint32(direction * blockPlanes * c.Kernels.Limbs)
	}
	return p
}

func (p *nestedPass) pass(ctx context.Context, flips, word []uint64, fods []int64) error {
	lanes := len(fods)
	wordsOf := func(direction int) []uint64 {
		return p.words[(direction-1)*lanes*p.inner.limbs:][:lanes*p.inner.limbs]
	}
	for direction := 1; direction < p.n; direction++ {
		projection := p.errors[p.blocks[direction]:]
		p.project(projection, word, direction)
		p.inner.fromPlanes(wordsOf(direction), projection)
	}
	if err := p.inner.Decode(ctx, p.words, p.outcomes[:(p.n-1)*lanes]); err != nil {
		return err
	}
	clear(fods)
	for direction := 1; direction < p.n; direction++ {
		projection := p.errors[p.blocks[direction]:]
		p.inner.toPlanes(p.decoded, wordsOf(direction))
		p.kernels.Xor(projection, projection, p.decoded, p.n/2)
		for lane, outcome := range p.outcomes[(direction-1)*lanes:][:lanes] {
			fods[lane] = addCounts(fods[lane], outcome.FODs)
		}
	}
	p.aggregate(flips, p.errors, p.blocks)
	return nil
}
