// Package traffic makes test frames: seeded random codewords with channel errors, and one word
// from each coset of a code.
package traffic

import (
	"math/bits"
	"math/rand/v2"

	"github.com/rmfpga/rmfpga/internal/boolean"
	"github.com/rmfpga/rmfpga/rm"
)

// A Source is an endless sequence of frames that depends only on its code, channel and seed.
// It is not safe for concurrent use.
type Source struct {
	code   rm.Code
	rows   []uint64
	seed   uint64
	random *rand.Rand
	tails  []float64
}

// NewSource returns a source of random codewords sent through the channel.
func NewSource(code rm.Code, channel Channel, seed uint64) (*Source, error) {
	if err := channel.Check(code); err != nil {
		return nil, err
	}
	return &Source{
		code: code, rows: boolean.UpToDegree(code.M(), code.R()), seed: seed,
		random: rand.New(rand.NewPCG(seed, 0)), tails: channel.WeightProbabilities(code.N()),
	}, nil
}

// Next returns the next codeword and what the channel made of it.
func (s *Source) Next() (sent, received rm.Word) {
	n := s.code.N()
	sent, noise := rm.NewWord(n), rm.NewWord(n)
	for i := range sent {
		sent[i] = s.random.Uint64() & s.rows[i]
	}
	boolean.Transform(sent, s.code.M())
	weight := 0
	for u := s.random.Float64(); weight < n && u >= s.tails[weight]; weight++ {
		u -= s.tails[weight]
	}
	for weight > 0 {
		if z := s.random.IntN(n); !noise.Bit(z) {
			noise.Flip(z)
			weight--
		}
	}
	return sent, sent.Xor(noise)
}

// Coset returns a word of the index-th coset of the code. Indices from 0 up to 2^(n-k) give each
// coset once, and index 0 gives the code itself.
func Coset(code rm.Code, index uint64) rm.Word {
	word := rm.NewWord(code.N())
	for u := 0; u < code.N() && index != 0; u++ {
		if bits.OnesCount(uint(u)) > code.R() {
			word[u/64] |= index & 1 << (u % 64)
			index >>= 1
		}
	}
	boolean.Transform(word, code.M())
	return word
}
