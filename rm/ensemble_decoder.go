package rm

import (
	"context"
	"runtime"
)

// An EnsembleDecoder decodes frames of soft values in batches. It is safe for concurrent use.
// [Design.Golden] makes one.
type EnsembleDecoder struct {
	plain   *EnsembleReference
	threads int
}

func newEnsembleDecoder(design Design, threads int) (*EnsembleDecoder, error) {
	if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	return &EnsembleDecoder{newEnsembleReference(design), threads}, nil
}

// Code returns the Reed-Muller code that d decodes.
func (d *EnsembleDecoder) Code() Code { return d.plain.code }

// DecodeFrames decodes the frames, which it leaves unchanged, and returns their results in order.
// It refuses what [Design.Fit] refuses.
func (d *EnsembleDecoder) DecodeFrames(frames []Frame) ([]Result, error) {
	return d.DecodeFramesContext(context.Background(), frames)
}

// DecodeFramesContext is [EnsembleDecoder.DecodeFrames], but returns the context's error soon after ctx ends.
func (d *EnsembleDecoder) DecodeFramesContext(ctx context.Context, frames []Frame) ([]Result, error) {
	values, err := fitAll(d.plain.code, frames, d.plain.design.LLRBits, func(f Frame) Values { return f.Values })
	if err != nil {
		return nil, err
	}
	return decodeInShares(ctx, values, d.threads, 1, func(ctx context.Context, frames []Values, results []Result) error {
		for i := 0; i < len(frames) && ctx.Err() == nil; i++ {
			results[i], _ = d.plain.Decode(frames[i])
		}
		return ctx.Err()
	})
}
