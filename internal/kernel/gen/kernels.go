package main

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"
)

// These sizes are repeated in the constants of package kernel.
const (
	blockPadding  = 2
	projectGroup  = 4
	tallyGroup    = 32
	spectrumGroup = 16
	indexBits     = 10
	valueBits     = 11
)

// A parameter is a slice of planes, or a table of offsets, that moves on by step in each iteration.
type parameter struct {
	name    string
	isTable bool
	step    int
}

func planes(name string, step int) *parameter { return &parameter{name: name, step: step} }
func table(name string, step int) *parameter {
	return &parameter{name: name, isTable: true, step: step}
}

// A place is plane index of base or, with tables, the plane at the sum of their entries at index.
type place struct {
	base   *parameter
	index  int
	tables [2]*parameter
}

func (p *parameter) at(index int) place { return place{base: p, index: index} }

func (p *parameter) through(index int, tables ...*parameter) place {
	gathered := p.at(index)
	copy(gathered.tables[:], tables)
	return gathered
}

func (p place) lookups() []*parameter {
	return slices.DeleteFunc(p.tables[:], func(t *parameter) bool { return t == nil })
}

// A kernel runs a circuit count times.
type kernel struct {
	name, doc  string
	parameters []*parameter
	*circuit
}

func newKernel(name, doc string, parameters ...*parameter) kernel {
	return kernel{name: name, doc: doc, parameters: parameters, circuit: newCircuit()}
}

func (k kernel) signature() string {
	var list []string
	for _, p := range k.parameters {
		kind := "[]uint64"
		if p.isTable {
			kind = "[]uint32"
		}
		list = append(list, p.name+" "+kind)
	}
	return "(" + strings.Join(list, ", ") + ", count int)"
}

// allKernels returns the kernels, counting votes with the given kind of adder.
func allKernels(with adder) []kernel {
	kernels := []kernel{
		xorKernel("Xor", "sets dst[i] to a[i] ^ b[i].", 1),
		xorKernel("XorOne", "sets dst[i] to a[i] ^ b[0].", 0),
		projectKernel(), tallyKernel(with), spectrumKernel(), butterflyKernel(),
	}
	for n := 8; n <= 64; n *= 2 {
		kernels = append(kernels, voteKernel(n, with))
	}
	for _, tie := range []tieRule{smallest, first} {
		kernels = append(kernels, competeKernel(tie))
		for n := 4; n <= 32; n *= 2 {
			kernels = append(kernels, fodKernel(n, tie))
		}
	}
	return kernels
}

func xorKernel(name, doc string, stepOfB int) kernel {
	dst, a, b := planes("dst", 1), planes("a", 1), planes("b", stepOfB)
	k := newKernel(name, doc, dst, a, b)
	k.store(dst.at(0), k.xor(k.load(a.at(0)), k.load(b.at(0))))
	return k
}

func (c *circuit) projection(src, members *parameter) word {
	return func(pair int) signal {
		return c.xor(c.load(src.through(2*pair, members)), c.load(src.through(2*pair+1, members)))
	}
}

func projectKernel() kernel {
	dst, src, members := planes("dst", projectGroup), planes("src", 0), table("members", 2*projectGroup)
	k := newKernel("Project", "sets dst[i] to src[members[2i]] ^ src[members[2i+1]], ProjectGroup planes at a time.",
		dst, src, members)
	for i := range projectGroup {
		k.store(dst.at(i), k.projection(src, members)(i))
	}
	return k
}

func voteKernel(n int, with adder) kernel {
	dst, src, blocks, pairs := planes("dst", 1), planes("src", 0), table("blocks", 0), table("pairs", n)
	k := newKernel(fmt.Sprint("Vote", n),
		fmt.Sprintf("sets dst[z] to the majority of src[blocks[i] + pairs[%d*z+i]] for i from 1 to %d.", n, n-1),
		dst, src, blocks, pairs)
	votes := k.newCounter(bits.Len(uint(n-1)), with)
	for direction := 1; direction < n; direction++ {
		votes.count(0, k.load(src.through(direction, blocks, pairs)))
	}
	k.store(dst.at(0), votes.total()[len(votes.waiting)-1])
	return k
}

