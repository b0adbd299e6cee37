package traffic

import (
	"context"
	"math"

	"github.com/rmfpga/rmfpga/rm"
)

// ValueSuite returns about twice effort frames for a decoder of soft values. The soft and the ensemble
// decoder share their retry loop, and so most of their corners. Most of the frames need several passes,
// since a decoder's first pass leaves much of it unused.
func ValueSuite(d rm.Design, effort, seed uint64) Suite {
	share, streams := budget(effort), uint64(0)
	var batches []Batch
	made := func(name string, frames uint64, next func(softMaker, int) Case) {
		streams++
		stream := streams
		batches = append(batches, Batch{name, frames, func(context.Context) (func(int) Case, error) {
			maker := newSoftMaker(d, seed, stream)
			return func(i int) Case { return next(maker, i) }, nil
		}})
	}
	searched := func(name string, frames uint64, aim func(softMaker) goal) {
		streams++
		stream := streams
		batches = append(batches, Batch{name, frames, func(ctx context.Context) (func(int) Case, error) {
			maker := newSoftMaker(d, seed, stream)
			found, err := maker.searchClasses(ctx, int(frames), aim(maker))
			return func(i int) Case { return found[i] }, err
		}})
	}
	made("zero and extreme values", max(share.percent(5), 2<<d.LLRBits), softMaker.extreme)
	made("every single error", share.rounds(3, uint64(d.Code().N())), softMaker.singleError)
	made("ties", share.percent(10), softMaker.tie)
	made("weak values", share.percent(8), softMaker.weak)
	made("saturation", share.percent(10), softMaker.saturated)
	made("cost at the accept limit", share.percent(8), softMaker.atAcceptLimit)
	made("equal costs", share.percent(8), softMaker.equalCosts)
	if d.Checks > 0 {
		made("a cheaper word fails the checks", share.percent(5), softMaker.cheaperNeighbour)
	}
	// No word costs over half the total, or its complement would be cheaper.
	if d.Name == rm.Ensemble && d.Reject < 128 {
		searched("cost at the reject limit", share.percent(5), softMaker.rejectLimit)
	}
	searched("every ending and pass count", max(share.percent(16), uint64(2*d.Nmax)), softMaker.everyEnding)
	searched("every pass wins", max(share.percent(8), uint64(2*d.Nmax)), softMaker.everyWinner)
	made("random values", share.percent(4), softMaker.uniform)
	made("short and long mixed", share.percent(5), softMaker.mixed)

	// A stage is named by its level, so that must be a short decimal.
	shifted := func(dB float64) Channel { return AWGN(math.Round(10*(Default(d).ebn0+dB)) / 10) }
	usual, noisy, quiet := shifted(0), shifted(-4), shifted(2)
	// No link is fast enough to fill the result buffer. On the quiet channel, one-pass frames do that
	// behind each of the rare long ones.
	runs := []Run{{usual, share.percent(6)}, {noisy, share.percent(2)}, {BSC(DefaultP(d.Code())), share.percent(2)}, {quiet, effort}}
	return Suite{append(batches, usual.For(d).Batch(share.percent(5), seed)), runs, noisy}
}

// A stopRule is the rule by which the retry loop ends a frame.
type stopRule int

const (
	cheapEnough stopRule = iota
	agreed
	outOfPasses
	noCodeword
	stopRules
)

// stopRuleOf tells the rule from a result. At the last pass, a frame that also agreed counts as out of passes.
func stopRuleOf(d rm.Design, values rm.Values, result rm.Result) stopRule {
	cost, total := costOf(values, result.Word, d.LLRBits)
	switch {
	case !result.Codeword:
		return noCodeword
	case 256*cost <= d.Accept*total:
		return cheapEnough
	case result.Iterations == d.Nmax:
		return outOfPasses
	}
	return agreed
}

func costOf(values rm.Values, word rm.Word, llrBits int) (cost, total int) {
	for z, value := range values {
		magnitude := min(max(int(value), -int(value)), 1<<(llrBits-1)-1)
		if total += magnitude; word.Bit(z) != (value < 0) {
			cost += magnitude
		}
	}
	return cost, total
}

// everyEnding aims at frames that stop by each rule after each number of passes.
func (m softMaker) everyEnding() goal {
	return goal{int(stopRules) * m.design.Nmax, 8, m.slow, byResult(m.design, func(values rm.Values, result rm.Result) int {
		return int(stopRules)*(result.Iterations-1) + int(stopRuleOf(m.design, values, result))
	})}
}

// Where a result's cost lies, if it is near the reject limit.
const (
	justUnderLimit = iota
	exactlyAtLimit
	justOverLimit
	nearLimit
)

// placeAtLimit says whether a total that differed by one would put a cost on the other side of limit/256.
func placeAtLimit(cost, total, limit int) int {
	switch spare := limit*total - 256*cost; {
	case spare == 0:
		return exactlyAtLimit
	case spare > 0 && spare < limit:
		return justUnderLimit
	case spare < 0 && (-spare <= limit || cost == 1):
		return justOverLimit
	}
	return noClass
}

// rejectLimit aims at codewords that are only just trusted, and at those that only just are not.
func (m softMaker) rejectLimit() goal {
	fresh := func(i int) Case {
		if i%8 < 4 {
			return m.atCostLimit(m.design.Reject, i)
		}
		return m.slow(i / 8)
	}
	return goal{nearLimit, 32, fresh, byResult(m.design, func(_ rm.Values, result rm.Result) int {
		if !result.Codeword {
			return noClass
		}
		return placeAtLimit(result.Cost, result.Total, m.design.Reject)
	})}
}

// everyWinner aims at frames whose result comes from each of the passes. The RTL rotates a frame in
// every pass, so each pass's word has another rotation to undo.
func (m softMaker) everyWinner() goal {
	// A short code seldom needs a late pass, but is quick to search.
	tries := max(16, 1024/m.code.N())
	return goal{m.design.Nmax, tries, m.slow, (&winnerFinder{m.design, map[int]rm.FrameDecoder{}}).winners}
}

// slow returns a frame of a kind that often takes many passes.
func (m softMaker) slow(i int) Case {
	switch i % 16 {
	case 0:
		return m.sparse()
	case 1, 2, 3:
		return m.uniform(i)
	case 4, 5, 6, 7:
		return m.weak(i)
	case 8, 9:
		return m.equalCosts(i)
	}
	return m.noisy(float64(m.top+1) / 2)
}
