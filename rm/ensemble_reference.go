package rm

import (
	"fmt"
	"math/bits"
	"slices"
)

// An EnsembleReference is the plain ensemble decoder: one frame at a time, and no shortcut.
// It defines what [EnsembleDecoder] must return. It is safe for concurrent use.
type EnsembleReference struct {
	design  Design
	code    Code
	subcode *subcode
	top     int   // the largest magnitude
	stride  int   // each pass rotates the frame by α^stride more than the last
	powers  []int // α^0 to α^(n-2)
}

// NewEnsembleReference returns a plain decoder for a design named [Ensemble].
// It refuses what [Design.Check] refuses.
func NewEnsembleReference(design Design) (*EnsembleReference, error) {
	if design.Name != Ensemble {
		return nil, fmt.Errorf("the design is %q, but this decoder needs %q: Design.Golden decodes any design", design.Name, Ensemble)
	}
	if err := design.Check(); err != nil {
		return nil, err
	}
	return newEnsembleReference(design), nil
}

func newEnsembleReference(design Design) *EnsembleReference {
	code := design.Code()
	return &EnsembleReference{
		design: design, code: code, subcode: code.subcode(design.Checks), top: 1<<(design.LLRBits-1) - 1,
		stride: coprimeFrom(code.m+2, code.N()-1), powers: powersOfAlpha(code.m),
	}
}

// Decode decodes one frame, which it leaves unchanged. It fails only on a frame of the wrong
// length, or on a value that does not fit in LLRBits bits.
func (d *EnsembleReference) Decode(values Values) (Result, error) {
	if err := d.code.checkValues(values, d.design.LLRBits); err != nil {
		return Result{}, err
	}
	var result Result
	x := make([]int, len(values))
	for z, value := range values {
		x[z] = d.clamp(int(value))
		result.Total += abs(x[z])
	}
	for count := 0; result.Iterations < d.design.Nmax; {
		word := d.pass(x, result.Iterations)
		result.Iterations++
		cost, passes := costOf(word, x), d.subcode.syndrome(word) == 0
		switch {
		case passes && (!result.Codeword || cost < result.Cost):
			result.Word, result.Cost, result.Codeword, count = word, cost, true, 1
		case passes && cost == result.Cost:
			count++
		case !result.Codeword:
			result.Word, result.Cost = word, cost
		}
		if result.Codeword && (256*result.Cost <= d.design.Accept*result.Total || count == d.design.Agree) {
			break
		}
	}
	if result.Codeword {
		result.Message = d.subcode.message(result.Word)
	}
	result.Trusted = result.Codeword && result.Total > 0 && 256*result.Cost <= d.design.Reject*result.Total
	result.FODs = int64(result.Iterations * firstOrderNodes(d.code.m, d.code.r))
	return result, nil
}

// pass decodes the rotated frame, and rotates the word back. Passes count from 0.
func (d *EnsembleReference) pass(x []int, number int) Word {
	source := make([]int, len(x)) // source[z] is z·α^(stride·number), and 0 stays 0.
	for logarithm, z := range d.powers {
		source[z] = d.powers[(logarithm+d.stride*number)%len(d.powers)]
	}
	rotated := make([]int, len(x))
	for z := range rotated {
		rotated[z] = x[source[z]]
	}
	word := NewWord(len(x))
	for z, bit := range d.node(d.code.m, d.code.r, rotated) {
		if bit == 1 {
			word.Flip(source[z])
		}
	}
	return word
}

// node decodes 2^m values to the bits of a codeword of RM(m,r), by successive cancellation.
func (d *EnsembleReference) node(m, r int, x []int) []int {
	switch r {
	case m - 1:
		return parityNode(x)
	case 1:
		return firstOrderNode(x)
	}
	half := len(x) / 2
	f, g := make([]int, half), make([]int, half)
	for z := range half {
		f[z] = negateIf(bitOf(x[z])^bitOf(x[z+half]), min(abs(x[z]), abs(x[z+half])))
	}
	v := d.node(m-1, r-1, f)
	for z := range half {
		g[z] = d.clamp(x[z] + negateIf(v[z], x[z+half]))
	}
	u := d.node(m-1, r, g)
	for z := range half {
		v[z] ^= u[z]
	}
	return slices.Concat(u, v)
}

// parityNode takes the values' bits. If their sum is odd, it flips the first of the weakest.
func parityNode(x []int) []int {
	word, sum, weakest := make([]int, len(x)), 0, 0
	for z, value := range x {
		word[z] = bitOf(value)
		sum += word[z]
		if abs(value) < abs(x[weakest]) {
			weakest = z
		}
	}
	word[weakest] ^= sum % 2
	return word
}

// firstOrderNode tries every mask, and takes the first whose score has the largest magnitude.
func firstOrderNode(x []int) []int {
	parity := func(bitsOf int) int { return bits.OnesCount(uint(bitsOf)) % 2 }
	bestMask, bestScore := 0, 0
	for mask := range x {
		score := 0
		for z, value := range x {
			score += negateIf(parity(mask&z), value)
		}
		if abs(score) > abs(bestScore) {
			bestMask, bestScore = mask, score
		}
	}
	word := make([]int, len(x))
	for z := range word {
		word[z] = parity(bestMask&z) ^ bitOf(bestScore)
	}
	return word
}

// firstOrderNodes counts the first-order decodes of one pass.
func firstOrderNodes(m, r int) int {
	switch r {
	case m - 1:
		return 0
	case 1:
		return 1
	}
	return firstOrderNodes(m-1, r-1) + firstOrderNodes(m-1, r)
}

// costOf adds up the magnitudes of the values that word contradicts.
func costOf(word Word, x []int) int {
	cost := 0
	for z, value := range x {
		if int(word.bit(z)) != bitOf(value) {
			cost += abs(value)
		}
	}
	return cost
}

func (d *EnsembleReference) clamp(value int) int { return min(max(value, -d.top), d.top) }

func abs(value int) int { return max(value, -value) }

func bitOf(value int) int {
	if value < 0 {
		return 1
	}
	return 0
}

func negateIf(bit, value int) int { return (1 - 2*bit) * value }
