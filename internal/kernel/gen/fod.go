package main

import (
	"math/bits"
	"slices"
)

// A spectrum holds the distances from a block of bits to every linear function. The block is first
// inverted if it starts with 1, so that no distance reaches the block's length. All the distances
// have the same parity. Both facts save a bit in every adder.
type spectrum struct {
	inverted signal
	parity   signal
	halves   []number // the distance to function a is 2*halves[a] + parity
}

// transform is the fast Hadamard transform, on distances, of four or more bits.
func (c *circuit) transform(y []signal) spectrum {
	s := spectrum{inverted: y[0], halves: make([]number, len(y))}
	if len(y) == 4 {
		rest := c.invertIf(y[0], y[1:])
		differ2, differ3 := c.xor(y[1], y[2]), c.xor(y[1], y[3])
		s.parity = c.xor(differ2, rest[2])
		for a := range s.halves {
			// The first mismatch is the majority of the three unless both others differ from it.
			outvoted := c.and(differ2^constant(a^a>>1), differ3^constant(a>>1))
			s.halves[a] = number{c.xor(rest[0]^constant(a), outvoted)}
		}
		return s
	}
	half := len(y) / 2
	low, high := c.transform(y[:half]), c.transform(y[half:])
	s.parity = c.xor(low.parity, high.parity)
	opposed := c.xor(low.inverted, high.inverted)
	for a := range half {
		for top := range 2 {
			flip := opposed ^ constant(top)
			carry := c.majority(low.parity, c.xor(high.parity, flip), flip)
			s.halves[top*half+a] = c.add(low.halves[a], c.invertIf(flip, high.halves[a]), carry)
		}
	}
	return s
}

// A correlation says how well a linear function, or its inverse, matches a block.
type correlation struct {
	// The magnitude, less a term common to the block and divided by four, is strength + carry.
	strength number
	carry    signal
	negative signal
	isZero   signal
}

func (c *circuit) correlate(s spectrum, a int) correlation {
	top := len(s.halves[a]) - 1
	far := s.halves[a][top]
	isZero := c.and(far, s.parity.not())
	for _, bit := range s.halves[a][:top] {
		isZero = c.and(isZero, bit.not())
	}
	return correlation{
		strength: c.invertIf(far.not(), s.halves[a][:top]),
		carry:    c.and(far.not(), s.parity.not()),
		negative: c.xor(far, s.inverted),
		isZero:   isZero,
	}
}

// A candidate is a codeword: one linear function on the even and on the odd coordinates, with a
// sign for each. Choosing the two signs freely stands in for the transform's last stage.
type candidate struct {
	strength number
	signs    []signal
	index    number
}

func (c *circuit) candidate(even, odd spectrum, a int, tie tieRule) candidate {
	e, o := c.correlate(even, a), c.correlate(odd, a)
	strength := c.add(c.increment(e.strength, e.carry), append(o.strength, zero), o.carry)
	// Only an exact match sets the top bit, and all its rivals then have strength zero.
	top := len(strength) - 1
	strength[0] = c.or(strength[0], strength[top])

	// Where a half does not correlate, both of its signs tie.
	signs := []signal{c.and(e.negative, e.isZero.not()), c.and(o.negative, o.isZero.not())}
	if tie == first {
		signs = []signal{c.choose(e.isZero, o.negative, e.negative), c.choose(o.isZero, e.negative, o.negative)}
	}
	return candidate{strength: strength[:top], signs: signs}
}

// strongest plays a knock-out among count candidates, starting at linear function a.
func (c *circuit) strongest(even, odd spectrum, a, count int, tie tieRule) candidate {
	if count == 1 {
		return c.candidate(even, odd, a, tie)
	}
	earlier := c.strongest(even, odd, a, count/2, tie)
	later := c.strongest(even, odd, a+count/2, count/2, tie)
	wins := c.exceeds(later.strength, earlier.strength, tie.prefersLater(earlier.signs[0]))
	return candidate{
		strength: c.chooseNumber(wins, later.strength, earlier.strength),
		signs:    c.chooseNumber(wins, later.signs, earlier.signs),
		index:    append(c.chooseNumber(wins, later.index, earlier.index), wins),
	}
}

// A tieRule is named as it appears in the names of kernels.
type tieRule string

const (
	smallest tieRule = "Smallest"
	first    tieRule = "First"
)

// prefersLater says whether a tie goes to the higher Hadamard index. On a normalised word, the
// error patterns grow through the positive codewords by rising index, and then through the
// negative ones by falling index.
func (t tieRule) prefersLater(earlierIsNegative signal) signal {
	if t == smallest {
		return earlierIsNegative
	}
	return zero
}

// affine gives the value at x of a first-order codeword.
func (c *circuit) affine(offset signal, slopes number, x int) signal {
	if x == 0 {
		return offset
	}
	top := bits.Len(uint(x)) - 1
	return c.xor(c.affine(offset, slopes, x&^(1<<top)), slopes[top])
}

// normalise subtracts the codeword that matches y at 0 and at the powers of two.
func (c *circuit) normalise(y []signal) []signal {
	var slopes number
	for x := 1; x < len(y); x *= 2 {
		slopes = append(slopes, c.xor(y[0], y[x]))
	}
	normal := make([]signal, len(y))
	for x := range y {
		if bits.OnesCount(uint(x)) > 1 {
			normal[x] = c.xor(y[x], c.affine(y[0], slopes, x))
		}
	}
	return normal
}

// decodeFirstOrder replaces n planes of word with their error pattern.
func (c *circuit) decodeFirstOrder(word *parameter, n int, tie tieRule) {
	if n == 4 {
		c.decodeParityCheck(word, tie)
		return
	}
	places := make([]place, n)
	y := make([]signal, n)
	for x := range y {
		places[x] = word.at(x)
		if tie == smallest {
			// Mirrored, the coordinates that order two error patterns are 0, n/2, n/4, ..., 1.
			places[x] = word.at(int(bits.Reverse(^uint(x)) >> (bits.UintSize - bits.Len(uint(n-1)))))
		}
		y[x] = c.load(places[x])
	}
	if tie == smallest {
		y = c.normalise(y)
	}
	var sides [2][]signal
	for pair := range slices.Chunk(y, 2) {
		sides[0], sides[1] = append(sides[0], pair[0]), append(sides[1], pair[1])
	}
	best := c.strongest(c.transform(sides[0]), c.transform(sides[1]), 0, n/2, tie)
	for side, sign := range best.signs {
		for x, bit := range sides[side] {
			c.store(places[2*x+side], c.xor(bit, c.affine(sign, best.index, x)))
		}
	}
}

// decodeParityCheck decodes RM(2,1), where all four ways to mend an odd word tie.
func (c *circuit) decodeParityCheck(word *parameter, tie tieRule) {
	y := c.loadRange(word, 0, 4)
	sum, common := c.fullAdder(y[0], y[1], y[2])
	odd := c.xor(sum, y[3])
	pattern := []signal{odd, zero, zero, zero}
	if tie == first {
		for z := range pattern {
			pattern[z] = c.and(odd, c.xor(y[z], common))
		}
	}
	c.storeRange(word, 0, pattern)
}
