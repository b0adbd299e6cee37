// Package boolean works on truth tables of Boolean functions of m variables, packed 64 values
// to a limb. A Reed-Muller codeword of order r is the truth table of a polynomial of degree at
// most r, and its message is the list of that polynomial's coefficients.
package boolean

import "math/bits"

// MaxM is the most variables that a table may have, and MaxLimbs the size of such a table.
const (
	MaxM     = 10
	MaxLimbs = 1 << MaxM / 64
)

// Limbs returns the number of limbs in a table of m variables.
func Limbs(m int) int { return (1<<m + 63) / 64 }

// Transform turns coefficients into values, or values into coefficients, in place.
// The coefficient of the product of the variables in mask u is bit u.
func Transform(table []uint64, m int) {
	for i, limb := range table {
		table[i] = TransformLimb(limb, m)
	}
	for stride := 1; stride < len(table); stride *= 2 {
		for i := stride; i < len(table); i = (i + 1) | stride {
			table[i] ^= table[i^stride]
		}
	}
}

// TransformLimb is the part of Transform that stays within a limb, so all of it up to m = 6.
func TransformLimb(limb uint64, m int) uint64 {
	limb ^= limb & 0x5555555555555555 << 1
	limb ^= limb & 0x3333333333333333 << 2
	limb ^= limb & 0x0f0f0f0f0f0f0f0f << 4
	limb ^= limb & 0x00ff00ff00ff00ff << 8
	limb ^= limb & 0x0000ffff0000ffff << 16
	limb ^= limb << 32
	// Stages past the m-th only write above the table.
	return limb & (1<<(uint64(1)<<m) - 1)
}

// Excess is zero exactly when all the coefficients of table lie under the mask.
func Excess(table, mask []uint64, m int) uint64 {
	if len(table) == 1 {
		return TransformLimb(table[0], m) &^ mask[0]
	}
	var buffer [MaxLimbs]uint64
	coefficients := buffer[:copy(buffer[:], table)]
	Transform(coefficients, m)
	var excess uint64
	for i, limb := range coefficients {
		excess |= limb &^ mask[i]
	}
	return excess
}

// UpToDegree returns the mask of the coefficients whose terms have degree r or less.
func UpToDegree(m, r int) []uint64 {
	mask := make([]uint64, Limbs(m))
	for u := range 1 << m {
		if bits.OnesCount(uint(u)) <= r {
			mask[u/64] |= 1 << (u % 64)
		}
	}
	return mask
}

// Gather packs the bits of src that lie under mask into dst, which starts as zeros.
func Gather(dst, src, mask []uint64) {
	next := 0
	for i, rest := range mask {
		for rest != 0 {
			start, length := lowestRun(rest)
			run := src[i] >> start & (1<<length - 1)
			dst[next/64] |= run << (next % 64)
			if next%64+length > 64 {
				dst[next/64+1] |= run >> (64 - next%64)
			}
			next += length
			rest &^= (1<<length - 1) << start
		}
	}
}

// Scatter is the inverse of Gather: it spreads the bits of src over the places of mask in dst.
func Scatter(dst, src, mask []uint64) {
	next := 0
	for i, rest := range mask {
		dst[i] = 0
		for rest != 0 {
			start, length := lowestRun(rest)
			run := src[next/64] >> (next % 64)
			if next%64+length > 64 {
				run |= src[next/64+1] << (64 - next%64)
			}
			dst[i] |= run & (1<<length - 1) << start
			next += length
			rest &^= (1<<length - 1) << start
		}
	}
}

// lowestRun finds the lowest run of ones in a limb that is not zero.
func lowestRun(limb uint64) (start, length int) {
	start = bits.TrailingZeros64(limb)
	return start, bits.TrailingZeros64(^(limb >> start))
}

// Parity returns 1 if table has an odd number of ones under the mask, and otherwise 0.
func Parity(table, mask []uint64) uint {
	var sum uint64
	for i, limb := range table {
		sum ^= limb & mask[i]
	}
	return uint(bits.OnesCount64(sum)) % 2
}
