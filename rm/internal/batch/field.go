package batch

import (
	"math/bits"
	"slices"
)

// A field multiplies coordinates, read as elements of GF(2^m), by powers of α.
type field struct {
	order  int   // of α
	powers []int // two periods, so that exponents can be added, and then zeros for the products of 0
	logs   []int // that of 0 points at those zeros
}

func newField(powers []int) field {
	order := len(powers)
	f := field{order: order, powers: slices.Concat(powers, powers, make([]int, order)), logs: make([]int, order+1)}
	for exponent, z := range powers {
		f.logs[z] = exponent
	}
	f.logs[0] = 2 * order
	return f
}

// times returns z·α^exponent.
func (f field) times(z, exponent int) int { return f.powers[f.logs[z]+exponent%f.order] }

// flipMoved flips bit z·α^exponent of dst for each bit z that is set in src.
func (f field) flipMoved(dst, src []uint64, exponent int) {
	powers := f.powers[exponent%f.order:]
	for i, limb := range src {
		for logs := f.logs[64*i:]; limb != 0; limb &= limb - 1 {
			z := uint(powers[logs[bits.TrailingZeros64(limb)]])
			dst[z/64] ^= 1 << (z % 64)
		}
	}
}
