package rm

import (
	"context"
	"slices"

	"github.com/rmfpga/rmfpga/internal/kernel"
	"github.com/rmfpga/rmfpga/rm/internal/batch"
)

// A SoftDecoder decodes frames of soft values in batches, with AVX-512 or AVX2 where the CPU has them.
// It is safe for concurrent use.
type SoftDecoder struct {
	code    Code
	options SoftOptions
	plain   *SoftReference
	kernel  string
	width   int
	engines *pool[batch.SoftEngine]
}

// NewSoftDecoder returns a soft decoder for the code. It refuses what [SoftOptions.Check] refuses.
//
// Deprecated: Use [Design.Golden].
func NewSoftDecoder(code Code, options SoftOptions) (*SoftDecoder, error) {
	plain, err := NewSoftReference(code, options)
	if err != nil {
		return nil, err
	}
	return (&SoftDecoder{plain: plain}).WithKernel("auto")
}

// WithKernel returns a decoder like d that runs on one of [Kernels], or on the fastest for "auto"
// and "". The results are the same on all. The few decoders whose scores need more than 16 bits,
// those with m - r + LLRBits > 15, always run on the portable kernel.
func (d *SoftDecoder) WithKernel(name string) (*SoftDecoder, error) {
	kernels, err := softCheck.lookup(name)
	if err != nil {
		return nil, err
	}
	return newSoftDecoder(d.plain, kernels), nil
}

func newSoftDecoder(plain *SoftReference, kernels *kernel.Set) *SoftDecoder {
	o := plain.options
	config := batch.SoftConfig{
		M: plain.code.m, R: plain.code.r, Lanes: o.Lanes, Nmax: o.Nmax, Accept: o.Accept, Agree: o.Agree,
		Top: plain.top, Shift: plain.shift, Stride: plain.stride, Powers: plain.powers,
	}
	d := &SoftDecoder{code: plain.code, options: o, plain: plain, engines: &pool[batch.SoftEngine]{}}
	if kernels.Soft != nil && config.FitsInt16() {
		d.kernel, d.width = kernels.Name, kernels.Soft.Width
		d.engines.create = func() batch.SoftEngine { return batch.NewSoftEngine(config, kernels.Soft) }
	} else {
		d.kernel, d.width = kernel.Portable, kernel.PortableSoft.Width
		d.engines.create = func() batch.SoftEngine { return batch.NewSoftEngine(config, &kernel.PortableSoft) }
	}
	return d
}

// Kernel names the instruction set that d runs on.
func (d *SoftDecoder) Kernel() string { return d.kernel }

// Width returns how many frames d decodes side by side. A smaller batch takes no less time.
func (d *SoftDecoder) Width() int { return d.width }

// FODsPerPass counts the first-order decodes of a pass.
func (d *SoftDecoder) FODsPerPass() int64 { return int64(d.options.Lanes) }

// Code returns the code that d decodes.
func (d *SoftDecoder) Code() Code { return d.code }

// Options returns the options of d, with the number of threads filled in.
func (d *SoftDecoder) Options() SoftOptions { return d.options }

// Decode decodes one frame, which it leaves unchanged. [SoftDecoder.DecodeBatch] is many times faster.
func (d *SoftDecoder) Decode(values Values) (Result, error) {
	if err := d.code.checkValues(values, d.options.LLRBits); err != nil {
		return Result{}, err
	}
	var result [1]Result
	err := d.decodeShare(context.Background(), []Values{values}, result[:])
	return result[0], err
}

// DecodeBatch decodes the frames, which it leaves unchanged, and returns their results in order.
// It fails only on a frame of the wrong length, or on a value that does not fit in LLRBits bits.
func (d *SoftDecoder) DecodeBatch(frames []Values) ([]Result, error) {
	if err := d.code.checkBatch(frames, d.options.LLRBits); err != nil {
		return nil, err
	}
	return d.decodeAll(context.Background(), frames)
}

func (d *SoftDecoder) decodeAll(ctx context.Context, frames []Values) ([]Result, error) {
	// The last passes over a thread's frames leave most lanes empty, so each thread gets many vectors of them.
	return decodeInShares(ctx, frames, d.options.Threads, 16*d.width, d.decodeShare)
}

// decodeShare decodes on the calling goroutine.
func (d *SoftDecoder) decodeShare(ctx context.Context, frames []Values, results []Result) error {
	words, outcomes := make([]uint64, len(frames)*limbsFor(d.code.N())), make([]Outcome, len(frames))
	err := d.DecodePacked(ctx, slices.Concat(frames...), words, outcomes)
	d.code.unpack(results, words, outcomes)
	return err
}

// DecodePacked is the fastest way to decode: it runs on the calling goroutine, and keeps its memory
// from one call to the next. It reads len(outcomes) frames, which lie end to end in values, and writes
// their words end to end. If ctx ends, it soon returns the context's error and leaves no usable result.
func (d *SoftDecoder) DecodePacked(ctx context.Context, values []int8, words []uint64, outcomes []Outcome) error {
	if err := d.code.checkPacked(values, words, len(outcomes), d.options.LLRBits); err != nil {
		return err
	}
	engine := d.engines.take()
	defer d.engines.put(engine)
	return engine.Decode(ctx, values, words, outcomes)
}
