package rm

import (
	"math/bits"
	"slices"
)

// A Reference is the plain decoder: one word at a time, a byte for each bit, and no shortcut.
// It defines what [Decoder] must return. It is safe for concurrent use.
type Reference struct {
	code    Code
	options Options
}

// NewReference returns a plain decoder. It refuses what [NewDecoder] refuses.
func NewReference(code Code, options Options) (*Reference, error) {
	options, err := options.resolve(code)
	if err != nil {
		return nil, err
	}
	return &Reference{code: code, options: options}, nil
}

// Decode decodes one word, which it leaves unchanged. It fails only on a word of the wrong length.
func (d *Reference) Decode(word Word) (Result, error) {
	if err := d.code.checkWord(word); err != nil {
		return Result{}, err
	}
	y := make([]byte, d.code.N())
	for z := range y {
		y[z] = word.bit(z)
	}
	y, iterations, fods := d.decode(y, d.code.r, d.options.Nmax)

	result := Result{Word: NewWord(len(y)), Iterations: iterations, FODs: fods}
	for z, bit := range y {
		if bit == 1 {
			result.Word.Flip(z)
		}
	}
	result.Message, result.Codeword = d.code.Message(result.Word)
	return result, nil
}

// decode repeats the pass until it changes nothing or has run limit times.
func (d *Reference) decode(y []byte, order, limit int) (decoded []byte, iterations int, fods int64) {
	if order == 1 {
		return decodeFirstOrder(y, d.options.Tie), 1, 1
	}
	for iterations < limit {
		next, passFODs := d.pass(y, order)
		iterations++
		fods += passFODs
		if slices.Equal(next, y) {
			break
		}
		y = next
	}
	return y, iterations, fods
}

// pass projects y along every direction, decodes the projections and aggregates their votes.
func (d *Reference) pass(y []byte, order int) (next []byte, fods int64) {
	innerLimit := 1
	if d.options.Algorithm == RPA {
		innerLimit = d.options.Nmax
	}
	n := len(y)
	votes := make([]int, n)
	for direction := 1; direction < n; direction++ {
		projection := project(y, direction)
		decoded, _, innerFODs := d.decode(projection, order-1, innerLimit)
		fods += innerFODs
		for z := range votes {
			pair := pairIndex(z, direction)
			votes[z] += int(projection[pair] ^ decoded[pair])
		}
	}
	next = slices.Clone(y)
	for z := range next {
		if votes[z] > (n-1)/2 {
			next[z] ^= 1
		}
	}
	return next, fods
}

// project adds the two members of each pair {z, z^direction}.
func project(y []byte, direction int) []byte {
	projection := make([]byte, len(y)/2)
	for z, bit := range y {
		projection[pairIndex(z, direction)] ^= bit
	}
	return projection
}

// pairIndex numbers the pairs {z, z^direction} in the order of their smaller members, which all
// have a zero at the direction's highest set bit. It is the paper's FindIndex.
func pairIndex(z, direction int) int {
	smaller := min(z, z^direction)
	below := 1<<(bits.Len(uint(direction))-1) - 1
	return smaller>>1&^below | smaller&below
}

// decodeFirstOrder returns the first-order codeword nearest to y.
func decodeFirstOrder(y []byte, tie Tie) []byte {
	spectrum := hadamard(y)
	peak := max(slices.Max(spectrum), -slices.Min(spectrum))
	var best []byte
	for index, correlation := range spectrum {
		if correlation != peak && correlation != -peak {
			continue
		}
		candidate := firstOrderCodeword(len(y), index, correlation < 0)
		if tie == TieFirst {
			return candidate
		}
		if best == nil || hasSmallerError(y, candidate, best) {
			best = candidate
		}
	}
	return best
}

// hadamard returns the Hadamard transform of 1-2y.
func hadamard(y []byte) []int {
	spectrum := make([]int, len(y))
	for z, bit := range y {
		spectrum[z] = 1 - 2*int(bit)
	}
	for stride := 1; stride < len(y); stride *= 2 {
		for z := range spectrum {
			if z&stride == 0 {
				a, b := spectrum[z], spectrum[z|stride]
				spectrum[z], spectrum[z|stride] = a+b, a-b
			}
		}
	}
	return spectrum
}

func firstOrderCodeword(n, index int, inverted bool) []byte {
	codeword := make([]byte, n)
	for z := range codeword {
		codeword[z] = byte(bits.OnesCount(uint(z&index)) % 2)
		if inverted {
			codeword[z] ^= 1
		}
	}
	return codeword
}

// hasSmallerError reports whether y^a is below y^b, read as integers with coordinate z as bit z.
func hasSmallerError(y, a, b []byte) bool {
	for z := range slices.Backward(y) {
		if a[z] != b[z] {
			return a[z] == y[z]
		}
	}
	return false
}
