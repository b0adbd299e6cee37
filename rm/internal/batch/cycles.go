package batch

import (
	"math"
	"math/bits"
	"slices"
)

// firstCheckpoint is the first pass after which the engine looks for a frame that repeats itself.
const firstCheckpoint = 8

// A checkpoint is a copy of a frame, taken whenever its number of passes is a power of two. A frame
// that is caught in a cycle soon equals its checkpoint again, which is Brent's method of finding cycles.
type checkpoint struct {
	word []uint64
	Outcome
}

// skipCycles counts, without running them, the whole cycles that a frame would repeat before its
// last pass. So the results are those of the plain decoder, and a huge Nmax costs no time.
func (e *Engine) skipCycles(frame int, word []uint64, now *Outcome) {
	mark := e.checkpoints[frame]
	switch {
	case slices.Equal(word, mark.word):
		period := now.Iterations - mark.Iterations
		cycles := (e.nmax - 1 - now.Iterations) / period
		now.Iterations += cycles * period
		now.FODs = addCounts(now.FODs, multiplyCounts(int64(cycles), now.FODs-mark.FODs))
	case now.Iterations&(now.Iterations-1) == 0:
		e.checkpoints[frame] = checkpoint{append(mark.word[:0], word...), *now}
	}
}

// addCounts and multiplyCounts saturate, since the counts of skipped cycles can overflow.
func addCounts(a, b int64) int64 { return int64(min(uint64(a)+uint64(b), math.MaxInt64)) }

func multiplyCounts(a, b int64) int64 {
	if high, low := bits.Mul64(uint64(a), uint64(b)); high == 0 {
		return int64(min(low, math.MaxInt64))
	}
	return math.MaxInt64
}
