package batch

import (
	"context"
	"slices"

	"github.com/rmfpga/rmfpga/internal/kernel"
)

// maxSharedBytes bounds an engine's memory. The largest codes would exceed it, so they use a nestedPass.
const maxSharedBytes = 128 << 20

// A sharedPass runs an IPA pass that decodes each subspace once. Projecting along any basis of a
// subspace gives the same bits in the same order, so all its bases can share one result.
type sharedPass struct {
	levels      []level
	firstOrder  firstOrderDecoder
	fodsPerPass int64
}

// A level holds the projections along all subspaces of one dimension. They are numbered from 1, in
// the order of a depth-first walk in increasing order of direction.
type level struct {
	*stage
	size   int      // of a block, in uint64
	word   []uint64 // the projection that is being decoded
	errors []uint64 // the error pattern of each projection, after a block of zeros
	blocks []uint32 // for each projection and direction, where the next level keeps the result
}

// subspaceCount is the number of subspaces of a dimension in a space of m bits.
func subspaceCount(m, dimension int) int {
	count := 1
	for i := range dimension {
		count = count * (1<<(m-i) - 1) / (1<<(i+1) - 1)
	}
	return count
}

func sharedBytes(c Config) int {
	return subspaceCount(c.M, c.R-1) << (c.M - c.R + 1) * 8 * c.Kernels.Limbs
}

func newSharedPass(c Config) *sharedPass {
	p := &sharedPass{levels: make([]level, c.R), firstOrder: newFirstOrderDecoder(c), fodsPerPass: c.FODsPerPass()}
	for depth := range p.levels {
		l, n, count := &p.levels[depth], 1<<(c.M-depth), subspaceCount(c.M, depth)+1
		blockPlanes := n + kernel.BlockPadding
		l.size, l.word, l.errors = blockPlanes*c.Kernels.Limbs, c.Kernels.Planes(n), c.Kernels.Planes(count*blockPlanes)
		if depth < c.R-1 {
			l.stage, l.blocks = newStage(c.Kernels, c.M-depth), make([]uint32, count*n)
		}
	}
	numbers := make([]map[subspace]int, c.R)
	for depth := range numbers {
		numbers[depth] = map[subspace]int{}
	}
	p.number(numbers, 0, subspace{})
	return p
}

// A subspace is named by its reduced basis: the vectors in increasing order, then zeros.
type subspace [8]uint16

// extend adds a direction of the projection along s, which has the given dimension.
func (s subspace) extend(dimension, direction int) subspace {
	for _, vector := range s[:dimension] {
		direction = insertZero(direction, pivotOf(int(vector)))
	}
	for i, vector := range s[:dimension] {
		s[i] = min(vector, vector^uint16(direction))
	}
	s[dimension] = uint16(direction)
	slices.Sort(s[:dimension+1])
	return s
}

// number returns the number of a subspace, and on the first visit fills in its blocks.
func (p *sharedPass) number(numbers []map[subspace]int, depth int, s subspace) int {
	if known, ok := numbers[depth][s]; ok {
		return known
	}
	number := len(numbers[depth]) + 1
	numbers[depth][s] = number
	if l := &p.levels[depth]; l.stage != nil {
		for direction := 1; direction < l.n; direction++ {
			child := p.number(numbers, depth+1, s.extend(depth, direction))
			l.blocks[number*l.n+direction] = uint32(child * p.levels[depth+1].size)
		}
	}
	return number
}

func (p *sharedPass) pass(_ context.Context, flips, word []uint64, fods []int64) error {
	p.decode(0, 1, 1, flips, word)
	for lane := range fods {
		fods[lane] = p.fodsPerPass
	}
	return nil
}

// decode finds the error pattern of one projection. The walk first meets each subspace by the basis
// whose pivots increase, so the directions below firstNew lead to results that are already there.
func (p *sharedPass) decode(depth, number, firstNew int, errors, word []uint64) {
	l, next := &p.levels[depth], &p.levels[depth+1]
	blocks := l.blocks[number*l.n:][:l.n]
	switch {
	case firstNew == l.n:
	case next.stage == nil:
		// New projections have consecutive numbers, so one call decodes them all.
		p.firstOrder(next.errors[blocks[firstNew]:], word, l.members[firstNew*l.n:], l.n-firstNew)
	default:
		for direction := firstNew; direction < l.n; direction++ {
			pivot := pivotOf(direction)
			if pivot < next.n {
				l.project(next.word, word, direction)
			}
			p.decode(depth+1, int(blocks[direction])/next.size, pivot, next.errors[blocks[direction]:], next.word)
		}
	}
	l.aggregate(errors, next.errors, blocks)
}
