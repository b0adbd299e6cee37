package main

import "math/bits"

// A word builds each of its bits on demand, so that the bit is not alive before it is needed.
type word func(x int) signal

// A spectrum holds the distances from a block of bits to every linear function. The block is first
// inverted if it starts with 1, so that no distance reaches the block's length. All the distances
// have the same parity. Both facts save a bit in every adder.
type spectrum struct {
	inverted signal
	parity   signal
	halves   []number // the distance to function a is 2*halves[a] + parity
}

// transform is the fast Hadamard transform, on distances, of four or more bits.
func (c *circuit) transform(y word, n int) spectrum {
	s := spectrum{inverted: y(0), halves: make([]number, n)}
	if n == 4 {
		mismatch := c.xor(y(0), y(1))
		differ2, differ3 := c.xor(y(1), y(2)), c.xor(y(1), y(3))
		s.parity = c.xor(differ2, c.xor(y(0), y(3)))
		for a := range s.halves {
			// The first mismatch is the majority of the three unless both others differ from it.
			outvoted := c.and(differ2^constant(a^a>>1), differ3^constant(a>>1))
			s.halves[a] = number{c.xor(mismatch^constant(a), outvoted)}
		}
		return s
	}
	half := n / 2
	low, high := c.transform(y, half), c.transform(func(x int) signal { return y(half + x) }, half)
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
func (c *circuit) affine(offset signal, slope word, x int) signal {
	if x == 0 {
		return offset
	}
	top := bits.Len(uint(x)) - 1
	return c.xor(c.affine(offset, slope, x&^(1<<top)), slope(top))
}

// normalise subtracts the codeword that matches y at 0 and at the powers of two.
func (c *circuit) normalise(y word) word {
	slope := func(i int) signal { return c.xor(y(0), y(1<<i)) }
	return func(x int) signal {
		if bits.OnesCount(uint(x)) <= 1 {
			return zero
		}
		return c.xor(y(x), c.affine(y(0), slope, x))
	}
}

// decodeFirstOrder stores in errors the error pattern of a word of n bits.
func (c *circuit) decodeFirstOrder(errors *parameter, n int, bit word, tie tieRule) {
	if n == 4 {
		c.storeRange(errors, 0, c.decodeParityCheck(bit(0), bit(1), bit(2), bit(3), tie))
		return
	}
	coordinate := func(x int) int { return x }
	y := bit
	if tie == smallest {
		// Mirrored, the coordinates that order two error patterns are 0, n/2, n/4, ..., 1.
		coordinate = func(x int) int { return int(bits.Reverse(^uint(x)) >> (bits.UintSize - bits.Len(uint(n-1)))) }
		y = c.normalise(func(x int) signal { return bit(coordinate(x)) })
	}
	even := c.transform(func(x int) signal { return y(2 * x) }, n/2)
	odd := c.transform(func(x int) signal { return y(2*x + 1) }, n/2)
	best := c.strongest(even, odd, 0, n/2, tie)
	for side, sign := range best.signs {
		for x := range n / 2 {
			codeword := c.affine(sign, func(i int) signal { return best.index[i] }, x)
			c.store(errors.at(coordinate(2*x+side)), c.xor(y(2*x+side), codeword))
		}
	}
}

// decodeParityCheck decodes RM(2,1), where all four ways to mend an odd word tie.
func (c *circuit) decodeParityCheck(y0, y1, y2, y3 signal, tie tieRule) []signal {
	sum, common := c.fullAdder(y0, y1, y2)
	odd := c.xor(sum, y3)
	if tie == smallest {
		return []signal{odd, zero, zero, zero}
	}
	pattern := []signal{y0, y1, y2, y3}
	for z, bit := range pattern {
		pattern[z] = c.and(odd, c.xor(bit, common))
	}
	return pattern
}
