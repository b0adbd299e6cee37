package traffic

import (
	"context"
	"slices"

	"github.com/rmfpga/rmfpga/rm"
)

// noClass is the class of a frame that a search has no use for.
const noClass = -1

// A classifier puts each frame in a class, counted from 0, or in noClass.
type classifier func([]rm.Frame) ([]int, error)

// A goal is what a search looks for: frames of each of some classes.
type goal struct {
	classes  int
	tries    int // the most candidates for each frame that is wanted
	fresh    func(i int) Case
	classify classifier
}

// searchClasses returns count frames, shared as evenly among the classes as a search finds them. Three
// candidates in four are small changes to frames of rare classes, which leads on to rarer ones.
func (m softMaker) searchClasses(ctx context.Context, count int, g goal) ([]Case, error) {
	byClass, each := make([][]Case, g.classes), (count+g.classes-1)/g.classes
	lacking := func(cases []Case) bool { return len(cases) < each }
	for tried := 0; tried < g.tries*count && slices.ContainsFunc(byClass, lacking); tried += generation {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		parents := promising(byClass)
		candidates, frames := make([]Case, generation), make([]rm.Frame, generation)
		for i := range candidates {
			if len(parents) == 0 || i < generation/4 {
				candidates[i] = g.fresh(i)
			} else {
				cases := parents[m.random.IntN(len(parents))]
				candidates[i] = m.changed(cases[m.random.IntN(len(cases))])
			}
			frames[i] = candidates[i].Received
		}
		classes, err := g.classify(frames)
		if err != nil {
			return nil, err
		}
		for i, class := range classes {
			if class != noClass {
				byClass[class] = append(byClass[class], candidates[i])
			}
		}
	}
	return m.takeEvenly(byClass, count, g.fresh), nil
}

// promising returns, of the classes that have frames, the last few and the few that have the fewest.
func promising(byClass [][]Case) [][]Case {
	const few = 3
	found := slices.DeleteFunc(slices.Clone(byClass), func(cases []Case) bool { return len(cases) == 0 })
	last := slices.Clone(found[max(0, len(found)-few):])
	slices.SortStableFunc(found, func(a, b []Case) int { return len(a) - len(b) })
	return append(last, found[:len(last)]...)
}

// fieldPolynomials define GF(2^m), for each m, as the decoders do.
var fieldPolynomials = [...]int{2: 0x7, 0xb, 0x13, 0x25, 0x43, 0x83, 0x11d, 0x211, 0x409}

// changed returns a frame with the noise of c on another codeword. Either a value or two differ, or the
// coordinates are multiplied by a field element. The passes try such rotations in turn, so that moves
// what happened in one pass to another.
func (m softMaker) changed(c Case) Case {
	moved, factor := m.errorsOfWeight(m.between(1, 2)), 1
	if m.random.IntN(2) == 0 {
		moved, factor = m.errorsOfWeight(0), m.between(2, m.code.N()-1)
	}
	return m.onCodeword(func(z int) int {
		z = m.fieldProduct(z, factor)
		value := int(c.Received.Values[z])
		if c.Sent != nil && c.Sent.Bit(z) {
			value = -value
		}
		if moved.Bit(z) {
			value += m.between(1, (m.top+1)/2) * (1 - 2*m.random.IntN(2))
		}
		return value
	})
}

func (m softMaker) fieldProduct(a, b int) (product int) {
	for ; b > 0; b >>= 1 {
		product ^= a * (b & 1)
		if a <<= 1; a >= m.code.N() {
			a ^= fieldPolynomials[m.code.M()]
		}
	}
	return product
}

// takeEvenly takes a frame from each class in turn, and fresh frames once they run out.
func (m softMaker) takeEvenly(byClass [][]Case, count int, fresh func(i int) Case) (taken []Case) {
	for round := 0; len(taken) < count; round++ {
		before := len(taken)
		for _, cases := range byClass {
			if round < len(cases) && len(taken) < count {
				taken = append(taken, cases[round])
			}
		}
		if len(taken) == before {
			taken = append(taken, fresh(round))
		}
	}
	m.random.Shuffle(count, func(i, j int) { taken[i], taken[j] = taken[j], taken[i] })
	return taken
}

// byResult classifies frames by what the design's golden decoder makes of each.
func byResult(d rm.Design, class func(rm.Values, rm.Result) int) classifier {
	golden, err := d.Golden(0)
	return func(frames []rm.Frame) ([]int, error) {
		if err != nil {
			return nil, err
		}
		results, err := golden.DecodeFrames(frames)
		classes := make([]int, len(results))
		for i, result := range results {
			classes[i] = class(frames[i].Values, result)
		}
		return classes, err
	}
}

// A winnerFinder finds the pass that a result's word came from, which the result does not say. A later
// word replaces the best only if it is cheaper, so that pass is the least Nmax that gives the same word.
type winnerFinder struct {
	design rm.Design
	byNmax map[int]rm.FrameDecoder
}

func (w *winnerFinder) decode(nmax int, frames []rm.Frame) (_ []rm.Result, err error) {
	if w.byNmax[nmax] == nil {
		d := w.design
		d.Nmax = nmax
		if w.byNmax[nmax], err = d.Golden(0); err != nil {
			return nil, err
		}
	}
	return w.byNmax[nmax].DecodeFrames(frames)
}

// winners returns the winning pass of each frame, counted from 0, or noClass if there is no codeword.
func (w *winnerFinder) winners(frames []rm.Frame) ([]int, error) {
	results, err := w.decode(w.design.Nmax, frames)
	if err != nil {
		return nil, err
	}
	winners := slices.Repeat([]int{noClass}, len(frames))
	var bisect func(indices []int, first, last int) error
	bisect = func(indices []int, first, last int) error {
		if first == last || len(indices) == 0 {
			for _, i := range indices {
				winners[i] = first
			}
			return nil
		}
		middle, chosen := (first+last)/2, make([]rm.Frame, len(indices))
		for j, i := range indices {
			chosen[j] = frames[i]
		}
		cutShort, err := w.decode(middle+1, chosen)
		if err != nil {
			return err
		}
		var early, late []int
		for j, i := range indices {
			if cutShort[j].Codeword && cutShort[j].Word.Equal(results[i].Word) {
				early = append(early, i)
			} else {
				late = append(late, i)
			}
		}
		if err := bisect(early, first, middle); err != nil {
			return err
		}
		return bisect(late, middle+1, last)
	}
	var decoded []int
	for i, result := range results {
		if result.Codeword {
			decoded = append(decoded, i)
		}
	}
	return winners, bisect(decoded, 0, w.design.Nmax-1)
}
