package rm

import (
	"fmt"
	"math/bits"
	"slices"
)

const limbBits = 64

// A Word is a string of bits: a codeword, a received word or a message.
// Coordinate z is bit z%64 of limb z/64, and the unused bits of the last limb are zero.
type Word []uint64

func limbsFor(length int) int { return (length + limbBits - 1) / limbBits }

// NewWord returns a word of length zeros.
func NewWord(length int) Word { return make(Word, limbsFor(length)) }

// ParseWord reads exactly length characters 0 and 1, coordinate 0 first.
func ParseWord(text string, length int) (Word, error) {
	for z, char := range text {
		if char != '0' && char != '1' {
			return nil, fmt.Errorf("character %d is %q, but a word holds only 0 and 1", z+1, char)
		}
	}
	if len(text) != length {
		return nil, fmt.Errorf("found %d bits, expected %d", len(text), length)
	}
	word := NewWord(length)
	for z := range length {
		word[z/limbBits] |= uint64(text[z]-'0') << (z % limbBits)
	}
	return word, nil
}

// Format writes the first length coordinates as 0 and 1, coordinate 0 first.
func (w Word) Format(length int) string {
	text := make([]byte, length)
	for z := range text {
		text[z] = '0' + w.bit(z)
	}
	return string(text)
}

// Bit reports whether coordinate z is 1.
func (w Word) Bit(z int) bool { return w.bit(z) == 1 }

func (w Word) bit(z int) byte { return byte(w[z/limbBits] >> (z % limbBits) & 1) }

// Flip inverts coordinate z in place.
func (w Word) Flip(z int) { w[z/limbBits] ^= 1 << (z % limbBits) }

// Weight returns the number of ones.
func (w Word) Weight() int {
	weight := 0
	for _, limb := range w {
		weight += bits.OnesCount64(limb)
	}
	return weight
}

// Xor returns a new word that is 1 where w and other, of the same length, differ.
func (w Word) Xor(other Word) Word {
	sum := w.Clone()
	for i := range sum {
		sum[i] ^= other[i]
	}
	return sum
}

// Equal reports whether the two words have the same limbs.
func (w Word) Equal(other Word) bool { return slices.Equal(w, other) }

// Clone returns a copy that shares no memory with w.
func (w Word) Clone() Word { return slices.Clone(w) }

// fits reports whether w is a well-formed word of the given length.
func (w Word) fits(length int) bool {
	if len(w) != limbsFor(length) {
		return false
	}
	used := length % limbBits
	return used == 0 || w[len(w)-1]>>used == 0
}
