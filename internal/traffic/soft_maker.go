package traffic

import (
	"math"
	"math/bits"

	"github.com/rmfpga/rmfpga/rm"
)

// A softMaker makes frames that reach the corners of a decoder of soft values. Most of its methods
// choose the values for the zero codeword, where a negative one is an error, and then send a random
// codeword through the same noise.
type softMaker struct {
	*Maker
	design rm.Design
	top    int     // the largest magnitude
	ebn0   float64 // the level of the default channel
}

func newSoftMaker(d rm.Design, seed, stream uint64) softMaker {
	return softMaker{newMaker(d.Code(), rm.Options{}, seed, stream), d, 1<<(d.LLRBits-1) - 1, Default(d).ebn0}
}

// onCodeword takes the values for the zero codeword, and negates them where a random codeword has ones.
// Values beyond the range saturate, so they also make the most negative value, which no channel does.
func (m softMaker) onCodeword(forZero func(z int) int) Case {
	sent, values := m.design.Encode(m.randomBits(m.design.K())), make(rm.Values, m.code.N())
	for z := range values {
		value := forZero(z)
		if sent.Bit(z) {
			value = -value
		}
		values[z] = int8(min(max(value, -m.top-1), m.top))
	}
	return Case{sent, rm.Frame{Values: values}}
}

// withErrors returns a frame of the given magnitudes, which is wrong where errors has ones.
func (m softMaker) withErrors(errors rm.Word, magnitude func(z int) int) Case {
	return m.onCodeword(func(z int) int {
		if errors.Bit(z) {
			return -magnitude(z)
		}
		return magnitude(z)
	})
}

func (m softMaker) between(least, most int) int { return least + m.random.IntN(most-least+1) }

// extreme returns frames of one value throughout, for each value, and then mixtures of zero and the ends of the range.
func (m softMaker) extreme(i int) Case {
	if values := make(rm.Values, m.code.N()); i < 1<<m.design.LLRBits {
		for z := range values {
			values[z] = int8(i - m.top - 1)
		}
		return Case{Received: rm.Frame{Values: values}}
	}
	errors, erased := m.hardErrors(), m.errorsOfWeight(m.between(0, 2*m.code.Distance()))
	return m.withErrors(errors, func(z int) int {
		if erased.Bit(z) {
			return 0
		}
		return m.top + m.random.IntN(2)
	})
}

// singleError is wrong at coordinate i modulo the length, by any magnitude.
func (m softMaker) singleError(i int) Case {
	errors := rm.NewWord(m.code.N())
	errors.Flip(i % m.code.N())
	return m.withErrors(errors, func(int) int { return m.between(1, m.top+1) })
}

// tie has one magnitude throughout, so that comparisons tie. In three frames of four, a few magnitudes
// are off by one, so that they only just do not.
func (m softMaker) tie(i int) Case {
	errors, magnitude, nudged := m.halfFlat(), m.between(1, m.top), m.errorsOfWeight(i%4)
	if i%8 >= 4 {
		errors = m.hardErrors()
	}
	return m.withErrors(errors, func(z int) int {
		if nudged.Bit(z) {
			return magnitude + 1 - 2*m.random.IntN(2)
		}
		return magnitude
	})
}

// noisy is a Gaussian channel, from a little better than the default to hopeless, whose values are
// scaled to about the given mean magnitude.
func (m softMaker) noisy(mean float64) Case {
	deviation := noiseDeviation(m.code.N(), m.design.K(), m.ebn0+float64(m.between(-10, 2))/2)
	return m.onCodeword(func(int) int {
		// The conversion forbids a fused multiply-add, so that every CPU makes the same frames.
		return int(math.Round(mean * (1 + float64(deviation*m.random.NormFloat64())) / max(1, 0.8*deviation)))
	})
}

// weak has magnitudes so small that zeros, ties and the rounding of votes decide the result.
func (m softMaker) weak(int) Case { return m.noisy(float64(m.between(4, 12)) / 4) }

// saturated has most magnitudes at the top, and sums at the ends of their ranges.
func (m softMaker) saturated(int) Case { return m.noisy(float64(m.between(3*m.top/4, 3*m.top))) }

