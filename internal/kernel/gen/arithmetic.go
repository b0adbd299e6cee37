package main

// A number is a binary integer, least significant bit first.
type number = []signal

func (c *circuit) fullAdder(a, b, carry signal) (sum, carryOut signal) {
	carryOut = c.majority(a, b, carry)
	return c.xor(c.xor(a, b), carry), carryOut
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

// A counter sums bits with carry-save adders as they arrive, so few are alive at once.
// It holds the bits of each weight that still wait for an adder.
type counter [][]signal

func (c *circuit) count(columns counter, weight int, bit signal) {
	if weight == len(columns) {
		return
	}
	columns[weight] = append(columns[weight], bit)
	if waiting := columns[weight]; len(waiting) == 3 {
		// The running sum comes last, which keeps its dependency chain short.
		sum, carry := c.fullAdder(waiting[1], waiting[2], waiting[0])
		columns[weight] = []signal{sum}
		c.count(columns, weight+1, carry)
	}
}

func (c *circuit) total(columns counter) number {
	sum := make(number, len(columns))
	for weight := range columns {
		if len(columns[weight]) == 2 {
			c.count(columns, weight, zero)
		}
		sum[weight] = columns[weight][0]
	}
	return sum
}
