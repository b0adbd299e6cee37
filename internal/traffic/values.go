package traffic

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
	"unsafe"

	"github.com/rmfpga/rmfpga/rm"
)

// Values are made eight at a time, a byte each, as value + 128. That is never zero, so a byte is
// negated by inverting it and adding one, with no carry into its neighbour.
const (
	bias     = 128
	lowBits  = 0x0101010101010101
	highBits = 0x8080808080808080
	cellBits = 14
)

// A valueTable draws values by inverting their distribution at a 64-bit random number. The number's
// top bits nearly always settle the value, so the others are drawn only when they matter.
type valueTable struct {
	// cells holds the biased value for each choice of the top bits, or zero if the lower bits are needed too.
	cells [1 << cellBits]byte
	// A value is lowest, plus one for each threshold at or below the random number.
	lowest     int
	thresholds []uint64
}

func newValueTable(probabilities []float64) *valueTable {
	t := &valueTable{lowest: 1 - len(probabilities)/2}
	sum := 0.0
	for _, probability := range probabilities[1 : len(probabilities)-1] {
		if sum += probability; sum < 1 {
			t.thresholds = append(t.thresholds, uint64(math.Ldexp(sum, 64)))
		}
	}
	for cell := range t.cells {
		first := uint64(cell) << (64 - cellBits)
		if value := t.at(first); value == t.at(first|math.MaxUint64>>cellBits) {
			t.cells[cell] = value
		}
	}
	return t
}

// at returns the biased value for a random number.
func (t *valueTable) at(random uint64) byte {
	passed, _ := slices.BinarySearchFunc(t.thresholds, random, func(threshold, random uint64) int {
		if threshold <= random {
			return -1
		}
		return 1
	})
	return byte(bias + t.lowest + passed)
}

// cell returns the top bits of the i-th of the four values that a random number serves.
func cell(random uint64, i int) uint64 { return random >> (16 * i) % (1 << cellBits) }

// fill draws a value for each bit of sent. The number of values is a multiple of eight.
func (t *valueTable) fill(values []byte, sent rm.Word, random splitMix) {
	cells := &t.cells
	for z := uint(0); len(values) >= 8; z, values = z+8, values[8:] {
		a, b := random.next(), random.next()
		eight := uint64(cells[cell(a, 0)]) | uint64(cells[cell(a, 1)])<<8 | uint64(cells[cell(a, 2)])<<16 |
			uint64(cells[cell(a, 3)])<<24 | uint64(cells[cell(b, 0)])<<32 | uint64(cells[cell(b, 1)])<<40 |
			uint64(cells[cell(b, 2)])<<48 | uint64(cells[cell(b, 3)])<<56
		if zeroBytes(eight) != 0 {
			eight, random = t.settle(eight, [2]uint64{a, b}, random)
		}
		binary.LittleEndian.PutUint64(values, signed(eight, byte(sent[z/64]>>(z%64))))
	}
}

// zeroBytes sets the top bit of the lowest byte that is zero, and no bit below it.
func zeroBytes(eight uint64) uint64 { return (eight - lowBits) &^ eight & highBits }

// settle draws the rest of the random number for each value that the top bits did not decide.
func (t *valueTable) settle(eight uint64, drawn [2]uint64, random splitMix) (uint64, splitMix) {
	for zeroBytes(eight) != 0 {
		i := bits.TrailingZeros64(zeroBytes(eight)) / 8
		eight |= uint64(t.at(cell(drawn[i/4], i%4)<<(64-cellBits)|random.next()>>cellBits)) << (8 * i)
	}
	return eight, random
}

// signed negates the biased values whose bits are set, and removes the bias.
func signed(eight uint64, negative byte) uint64 {
	// Copy the bits to every byte, keep the i-th in byte i, and carry it up to that byte's top.
	ones := (uint64(negative)*lowBits&0x8040201008040201 + (highBits - lowBits)) >> 7 & lowBits
	return ((eight ^ ones*0xff) + ones) ^ highBits
}

// fillHardValues gives each bit of a limb the same magnitude.
func fillHardValues(values []byte, limb uint64, magnitude int) {
	for ; len(values) >= 8; limb, values = limb>>8, values[8:] {
		binary.LittleEndian.PutUint64(values, signed(uint64(bias+magnitude)*lowBits, byte(limb)))
	}
}

// asBytes lets eight values be stored at once.
func asBytes(values []int8) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values))
}
