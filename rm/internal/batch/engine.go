// Package batch holds the batch decoders. Each puts many frames side by side in vectors, a frame in
// each lane. A plane is one such vector: the same coordinate of all those frames.
//
// The hard decoder is bit-sliced, so one logic instruction works on 64 to 512 frames. It and the soft
// decoder give a lane to a new frame as soon as the lane is free. The ensemble decoder instead gathers
// the unfinished frames again for each pass.
package batch

import (
	"context"

	"github.com/rmfpga/rmfpga/internal/kernel"
	"github.com/rmfpga/rmfpga/rm/internal/boolean"
)

// A Config names a decoder. Package rm defines and checks the values.
type Config struct {
	M, R, Nmax int
	// Recursive chooses RPA rather than IPA, and Smallest that tie rule rather than first.
	Recursive, Smallest bool
	Kernels             *kernel.Set
}

// FODsPerPass counts the first-order decodes of a pass that repeats nothing at inner levels.
func (c Config) FODsPerPass() int64 {
	count := int64(1)
	for level := range c.R - 1 {
		count *= 1<<(c.M-level) - 1
	}
	return count
}

// An Outcome is a frame's result without its word. It is an alias of an unnamed struct, so that
// package rm can offer the identical type without naming this package.
type Outcome = struct {
	Codeword   bool
	Iterations int
	FODs       int64
}

// A passRunner runs one pass on every lane.
type passRunner interface {
	// pass writes to flips which bits of word the pass changes, and to fods each used lane's
	// count of first-order decodes. The other lanes hold zeros.
	pass(ctx context.Context, flips, word []uint64, fods []int64) error
}

// An Engine decodes on one goroutine and owns all the memory that it needs.
type Engine struct {
	passRunner
	layout
	m, nmax     int
	firstOrder  bool
	fodsPerPass int64
	rows        []uint64 // the coefficients that a codeword may have

	frames      []int // the frame in each used lane
	lanes       []uint64
	word, flips []uint64
	fods        []int64
	checkpoints map[int]checkpoint // by frame
}

// NewEngine returns an engine for a valid configuration.
func NewEngine(c Config) *Engine {
	n, lanes := 1<<c.M, c.Kernels.Lanes()
	e := &Engine{
		layout: newLayout(c.Kernels, c.M), m: c.M, nmax: c.Nmax, firstOrder: c.R == 1,
		fodsPerPass: c.FODsPerPass(), rows: boolean.UpToDegree(c.M, c.R),
		frames: make([]int, 0, lanes), lanes: make([]uint64, lanes*boolean.Limbs(c.M)),
		word: c.Kernels.Planes(n), flips: c.Kernels.Planes(n), fods: make([]int64, lanes),
		checkpoints: map[int]checkpoint{},
	}
	switch {
	case c.R == 1:
		e.passRunner = newFirstOrderPass(c)
	case c.R > 2 && (c.Recursive || sharedBytes(c) > maxSharedBytes):
		e.passRunner = newNestedPass(c)
	default:
		e.passRunner = newSharedPass(c)
	}
	return e
}

// Decode replaces each word with the decoder's output and fills in its outcome. The words lie end
// to end, each in whole limbs. It fails only if ctx ends, and then leaves no usable result.
func (e *Engine) Decode(ctx context.Context, words []uint64, outcomes []Outcome) error {
	e.frames = e.frames[:0]
	clear(e.checkpoints)
	for next := 0; ; {
		next = e.refill(words, outcomes, next)
		if len(e.frames) == 0 {
			return nil
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		lanes := e.lanes[:len(e.frames)*e.limbs]
		for lane, frame := range e.frames {
			for i := range e.limbs {
				lanes[lane*e.limbs+i] = words[frame*e.limbs+i]
			}
		}
		e.toPlanes(e.word, lanes)
		if err := e.pass(ctx, e.flips, e.word, e.fods[:len(e.frames)]); err != nil {
			return err
		}
		e.fromPlanes(lanes, e.flips)
		e.retire(words, outcomes, lanes)
	}
}

// refill gives the free lanes to frames from next on, and returns the first frame it did not reach.
// A frame that is already a codeword gets no lane, since a pass would not change it.
func (e *Engine) refill(words []uint64, outcomes []Outcome, next int) int {
	frames, used := e.frames[:cap(e.frames)], len(e.frames)
	// The CPU cannot predict which frames are codewords, so the loop avoids a branch on that.
	for ; used < len(frames) && next < len(outcomes); next++ {
		needsLane := 0
		if e.syndrome(words, next) != 0 {
			needsLane = 1
		}
		outcomes[next] = Outcome{
			FODs: e.fodsPerPass * int64(1-needsLane), Iterations: 1 - needsLane, Codeword: needsLane == 0,
		}
		frames[used] = next
		used += needsLane
	}
	e.frames = frames[:used]
	return next
}

// retire applies each lane's flips, and frees the lanes whose frames are finished.
func (e *Engine) retire(words []uint64, outcomes []Outcome, flips []uint64) {
	unfinished := e.frames[:0]
	for lane, frame := range e.frames {
		var changes uint64
		for i := range e.limbs {
			words[frame*e.limbs+i] ^= flips[lane*e.limbs+i]
			changes |= flips[lane*e.limbs+i]
		}
		outcome := &outcomes[frame]
		outcome.Iterations++
		outcome.FODs = addCounts(outcome.FODs, e.fods[lane])
		outcome.Codeword = e.syndrome(words, frame) == 0
		switch {
		case changes == 0 || e.firstOrder || outcome.Iterations == e.nmax:
		case outcome.Codeword:
			// The plain decoder would run one more pass to find that nothing changes, so that pass is counted.
			outcome.Iterations++
			outcome.FODs = addCounts(outcome.FODs, e.fodsPerPass)
		default:
			if outcome.Iterations >= firstCheckpoint {
				e.skipCycles(frame, words[frame*e.limbs:][:e.limbs], outcome)
			}
			unfinished = append(unfinished, frame)
		}
	}
	e.frames = unfinished
}

// syndrome is zero exactly when the frame is a codeword.
func (e *Engine) syndrome(words []uint64, frame int) uint64 {
	if e.limbs == 1 {
		return boolean.TransformLimb(words[frame], e.m) &^ e.rows[0]
	}
	return boolean.Excess(words[frame*e.limbs:][:e.limbs], e.rows, e.m)
}
