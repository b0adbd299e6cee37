package batch

import (
	"context"
	"math"

	"github.com/rmfpga/rmfpga/internal/kernel"
	"github.com/rmfpga/rmfpga/rm/internal/boolean"
)

// An EnsembleConfig names an ensemble decoder. Package rm defines and checks the values.
type EnsembleConfig struct {
	M, R, Nmax, Accept, Agree, Reject int
	Top, Stride                       int
	Powers                            []int // α^0 to α^(n-2)
	// A word passes the checks if it has an even number of ones under each of these masks.
	Parities [][]uint64
}

// FitsVectors reports whether the vector kernels can run the decoder. They read 16 values at a time,
// and hold scores and totals in 16 bits.
func (c EnsembleConfig) FitsVectors() bool {
	return 1<<c.M >= kernel.LoadValues && c.Top<<c.M <= math.MaxInt16
}

// An EnsembleOutcome is what the ensemble decoder reports beside a frame's word.
type EnsembleOutcome struct {
	Codeword, Trusted       bool
	Iterations, Cost, Total int
}

// An EnsembleEngine decodes on one goroutine and owns all the memory that it needs.
type EnsembleEngine interface {
	// Decode writes a word and an outcome for each frame. Frames and words lie end to end.
	// It fails only if ctx ends, and then leaves no usable result.
	Decode(ctx context.Context, values []int8, words []uint64, outcomes []EnsembleOutcome) error
}

// NewEnsembleEngine returns an engine for a valid configuration that fits the kernels.
func NewEnsembleEngine[T kernel.Number](c EnsembleConfig, kernels *kernel.Ensemble[T]) EnsembleEngine {
	return &ensembleEngine[T]{EnsembleConfig: c, pass: newEnsemblePass(c, kernels)}
}

// An ensembleEngine gives every frame of a batch its first pass, then the unfinished ones their second,
// and so on. So the frames that share a vector also share a rotation.
type ensembleEngine[T kernel.Number] struct {
	EnsembleConfig
	pass *ensemblePass[T]
	// unfinished has the offset, in the values, of each frame that needs another pass.
	unfinished []uint32
	// counts says how often each frame's lowest cost has come up, so 0 until a word passes.
	counts []uint8
}

// maxBatchValues bounds an engine's memory, and keeps a batch in the cache from one pass to the next.
const maxBatchValues = 1 << 20

func (e *ensembleEngine[T]) Decode(ctx context.Context, values []int8, words []uint64, outcomes []EnsembleOutcome) error {
	for len(outcomes) > 0 {
		count := min(len(outcomes), maxBatchValues>>e.M)
		if err := e.decodeBatch(ctx, values, words, outcomes[:count]); err != nil {
			return err
		}
		values, words, outcomes = values[count<<e.M:], words[count*e.pass.limbs:], outcomes[count:]
	}
	return nil
}

func (e *ensembleEngine[T]) decodeBatch(ctx context.Context, values []int8, words []uint64, outcomes []EnsembleOutcome) error {
	width := e.pass.Width
	if len(e.counts) < len(outcomes) {
		// The last vector may run past the list. It then decodes some frame again, and that result is ignored.
		e.unfinished, e.counts = make([]uint32, len(outcomes)+width), make([]uint8, len(outcomes))
	}
	clear(e.counts[:len(outcomes)])
	clear(e.unfinished[len(outcomes):][:width])
	unfinished := e.unfinished[:len(outcomes)]
	for frame := range unfinished {
		unfinished[frame] = uint32(frame << e.M)
	}
	for passes := 1; len(unfinished) > 0; passes++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		e.pass.rotate((passes - 1) * e.Stride)
		kept := unfinished[:0]
		for first := 0; first < len(unfinished); first += width {
			e.pass.run(values, unfinished[first:first+width])
			kept = e.judge(kept, unfinished[first:min(first+width, len(unfinished))], passes, words, outcomes)
		}
		unfinished = kept
	}
	return nil
}

// judge applies the stopping rule to the frames of the last pass, and appends to kept those that go on.
func (e *ensembleEngine[T]) judge(kept, frames []uint32, passes int, words []uint64, outcomes []EnsembleOutcome) []uint32 {
	width, limbs, summary := e.pass.Width, e.pass.limbs, e.pass.summary
	for slot, sums := range summary[limbs*width:][:len(frames)] {
		frame := int(frames[slot] >> (e.M & 31)) // The mask saves the compiler a test for long shifts.
		outcome, count := &outcomes[frame], int(e.counts[frame])
		cost, total := int(uint32(sums)), int(sums>>32)
		if count == 0 || cost <= outcome.Cost {
			passed := len(e.Parities) == 0 || e.passesChecks(slot)
			if count == 0 || passed && cost < outcome.Cost {
				for i := range limbs {
					words[frame*limbs+i] = summary[i*width+slot]
				}
				outcome.Codeword, outcome.Trusted = passed, passed && total > 0 && 256*cost <= e.Reject*total
				outcome.Cost, outcome.Total, count = cost, total, 0
			}
			if passed {
				count++
				e.counts[frame] = uint8(count)
			}
		}
		outcome.Iterations = passes
		if (count == 0 || 256*outcome.Cost > e.Accept*total) && count != e.Agree && passes != e.Nmax {
			kept = append(kept, frames[slot])
		}
	}
	return kept
}

func (e *ensembleEngine[T]) passesChecks(slot int) bool {
	word := e.pass.word(slot)
	for _, mask := range e.Parities {
		if boolean.Parity(word, mask) != 0 {
			return false
		}
	}
	return true
}
