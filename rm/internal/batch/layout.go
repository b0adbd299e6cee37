package batch

import (
	"github.com/rmfpga/rmfpga/internal/kernel"
	"github.com/rmfpga/rmfpga/rm/internal/boolean"
)

// A layout converts between packed words, one after another, and planes.
type layout struct {
	n          int
	limbs      int // of a packed word
	planeLimbs int
}

func newLayout(kernels *kernel.Set, m int) layout {
	return layout{n: 1 << m, limbs: boolean.Limbs(m), planeLimbs: kernels.Limbs}
}

// toPlanes puts the words into the first lanes, and zeros into the rest.
func (l layout) toPlanes(planes, words []uint64) {
	count := len(words) / l.limbs
	if count < 64*l.planeLimbs {
		clear(planes[:l.n*l.planeLimbs])
	}
	for first := 0; first < count; first += 64 {
		for limb := range l.limbs {
			var tile [64]uint64
			for lane := range min(64, count-first) {
				tile[lane] = words[(first+lane)*l.limbs+limb]
			}
			transpose(&tile)
			for z, row := range tile[:min(64, l.n)] {
				planes[(64*limb+z)*l.planeLimbs+first/64] = row
			}
		}
	}
}

// fromPlanes fills words from the first lanes.
func (l layout) fromPlanes(words, planes []uint64) {
	count := len(words) / l.limbs
	for first := 0; first < count; first += 64 {
		for limb := range l.limbs {
			var tile [64]uint64
			for z := range min(64, l.n) {
				tile[z] = planes[(64*limb+z)*l.planeLimbs+first/64]
			}
			transpose(&tile)
			for lane, row := range tile[:min(64, count-first)] {
				words[(first+lane)*l.limbs+limb] = row
			}
		}
	}
}

// transpose mirrors a square of bits about its diagonal. Each sweep does three of the six stages
// on eight rows, which stay in registers.
func transpose(tile *[64]uint64) {
	const by32, by16, by8 = 0x00000000ffffffff, 0x0000ffff0000ffff, 0x00ff00ff00ff00ff
	for i := range 8 {
		a, e := exchange(tile[i], tile[i+32], 32, by32)
		b, f := exchange(tile[i+8], tile[i+40], 32, by32)
		c, g := exchange(tile[i+16], tile[i+48], 32, by32)
		d, h := exchange(tile[i+24], tile[i+56], 32, by32)
		a, c = exchange(a, c, 16, by16)
		b, d = exchange(b, d, 16, by16)
		e, g = exchange(e, g, 16, by16)
		f, h = exchange(f, h, 16, by16)
		tile[i], tile[i+8] = exchange(a, b, 8, by8)
		tile[i+16], tile[i+24] = exchange(c, d, 8, by8)
		tile[i+32], tile[i+40] = exchange(e, f, 8, by8)
		tile[i+48], tile[i+56] = exchange(g, h, 8, by8)
	}
	const by4, by2, by1 = 0x0f0f0f0f0f0f0f0f, 0x3333333333333333, 0x5555555555555555
	for i := range 8 {
		rows := (*[8]uint64)(tile[8*i:])
		a, e := exchange(rows[0], rows[4], 4, by4)
		b, f := exchange(rows[1], rows[5], 4, by4)
		c, g := exchange(rows[2], rows[6], 4, by4)
		d, h := exchange(rows[3], rows[7], 4, by4)
		a, c = exchange(a, c, 2, by2)
		b, d = exchange(b, d, 2, by2)
		e, g = exchange(e, g, 2, by2)
		f, h = exchange(f, h, 2, by2)
		rows[0], rows[1] = exchange(a, b, 1, by1)
		rows[2], rows[3] = exchange(c, d, 1, by1)
		rows[4], rows[5] = exchange(e, f, 1, by1)
		rows[6], rows[7] = exchange(g, h, 1, by1)
	}
}

// exchange swaps the bits of a under mask<<shift with those of b under mask.
func exchange(a, b uint64, shift uint, mask uint64) (uint64, uint64) {
	difference := (a>>shift ^ b) & mask
	return a ^ difference<<shift, b ^ difference
}
