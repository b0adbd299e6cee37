package rm

import (
	"math/bits"
	"slices"
)

// A SoftReference is the plain soft decoder: one frame at a time, and no shortcut.
// It defines what [SoftDecoder] must return. It is safe for concurrent use.
type SoftReference struct {
	code    Code
	options SoftOptions
	top     int   // the largest magnitude
	shift   int   // scales the sum of the votes
	stride  int   // how far the exponents of α move from one pass to the next
	powers  []int // α^0 to α^(n-2)
}

// NewSoftReference returns a plain soft decoder. It refuses what [SoftOptions.Check] refuses.
func NewSoftReference(code Code, options SoftOptions) (*SoftReference, error) {
	options, err := options.resolve(code)
	if err != nil {
		return nil, err
	}
	d := &SoftReference{code: code, options: options, top: 1<<(options.LLRBits-1) - 1}
	switch {
	case code.r == 1:
		d.shift = 0
	case options.Lanes < 4:
		d.shift = 1
	case options.Lanes < 16:
		d.shift = 2
	default:
		d.shift = 3
	}
	d.stride, d.powers = coprimeFrom(options.Lanes*(code.r-1), code.N()-1), powersOfAlpha(code.m)
	return d, nil
}

// Code returns the code that d decodes.
func (d *SoftReference) Code() Code { return d.code }

// Options returns the options of d.
func (d *SoftReference) Options() SoftOptions { return d.options }

// DecodeBatch decodes the frames one after another.
func (d *SoftReference) DecodeBatch(frames []Values) ([]Result, error) {
	if err := d.code.checkBatch(frames, d.options.LLRBits); err != nil {
		return nil, err
	}
	results := make([]Result, len(frames))
	for i, values := range frames {
		results[i] = d.decode(values)
	}
	return results, nil
}

// Decode decodes one frame, which it leaves unchanged. It fails only on a frame of the wrong
// length, or on a value that does not fit in LLRBits bits.
func (d *SoftReference) Decode(values Values) (Result, error) {
	if err := d.code.checkValues(values, d.options.LLRBits); err != nil {
		return Result{}, err
	}
	return d.decode(values), nil
}

// A belief is a frame as signs and magnitudes. A magnitude of 0 keeps its bit.
type belief struct {
	bits       Word
	magnitudes []int
}

func (d *SoftReference) decode(values Values) Result {
	received, total := d.receive(values)
	var best Word
	var bestCost, count, passes int
	working := received
	for passes < d.options.Nmax {
		working = d.pass(working, passes)
		passes++
		if d.code.IsCodeword(working.bits) {
			switch cost := received.cost(working.bits); {
			case best == nil || cost < bestCost:
				best, bestCost, count = working.bits, cost, 1
			case cost == bestCost:
				count++
			}
			working = received
		}
		if best != nil && (256*bestCost <= d.options.Accept*total || count == d.options.Agree) {
			break
		}
	}
	result := Result{Word: best, Iterations: passes, FODs: int64(passes * d.options.Lanes)}
	if best == nil {
		result.Word = working.bits
	}
	result.Message, result.Codeword = d.code.Message(result.Word)
	return result
}

func (d *SoftReference) receive(values Values) (received belief, total int) {
	received.bits = Frame{Values: values}.Hard()
	for _, value := range values {
		magnitude := min(max(int(value), -int(value)), d.top)
		received.magnitudes = append(received.magnitudes, magnitude)
		total += magnitude
	}
	return received, total
}

// cost adds up the magnitudes that word contradicts.
func (b belief) cost(word Word) int {
	cost := 0
	for z, magnitude := range b.magnitudes {
		if word.bit(z) != b.bits.bit(z) {
			cost += magnitude
		}
	}
	return cost
}

// pass lets every lane vote on the frame, and aggregates the votes. Passes count from 0.
func (d *SoftReference) pass(frame belief, number int) belief {
	votes := make([]int, d.code.N())
	for lane := range d.options.Lanes {
		d.vote(votes, frame, d.subspace(number, lane))
	}
	next := belief{bits: frame.bits.Clone(), magnitudes: make([]int, len(votes))}
	for z, sum := range votes {
		y := frame.magnitudes[z] + sum>>d.shift
		if y < 0 {
			next.bits.Flip(z)
			y = -y - 1
		}
		next.magnitudes[z] = min(y, d.top)
	}
	return next
}

// subspace lists the span of r-1 consecutive powers of α, starting with 0.
func (d *SoftReference) subspace(pass, lane int) []int {
	span := []int{0}
	for j := range d.code.r - 1 {
		vector := d.powers[(d.stride*pass+lane*(d.code.r-1)+j)%len(d.powers)]
		for _, member := range span {
			span = append(span, member^vector)
		}
	}
	return span
}

// vote projects the frame onto the cosets of a subspace, decodes that, and adds the lane's votes.
func (d *SoftReference) vote(votes []int, frame belief, subspace []int) {
	// A coset's bit and magnitude stand at its smallest member, and zeros at the others.
	cosetBits, projection := make([]byte, len(votes)), make([]int, len(votes))
	var cosets []int
	for z := range votes {
		if slices.ContainsFunc(subspace, func(offset int) bool { return z^offset < z }) {
			continue
		}
		cosets = append(cosets, z)
		for _, offset := range subspace {
			cosetBits[z] ^= frame.bits.bit(z ^ offset)
		}
		projection[z] = (1 - 2*int(cosetBits[z])) * d.least(frame, z, subspace)
	}
	winner, alone := bestAffine(projection, subspace)
	if !alone {
		return
	}
	for _, coset := range cosets {
		sign := 1 - 2*int(winner.at(coset)^cosetBits[coset])
		for _, offset := range subspace {
			z := coset ^ offset
			votes[z] += sign * d.least(frame, z, subspace[1:])
		}
	}
}

// least returns the least magnitude at z^offset, or top+1 if there are no offsets.
func (d *SoftReference) least(frame belief, z int, offsets []int) int {
	least := d.top + 1
	for _, offset := range offsets {
		least = min(least, frame.magnitudes[z^offset])
	}
	return least
}

// An affine function adds up the bits of z that lie under a mask, and a constant.
type affine struct{ mask, constant int }

func (f affine) at(z int) byte { return byte((bits.OnesCount(uint(z&f.mask)) + f.constant) % 2) }

// bestAffine finds the function with the highest score among those that are constant on each coset,
// and reports whether it is alone with that score. It overwrites the projection.
func bestAffine(projection, subspace []int) (winner affine, alone bool) {
	for stride := 1; stride < len(projection); stride *= 2 {
		for z := range projection {
			if z&stride == 0 {
				a, b := projection[z], projection[z|stride]
				projection[z], projection[z|stride] = a+b, a-b
			}
		}
	}
	highest := -1
	for mask, correlation := range projection {
		if slices.ContainsFunc(subspace, func(offset int) bool { return affine{mask: mask}.at(offset) == 1 }) {
			continue
		}
		for constant, score := range [2]int{correlation, -correlation} {
			switch {
			case score > highest:
				winner, highest, alone = affine{mask, constant}, score, true
			case score == highest:
				alone = false
			}
		}
	}
	return winner, alone
}