// uniform has no relation to a codeword.
func (m softMaker) uniform(int) Case {
	return m.onCodeword(func(int) int { return m.between(-m.top-1, m.top+1) })
}

// sparse is zero but for a few values, so every first-order decoder ties.
func (m softMaker) sparse() Case {
	values := make(rm.Values, m.code.N())
	forEachOne(m.errorsOfWeight(m.between(1, 3)), func(z int) { values[z] = int8(-m.between(1, m.top+1)) })
	return Case{Received: rm.Frame{Values: values}}
}

// atAcceptLimit returns a frame whose codeword is only just cheap enough to be taken at once or, for
// odd i, only just too costly.
func (m softMaker) atAcceptLimit(i int) Case { return m.atCostLimit(m.design.Accept, i) }

// atCostLimit returns a frame whose codeword costs limit/256 of the total or, for odd i, just more.
func (m softMaker) atCostLimit(limit, i int) Case {
	n := m.code.N()
	if limit == 0 {
		return m.withErrors(m.errorsOfWeight(i%2), func(int) int { return m.between(1, 2) })
	}
	cost := m.between(1, max(1, min(limit*n*m.top/256, m.top*m.code.Distance()/2)))
	if step := limit >> bits.TrailingZeros(uint(limit)); i%4 < 2 && cost >= step {
		cost -= cost % step // The limit is then met exactly.
	}
	errors := m.errorsOfWeight(min(cost, (cost+m.top-1)/m.top+m.random.IntN(2)))
	magnitudes := make([]int, n)
	m.spread(magnitudes, cost, errors.Bit)
	m.spread(magnitudes, (256*cost+limit-1)/limit-i%2-cost, func(z int) bool { return !errors.Bit(z) })
	return m.withErrors(errors, func(z int) int { return magnitudes[z] })
}

// spread shares out a sum among the chosen magnitudes, as far as they hold it.
func (m softMaker) spread(magnitudes []int, sum int, chosen func(z int) bool) {
	var open []int
	for z := range magnitudes {
		if chosen(z) {
			open = append(open, z)
		}
	}
	for ; sum > 0 && len(open) > 0; sum-- {
		i := m.random.IntN(len(open))
		if magnitudes[open[i]]++; magnitudes[open[i]] == m.top {
			open[i], open = open[len(open)-1], open[:len(open)-1]
		}
	}
}

// equalCosts lies between two nearest codewords that cost the same or, for odd i, differ by one.
func (m softMaker) equalCosts(i int) Case { return m.nearNeighbour(i % 2) }

// cheaperNeighbour is nearer to a neighbour of its codeword than to the codeword itself. Neighbours
// differ in the fewest bits, so that one fails the first check.
func (m softMaker) cheaperNeighbour(int) Case { return m.nearNeighbour(-m.between(1, m.top)) }

// nearNeighbour returns a frame for which a neighbouring codeword costs extra more than the one sent.
func (m softMaker) nearNeighbour(extra int) Case {
	first := rm.NewWord(m.code.N())
	for z := range m.code.Distance() {
		first.Flip(z)
	}
	var between []int
	forEachOne(m.affineImage(first), func(z int) { between = append(between, z) })
	m.random.Shuffle(len(between), func(a, b int) { between[a], between[b] = between[b], between[a] })
	errors, magnitudes := rm.NewWord(m.code.N()), make([]int, m.code.N())
	for z := range magnitudes {
		magnitudes[z] = m.between(1, m.top)
	}
	for _, z := range between {
		magnitudes[z] = 0
	}
	half := len(between) / 2
	others := rm.NewWord(m.code.N())
	for j := range half {
		errors.Flip(between[j])
		others.Flip(between[half+j])
	}
	cost := m.between(half, half*m.top-1)
	m.spread(magnitudes, cost, errors.Bit)
	m.spread(magnitudes, cost+extra, others.Bit)
	return m.withErrors(errors, func(z int) int { return magnitudes[z] })
}

// mixed returns frames of one pass and of many in random order, so that they overtake each other.
func (m softMaker) mixed(int) Case {
	if m.random.IntN(8) == 0 {
		return m.sparse()
	}
	return m.onCodeword(func(int) int { return m.between(1, m.top) })
}
