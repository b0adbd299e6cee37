package sweep

import (
	"context"

	"github.com/rmfpga/rmfpga/rm"
)

// An ensembleWorker runs the ensemble decoder a frame at a time.
type ensembleWorker struct{ rm.FrameDecoder }

func newEnsembleWorker(d rm.Design, _ string) (worker, error) {
	golden, err := d.Golden(1)
	return ensembleWorker{golden}, err
}

func (ensembleWorker) Kernel() string    { return "portable" }
func (ensembleWorker) Width() int        { return 64 }
func (ensembleWorker) largestChunk() int { return 4096 }

func (w ensembleWorker) count(ctx context.Context, frames span, keep int) (t tally, err error) {
	n := w.Code().N()
	sent, received := make([]rm.Word, frames.count), make([]rm.Frame, frames.count)
	for i := range sent {
		sent[i], received[i].Values = rm.NewWord(n), make(rm.Values, n)
		frames.source.FillValues(sent[i], received[i].Values, frames.first+uint64(i)*frames.stride, 1)
	}
	results, err := w.DecodeFramesContext(ctx, received)
	var work Counts
	for i, result := range results {
		work.add(Counts{Frames: 1, Iterations: uint64(result.Iterations), FODs: uint64(result.FODs)})
		wrong, sentCost := result.Word.Xor(sent[i]).Weight(), 0
		if wrong == 0 && result.Trusted {
			continue
		}
		for z, value := range received[i].Values {
			if sent[i].Bit(z) != (value < 0) {
				sentCost += max(int(value), -int(value))
			}
		}
		t.fail(keep, work, failure{wrong, result.Trusted, result.Codeword && result.Cost < sentCost})
	}
	t.end(work)
	return t, err
}
