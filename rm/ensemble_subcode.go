package rm

import (
	"fmt"
	"math/bits"
	"sync"

	"github.com/rmfpga/rmfpga/rm/internal/boolean"
)

const maxChecks = 2

// A subcode is the set of codewords that pass some checks. A check is the sum, in GF(2^m), of z^e over
// the coordinates z where the word has a 1. With no checks, the subcode is the whole code.
type subcode struct {
	code Code
	// parities has a mask for each bit of the checks. A word passes if it has an even number of ones
	// under every mask.
	parities []Word
	// messageRows marks the generator's rows that carry the message. The rest are check rows.
	messageRows Word
	// repairs[i] is the sum of check rows that changes bit i of the checks, and no other bit.
	repairs []Word
}

// checkExponents lists, in increasing order, the numbers of m bits with m-r ones that are smaller than
// each of their cyclic shifts.
func checkExponents(code Code) []int {
	var exponents []int
	for e := range code.N() {
		smallest := bits.OnesCount(uint(e)) == code.m-code.r
		for shift := 1; smallest && shift < code.m; shift++ {
			smallest = e < (e<<shift|e>>(code.m-shift))%code.N()
		}
		if smallest {
			exponents = append(exponents, e)
		}
	}
	return exponents
}

// checkChecks reports whether the code has room for that many checks.
func (c Code) checkChecks(checks int) error {
	if checks == 0 {
		return nil
	}
	if c.r == 1 || c.r == c.m-1 {
		return fmt.Errorf("checks is %d, but must be 0 for %v: checks need an order r with 1 < r < m - 1", checks, c)
	}
	if most := len(checkExponents(c)); checks > most {
		return fmt.Errorf("checks is %d, but must be at most %d for %v, which has no more", checks, most, c)
	}
	return nil
}

// subcodes remembers each subcode, so that encoding one word does not have to derive it again.
var subcodes [maxM + 1][maxM][maxChecks + 1]struct {
	once sync.Once
	subcode
}

// subcode takes a number of checks that checkChecks allows.
func (c Code) subcode(checks int) *subcode {
	entry := &subcodes[c.m][c.r][checks]
	entry.once.Do(func() {
		entry.subcode = subcode{code: c, parities: checkParities(c, checks), messageRows: c.rows().Clone()}
		entry.findCheckRows()
	})
	return &entry.subcode
}

func checkParities(code Code, checks int) []Word {
	var parities []Word
	powers := powersOfAlpha(code.m)
	for _, e := range checkExponents(code)[:checks] {
		for bit := range code.m {
			mask := NewWord(code.N())
			for logarithm, z := range powers {
				if powers[logarithm*e%len(powers)]>>bit&1 == 1 {
					mask.Flip(z)
				}
			}
			parities = append(parities, mask)
		}
	}
	return parities
}

// findCheckRows goes from the last row to the first, and takes each row whose checks are independent
// of those of the rows already taken. Gauss-Jordan elimination tests that, and leaves the repairs.
func (s *subcode) findCheckRows() {
	s.repairs = make([]Word, len(s.parities))
	for u := s.code.N() - 1; u >= 0; u-- {
		if !s.messageRows.Bit(u) {
			continue
		}
		row := NewWord(s.code.N())
		row.Flip(u)
		s.code.EncodePacked(row)
		s.repair(row)
		syndrome := s.syndrome(row)
		if syndrome == 0 {
			continue
		}
		pivot := bits.TrailingZeros(syndrome)
		for i, other := range s.repairs {
			if other != nil && s.syndrome(other)>>pivot&1 == 1 {
				s.repairs[i] = other.Xor(row)
			}
		}
		s.repairs[pivot] = row
		s.messageRows.Flip(u)
	}
}

// syndrome returns the bits of all the checks, so it is 0 for a word that passes.
func (s *subcode) syndrome(word Word) uint {
	var syndrome uint
	for i, mask := range s.parities {
		syndrome |= boolean.Parity(word, mask) << i
	}
	return syndrome
}

// repair adds the check rows that make a codeword pass.
func (s *subcode) repair(word Word) {
	for rest := s.syndrome(word); rest != 0; rest &= rest - 1 {
		for i, limb := range s.repairs[bits.TrailingZeros(rest)] {
			word[i] ^= limb
		}
	}
}

// k is the length of a message.
func (s *subcode) k() int { return s.code.k - len(s.parities) }

// encode returns the word of the first k bits of message. Missing limbs count as zeros.
func (s *subcode) encode(message Word) Word {
	word := s.code.sumRows(message, s.messageRows)
	s.repair(word)
	return word
}

// message returns the message of a word that passes.
func (s *subcode) message(word Word) Word {
	message := NewWord(s.k())
	s.code.readRows(message, word, s.messageRows)
	return message
}
