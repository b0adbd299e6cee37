package sweep

import (
	"context"

	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/rm"
)

// An ensembleWorker runs the ensemble decoder, on noise from the vectorised generator.
type ensembleWorker struct {
	*rm.EnsembleDecoder
	packed
	source   *traffic.VectorSource
	received []int8
	results  []rm.EnsembleOutcome
}

func newEnsembleWorker(d rm.Design, kernel string) (worker, error) {
	golden, err := d.Golden(1)
	if err != nil {
		return nil, err
	}
	w := &ensembleWorker{}
	w.EnsembleDecoder, err = golden.(*rm.EnsembleDecoder).WithKernel(kernel)
	return w, err
}

// A chunk is long enough that handing it to a thread costs little. It is made and decoded in batches
// of batchValues: smaller ones end with too many passes on nearly empty vectors.
const batchValues, chunkBatches = 1 << 20, 8

func (w *ensembleWorker) largestChunk() int { return chunkBatches * batchValues / w.Code().N() }

func (w *ensembleWorker) count(ctx context.Context, frames span, keep int) (t tally, err error) {
	if w.source == nil || w.source.Source != frames.source {
		if w.source, err = frames.source.Vectorised(w.Kernel()); err != nil {
			return tally{}, err
		}
	}
	n := w.Code().N()
	w.limbs = len(rm.NewWord(n))
	var done Counts
	for done.Frames < uint64(frames.count) {
		count := min(frames.count-int(done.Frames), batchValues/n)
		w.sent, w.word = sized(w.sent, count*w.limbs), sized(w.word, count*w.limbs)
		w.received, w.results = sized(w.received, count*n), sized(w.results, count)
		w.source.FillValues(w.sent, w.received, frames.first+done.Frames*frames.stride, frames.stride)
		if err := w.DecodePacked(ctx, w.received, w.word, w.results); err != nil {
			return tally{}, err
		}
		done = w.judge(&t, keep, done)
	}
	t.end(done)
	return t, nil
}

// judge counts the lost frames of a batch. It adds the batch's frames and work to those before it.
func (w *ensembleWorker) judge(t *tally, keep int, before Counts) Counts {
	iterations, fodsPerPass := before.Iterations, uint64(w.FODsPerPass())
	upTo := func(frames int, iterations uint64) Counts {
		return Counts{Frames: before.Frames + uint64(frames), Iterations: iterations, FODs: iterations * fodsPerPass}
	}
	for frame := range w.results {
		result := &w.results[frame]
		iterations += uint64(result.Iterations)
		if wrong := w.distance(frame); wrong != 0 || !result.Trusted {
			t.fail(keep, upTo(frame+1, iterations), failure{wrong, result.Trusted, result.Codeword && result.Cost < w.sentCost(frame)})
		}
	}
	return upTo(len(w.results), iterations)
}

// sentCost adds up the magnitudes of the values that contradict the word that was sent.
func (w *ensembleWorker) sentCost(frame int) (cost int) {
	n, sent := w.Code().N(), w.sent[frame*w.limbs:]
	for z, value := range w.received[frame*n:][:n] {
		cost += max(0, int(value)*(2*int(sent[z/64]>>(z%64)&1)-1))
	}
	return cost
}