func tallyKernel(with adder) kernel {
	sums, src := planes("sums", indexBits), planes("src", 0)
	blocks, pairs := table("blocks", 0), table("pairs", tallyGroup)
	k := newKernel("Tally", "adds TallyGroup votes, found as by Vote32, to each number of IndexBits planes in sums.",
		sums, src, blocks, pairs)
	votes := k.newCounter(indexBits, with)
	for weight, bit := range k.loadRange(sums, 0, indexBits) {
		votes.count(weight, bit)
	}
	for direction := range tallyGroup {
		votes.count(0, k.load(src.through(direction, blocks, pairs)))
	}
	k.storeRange(sums, 0, votes.total())
	return k
}

func fodKernel(n int, tie tieRule) kernel {
	errors, src, members := planes("errors", n+blockPadding), planes("src", 0), table("members", 2*n)
	k := newKernel(fmt.Sprint("FOD", n, tie),
		fmt.Sprintf("projects as Project does, and writes each %d planes' error pattern as a block.", n),
		errors, src, members)
	k.decodeFirstOrder(errors, n, k.projection(src, members), tie)
	return k
}

func spectrumKernel() kernel {
	values, src := planes("values", spectrumGroup*valueBits), planes("src", spectrumGroup)
	k := newKernel("Spectrum",
		"writes half the Hadamard transform of each SpectrumGroup planes, as signed numbers of ValueBits planes.",
		values, src)
	s := k.transform(func(z int) signal { return k.load(src.at(z)) }, spectrumGroup)
	for a, half := range s.halves {
		// The distance less half the length, as a signed number, is minus the value wanted.
		excess := append(number{s.parity}, half...)
		excess[len(half)] = excess[len(half)].not()
		negate := s.inverted.not()
		value := k.increment(k.invertIf(negate, signExtend(excess, len(excess)+1)), negate)
		k.storeRange(values, a*valueBits, signExtend(value[:len(excess)+1], valueBits))
	}
	return k
}

func butterflyKernel() kernel {
	a, b := planes("a", valueBits), planes("b", valueBits)
	k := newKernel("Butterfly", "replaces the numbers a[i] and b[i] with their sum and difference.", a, b)
	carry, noBorrow := zero, one
	for i := range valueBits {
		x, y := k.load(a.at(i)), k.load(b.at(i))
		var sum, difference signal
		sum, carry = k.fullAdder(x, y, carry)
		difference, noBorrow = k.fullAdder(x, y.not(), noBorrow)
		k.store(a.at(i), sum)
		k.store(b.at(i), difference)
	}
	return k
}

func competeKernel(tie tieRule) kernel {
	const (
		signAt      = 0
		indexAt     = signAt + 1
		magnitudeAt = indexAt + indexBits
		positionAt  = magnitudeAt + valueBits - 1
	)
	best, values := planes("best", 0), planes("values", valueBits)
	k := newKernel(fmt.Sprint("Compete", tie),
		"finds the largest magnitude. Best is BestPlanes zeros at first, and then starts with the sign and the index.",
		best, values)
	value := k.loadRange(values, 0, valueBits)
	negative := value[valueBits-1]
	magnitude := k.increment(k.invertIf(negative, value[:valueBits-1]), negative)[:valueBits-1]
	wins := k.exceeds(magnitude, k.loadRange(best, magnitudeAt, len(magnitude)), tie.prefersLater(k.load(best.at(signAt))))
	keep := func(at int, bit signal) { k.store(best.at(at), k.choose(wins, bit, k.load(best.at(at)))) }
	keep(signAt, negative)
	for i, bit := range magnitude {
		keep(magnitudeAt+i, bit)
	}
	carry := one
	for i, bit := range k.loadRange(best, positionAt, indexBits) {
		keep(indexAt+i, bit)
		bit, carry = k.fullAdder(bit, zero, carry)
		k.store(best.at(positionAt+i), bit)
	}
	return k
}
