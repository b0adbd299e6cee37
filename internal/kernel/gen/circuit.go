package main

// A signal is a node of a circuit, or its inverse if the low bit is set.
type signal int

const (
	zero signal = 0
	one  signal = 1
)

func (s signal) node() int      { return int(s >> 1) }
func (s signal) inverted() bool { return s&1 == 1 }
func (s signal) not() signal    { return s ^ 1 }

func constant(bit int) signal { return signal(bit & 1) }

type nodeKind int

const (
	constantNode nodeKind = iota
	loadNode
	andNode
	xorNode
	storeNode
)

type node struct {
	kind  nodeKind
	a, b  signal
	place place
}

func (n node) isGate() bool { return n.kind == andNode || n.kind == xorNode }

// A circuit is a graph of AND and XOR gates with free inverters. It folds constants and never
// builds a gate twice. Code is emitted in the order of building, so build depth first.
type circuit struct {
	nodes []node
	known map[node]signal
}

func newCircuit() *circuit {
	return &circuit{nodes: []node{{kind: constantNode}}, known: map[node]signal{}}
}

func (c *circuit) intern(n node) signal {
	if _, ok := c.known[n]; !ok {
		c.known[n] = signal(2 * len(c.nodes))
		c.nodes = append(c.nodes, n)
	}
	return c.known[n]
}

// load gives what a place held when the iteration began, whatever is stored there later.
func (c *circuit) load(from place) signal { return c.intern(node{kind: loadNode, place: from}) }

func (c *circuit) store(to place, value signal) {
	c.nodes = append(c.nodes, node{kind: storeNode, a: value, place: to})
}

func (c *circuit) loadRange(from *parameter, first, count int) []signal {
	values := make([]signal, count)
	for i := range values {
		values[i] = c.load(from.at(first + i))
	}
	return values
}

func (c *circuit) storeRange(to *parameter, first int, values []signal) {
	for i, value := range values {
		c.store(to.at(first+i), value)
	}
}

func (c *circuit) and(a, b signal) signal {
	a, b = min(a, b), max(a, b)
	switch a {
	case zero, b.not():
		return zero
	case one, b:
		return b
	}
	return c.intern(node{kind: andNode, a: a, b: b})
}

func (c *circuit) xor(a, b signal) signal {
	inversion := (a ^ b) & 1
	a, b = min(a, b)&^1, max(a, b)&^1
	switch a {
	case zero:
		return b ^ inversion
	case b:
		return inversion
	}
	if inner := c.nodes[b.node()]; inner.kind == xorNode && (inner.a == a || inner.b == a) {
		return inner.a ^ inner.b ^ a ^ inversion // the other input of the inner gate
	}
	return c.intern(node{kind: xorNode, a: a, b: b}) ^ inversion
}

func (c *circuit) or(a, b signal) signal { return c.and(a.not(), b.not()).not() }

func (c *circuit) choose(condition, then, otherwise signal) signal {
	return c.xor(otherwise, c.and(condition, c.xor(then, otherwise)))
}

// majority starts from a^b, which an adder or a neighbouring majority has often built already.
func (c *circuit) majority(a, b, third signal) signal {
	for _, inputs := range [][3]signal{{a, b, third}, {b, a, third}, {third, a, b}} {
		switch inputs[0] {
		case zero:
			return c.and(inputs[1], inputs[2])
		case one:
			return c.or(inputs[1], inputs[2])
		}
	}
	return c.choose(c.xor(a, b), third, a)
}
