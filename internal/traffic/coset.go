package traffic

import (
	"github.com/rmfpga/rmfpga/internal/boolean"
	"github.com/rmfpga/rmfpga/rm"
)

// Coset returns a word of the index-th coset of the code. Indices from 0 up to 2^(n-k) give each
// coset once, and index 0 gives the code itself.
func Coset(code rm.Code, index uint64) rm.Word {
	word := rm.NewWord(code.N())
	FillCosets(code, word, index)
	return word
}

// FillCosets writes the words of the cosets from index first on, end to end, until words is full.
func FillCosets(code rm.Code, words []uint64, first uint64) {
	checks := boolean.UpToDegree(code.M(), code.R())
	for i := range checks {
		checks[i] = ^checks[i]
	}
	syndrome := [boolean.MaxLimbs]uint64{first}
	for ; len(words) > 0; words = words[len(checks):] {
		boolean.Scatter(words, syndrome[:], checks)
		boolean.Transform(words[:len(checks)], code.M())
		syndrome[0]++
	}
}
