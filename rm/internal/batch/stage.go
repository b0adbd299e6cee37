package batch

import (
	"math/bits"

	"github.com/rmfpga/rmfpga/internal/kernel"
)

// A stage projects words of one length and aggregates the votes on them.
type stage struct {
	kernels *kernel.Set
	n       int
	members []uint32 // the offsets of both members of each pair, by direction and then pair
	pairs   []uint32 // the offset of z's pair, by group of directions, then z, then direction
	vote    func(dst, src []uint64, blocks, pairs []uint32, count int)
	sums    []uint64 // used in place of vote when that kernel would be too long
}

func newStage(kernels *kernel.Set, m int) *stage {
	n := 1 << m
	s := &stage{kernels: kernels, n: n, members: make([]uint32, n*n), pairs: make([]uint32, n*n)}
	group := n
	switch n {
	case 8:
		s.vote = kernels.Vote8
	case 16:
		s.vote = kernels.Vote16
	case 32:
		s.vote = kernels.Vote32
	case 64:
		s.vote = kernels.Vote64
	default:
		group, s.sums = kernel.TallyGroup, kernels.Planes(n*kernel.IndexBits)
	}
	for direction := 1; direction < n; direction++ {
		pivot := pivotOf(direction)
		for pair := range n / 2 {
			smaller := insertZero(pair, pivot)
			for i, z := range [2]int{smaller, smaller ^ direction} {
				s.members[direction*n+2*pair+i] = uint32(z * kernels.Limbs)
				s.pairs[(direction/group*n+z)*group+direction%group] = uint32(pair * kernels.Limbs)
			}
		}
	}
	return s
}

// pivotOf returns the highest set bit of a direction, which is the bit that projection deletes.
func pivotOf(direction int) int { return 1 << (bits.Len(uint(direction)) - 1) }

// insertZero moves the bits of x from pivot up by one place.
func insertZero(x, pivot int) int { return x + x&^(pivot-1) }

func (s *stage) project(dst, word []uint64, direction int) {
	s.kernels.Project(dst, word, s.members[direction*s.n:], s.n/2/kernel.ProjectGroup)
}

// aggregate sets flips where most projections found an error. The error pattern of each direction
// lies in errors at that direction's entry of blocks. Direction 0 must lead to a plane of zeros.
func (s *stage) aggregate(flips, errors []uint64, blocks []uint32) {
	if s.vote != nil {
		s.vote(flips, errors, blocks, s.pairs, s.n)
		return
	}
	clear(s.sums)
	for first := 0; first < s.n; first += kernel.TallyGroup {
		s.kernels.Tally(s.sums, errors, blocks[first:], s.pairs[first*s.n:], s.n)
	}
	limbs, majorityBit := s.kernels.Limbs, bits.TrailingZeros(uint(s.n/2))
	for z := range s.n {
		copy(flips[z*limbs:][:limbs], s.sums[(z*kernel.IndexBits+majorityBit)*limbs:])
	}
}
