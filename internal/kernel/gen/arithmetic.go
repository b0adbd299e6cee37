package main

// A number is a binary integer, least significant bit first.
type number = []signal

func (c *circuit) fullAdder(a, b, carry signal) (sum, carryOut signal) {
	carryOut = c.majority(a, b, carry)
	return c.xor(c.xor(a, b), carry), carryOut
}

// inPlaceAdder is a full adder that takes its carry from the sum rather than from the third input.
// It is slower in two-input gates, but each of its two VPTERNLOGQ can overwrite an input.
func (c *circuit) inPlaceAdder(a, b, third signal) (sum, carry signal) {
	if min(a, b, third) <= one {
		return c.fullAdder(a, b, third)
	}
	differ := c.xor(a, b)
	sum = c.xor(differ, third)
	return sum, c.xor(c.or(differ, c.xor(a, sum)), sum)
}

// add returns a + b + carry, one bit wider than a and b.
func (c *circuit) add(a, b number, carry signal) number {
	sum := make(number, len(a)+1)
	for i := range a {
		sum[i], carry = c.fullAdder(a[i], b[i], carry)
	}
	sum[len(a)] = carry
	return sum
}

// increment returns a + carry, one bit wider than a.
func (c *circuit) increment(a number, carry signal) number {
	return c.add(a, make(number, len(a)), carry)
}

func (c *circuit) invertIf(condition signal, a number) number {
	result := make(number, len(a))
	for i := range a {
		result[i] = c.xor(a[i], condition)
	}
	return result
}

func signExtend(a number, width int) number {
	wide := make(number, width)
	for i := range wide {
		wide[i] = a[min(i, len(a)-1)]
	}
	return wide
}

// exceeds reports whether a > b as unsigned numbers, or gives ifEqual when they are equal.
func (c *circuit) exceeds(a, b number, ifEqual signal) signal {
	for i := range a {
		ifEqual = c.majority(a[i], b[i].not(), ifEqual)
	}
	return ifEqual
}

func (c *circuit) chooseNumber(condition signal, then, otherwise number) number {
	result := make(number, len(then))
	for i := range result {
		result[i] = c.choose(condition, then[i], otherwise[i])
	}
	return result
}

// An adder is fullAdder or inPlaceAdder.
type adder func(c *circuit, a, b, third signal) (sum, carry signal)

// A counter sums bits with carry-save adders as they arrive, so few are alive at once.
type counter struct {
	*circuit
	adder   adder
	waiting [][]signal // by weight
}

func (c *circuit) newCounter(width int, with adder) counter {
	return counter{circuit: c, adder: with, waiting: make([][]signal, width)}
}

func (c counter) count(weight int, bit signal) {
	if weight == len(c.waiting) {
		return
	}
	c.waiting[weight] = append(c.waiting[weight], bit)
	if three := c.waiting[weight]; len(three) == 3 {
		// The running sum comes last, which keeps its dependency chain short.
		sum, carry := c.adder(c.circuit, three[1], three[2], three[0])
		c.waiting[weight] = []signal{sum}
		c.count(weight+1, carry)
	}
}

func (c counter) total() number {
	sum := make(number, len(c.waiting))
	for weight := range sum {
		if len(c.waiting[weight]) == 2 {
			c.count(weight, zero)
		}
		sum[weight] = c.waiting[weight][0]
	}
	return sum
}
