package rm

import (
	"fmt"
	"sync"

	"github.com/rmfpga/rmfpga/rm/internal/boolean"
)

const maxM = boolean.MaxM

// A Code is a Reed-Muller code. Codes are comparable, and the zero Code is not valid.
//
// The generator has one row for each mask u of at most r bits, in increasing order of u. Row u
// is 1 at coordinate z when z&u == u, and message bit j belongs to row j. It is not systematic.
type Code struct{ m, r, k int }

// rowMasks marks the generator's rows, for each m and r.
var rowMasks = sync.OnceValue(func() *[maxM + 1][maxM]Word {
	var masks [maxM + 1][maxM]Word
	for m := range masks {
		for r := range m {
			masks[m][r] = boolean.UpToDegree(m, r)
		}
	}
	return &masks
})

// NewCode returns the code of length 2^m and order r, for 1 <= r < m <= 10.
func NewCode(m, r int) (Code, error) {
	switch {
	case m < 2 || m > maxM:
		return Code{}, fmt.Errorf("m is %d, but must be from 2 to %d (the length is 2^m)", m, maxM)
	case r < 1 || r >= m:
		return Code{}, fmt.Errorf("the order r is %d, but must be from 1 to %d when m is %d (the length is 2^m)",
			r, m-1, m)
	}
	return Code{m: m, r: r, k: rowMasks()[m][r].Weight()}, nil
}

// M returns the base-2 logarithm of the length.
func (c Code) M() int { return c.m }

// R returns the order.
func (c Code) R() int { return c.r }

// N returns the length of a word in bits.
func (c Code) N() int { return 1 << c.m }

// K returns the length of a message in bits.
func (c Code) K() int { return c.k }

// Distance returns the minimum distance.
func (c Code) Distance() int { return 1 << (c.m - c.r) }

// String returns the name of the code, m first: "RM(6,3)".
func (c Code) String() string { return fmt.Sprintf("RM(%d,%d)", c.m, c.r) }

func (c Code) rows() Word { return rowMasks()[c.m][c.r] }

// Encode returns the codeword of the first K bits of message. Missing limbs count as zeros.
func (c Code) Encode(message Word) Word { return c.sumRows(message, c.rows()) }

// sumRows adds up the generator's rows that the message picks from those marked.
func (c Code) sumRows(message, rows Word) Word {
	var padded [boolean.MaxLimbs]uint64
	copy(padded[:], message)
	word := NewWord(c.N())
	boolean.Scatter(word, padded[:], rows)
	boolean.Transform(word, c.m)
	return word
}

// EncodePacked is the fastest way to encode. It replaces each word, of several that lie end to end,
// with the sum of the generator's rows u for which the word has a 1 at coordinate u. It ignores the
// other coordinates, so random limbs become uniformly random codewords.
func (c Code) EncodePacked(words []uint64) {
	rows := c.rows()
	if len(rows) == 1 {
		for i, limb := range words {
			words[i] = boolean.TransformLimb(limb&rows[0], c.m)
		}
		return
	}
	for ; len(words) >= len(rows); words = words[len(rows):] {
		for i, row := range rows {
			words[i] &= row
		}
		boolean.Transform(words[:len(rows)], c.m)
	}
}

// Message returns the message that encodes to word, or nil and false if word is not a codeword.
func (c Code) Message(word Word) (Word, bool) {
	if !c.IsCodeword(word) {
		return nil, false
	}
	message := NewWord(c.k)
	c.readRows(message, word, c.rows())
	return message, true
}

// readRows is the inverse of sumRows. It fills a message that starts as zeros.
func (c Code) readRows(message, codeword, rows Word) {
	var buffer [boolean.MaxLimbs]uint64
	coefficients := buffer[:copy(buffer[:], codeword)]
	boolean.Transform(coefficients, c.m)
	boolean.Gather(message, coefficients, rows)
}

// IsCodeword reports whether word belongs to the code.
func (c Code) IsCodeword(word Word) bool {
	return word.fits(c.N()) && boolean.Excess(word, c.rows(), c.m) == 0
}

func (c Code) checkWord(word Word) error {
	if !word.fits(c.N()) {
		return fmt.Errorf("%v needs a word of %d bits: make it with NewWord or ParseWord", c, c.N())
	}
	return nil
}
