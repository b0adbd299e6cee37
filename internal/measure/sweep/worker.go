package sweep

import (
	"context"
	"math/bits"
	"slices"

	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/rm"
)

// A worker makes, decodes and judges chunks of frames on one thread, in memory of its own.
type worker interface {
	// Kernel names its instruction set.
	Kernel() string
	// Width is the smallest chunk that keeps it busy, and largestChunk the largest that suits the CPU's cache.
	Width() int
	largestChunk() int
	// count remembers the counts after each of the first keep frame errors.
	count(ctx context.Context, frames span, keep int) (tally, error)
}

// A span is count frames of a source: those numbered first, first+stride and so on.
type span struct {
	source        *traffic.Source
	first, stride uint64
	count         int
}

// newWorkers returns a worker for each thread.
func newWorkers(d rm.Design, kernel string, threads int) ([]worker, error) {
	workers := make([]worker, threads)
	golden, err := d.Golden(1)
	for i := 0; i < threads && err == nil; i++ {
		switch golden := golden.(type) {
		case *rm.Decoder:
			w := &bitsWorker{}
			w.Decoder, err = golden.WithKernel(kernel)
			workers[i] = w
		case *rm.SoftDecoder:
			w := &valuesWorker{}
			w.SoftDecoder, err = golden.WithKernel(kernel)
			workers[i] = w
		default:
			workers[i], err = newEnsembleWorker(d, kernel)
		}
	}
	if err != nil {
		return nil, exit.Usagef("%w", err)
	}
	return workers, nil
}

// The largest chunk, in frames and in soft values.
const mostFrames, mostValues = 1 << 15, 1 << 21

// A bitsWorker runs the hard decoder.
type bitsWorker struct {
	*rm.Decoder
	packed
	received []uint64
}

func (w *bitsWorker) largestChunk() int { return mostFrames }

func (w *bitsWorker) count(ctx context.Context, frames span, keep int) (tally, error) {
	w.resize(w.Code(), frames.count)
	w.received = sized(w.received, len(w.sent))
	frames.source.Fill(w.sent, w.received, frames.first, frames.stride)
	copy(w.word, w.received)
	if err := w.DecodePacked(ctx, w.word, w.outcomes); err != nil {
		return tally{}, err
	}
	return w.tally(keep, func(at int, differing uint64) int {
		return bits.OnesCount64(differing) - 2*bits.OnesCount64(differing&(w.word[at]^w.received[at]))
	}), nil
}

// A valuesWorker runs the soft decoder.
type valuesWorker struct {
	*rm.SoftDecoder
	packed
	received []int8
}

func (w *valuesWorker) largestChunk() int { return min(mostFrames, mostValues/w.Code().N()) }

func (w *valuesWorker) count(ctx context.Context, frames span, keep int) (tally, error) {
	w.resize(w.Code(), frames.count)
	w.received = sized(w.received, frames.count*w.Code().N())
	frames.source.FillValues(w.sent, w.received, frames.first, frames.stride)
	if err := w.DecodePacked(ctx, w.received, w.word, w.outcomes); err != nil {
		return tally{}, err
	}
	valuesPerLimb := w.Code().N() / w.limbs
	return w.tally(keep, func(at int, differing uint64) (lead int) {
		for ; differing != 0; differing &= differing - 1 {
			z := bits.TrailingZeros64(differing)
			lead += int(w.received[at*valuesPerLimb+z]) * (1 - 2*int(w.word[at]>>z&1))
		}
		return lead
	}), nil
}

// packed holds a chunk's words end to end, each in limbs of 64 bits: those sent and those decoded.
type packed struct {
	limbs      int
	sent, word []uint64
	outcomes   []rm.Outcome
}

func (p *packed) resize(code rm.Code, frames int) {
	p.limbs = (code.N() + 63) / 64
	p.sent, p.word, p.outcomes = sized(p.sent, frames*p.limbs), sized(p.word, frames*p.limbs), sized(p.outcomes, frames)
}

func sized[T any](buffer []T, length int) []T { return slices.Grow(buffer[:0], length)[:length] }

// distance counts the bits in which a frame's decoded word differs from the one sent.
func (p *packed) distance(frame int) int {
	count := 0
	for at := frame * p.limbs; at < (frame+1)*p.limbs; at++ {
		count += bits.OnesCount64(p.word[at] ^ p.sent[at])
	}
	return count
}

// tally judges the chunk. The function lead correlates the input with the decoded word, over those
// bits of one limb that differ from the word sent. If these sum to over 0, the wrong word fits better.
func (p *packed) tally(keep int, lead func(at int, differing uint64) int) (t tally) {
	var iterations, fods uint64
	for frame, outcome := range p.outcomes {
		iterations, fods = addWork(iterations, uint64(outcome.Iterations)), addWork(fods, uint64(outcome.FODs))
		wrong, sum := p.distance(frame), 0
		if wrong == 0 {
			continue
		}
		for at := frame * p.limbs; outcome.Codeword && at < (frame+1)*p.limbs; at++ {
			sum += lead(at, p.word[at]^p.sent[at])
		}
		t.fail(keep, Counts{Frames: uint64(frame + 1), Iterations: iterations, FODs: fods}, failure{wrong, outcome.Codeword, sum > 0})
	}
	t.end(Counts{Frames: uint64(len(p.outcomes)), Iterations: iterations, FODs: fods})
	return t
}
