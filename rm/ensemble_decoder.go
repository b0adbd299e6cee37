package rm

import (
	"context"
	"runtime"
	"slices"

	"github.com/rmfpga/rmfpga/internal/kernel"
	"github.com/rmfpga/rmfpga/rm/internal/batch"
)

// An EnsembleDecoder decodes frames of soft values in batches, with AVX-512 or AVX2 where the CPU has
// them. [Design.Golden] returns one for a design named [Ensemble]. It is safe for concurrent use.
type EnsembleDecoder struct {
	plain   *EnsembleReference
	threads int
	kernel  string
	width   int
	engines *pool[batch.EnsembleEngine]
}

// An EnsembleOutcome is a struct of those fields of a [Result] that [Design.Fields] lists.
type EnsembleOutcome = batch.EnsembleOutcome

func ensembleGolden(design Design, threads int) (FrameDecoder, error) {
	if threads < 0 {
		return nil, errThreads(threads)
	}
	if threads == 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	return (&EnsembleDecoder{plain: newEnsembleReference(design), threads: threads}).WithKernel("auto")
}

// WithKernel returns a decoder like d that runs on one of [Kernels], or on the fastest for "auto"
// and "". The results are the same on all. Codes shorter than 16, and decoders whose totals need more
// than 15 bits (m + LLRBits > 16), always run on the portable kernel.
func (d *EnsembleDecoder) WithKernel(name string) (*EnsembleDecoder, error) {
	kernels, err := ensembleCheck.lookup(name)
	if err != nil {
		return nil, err
	}
	return newEnsembleDecoder(d.plain, d.threads, kernels), nil
}

func newEnsembleDecoder(plain *EnsembleReference, threads int, kernels *kernel.Set) *EnsembleDecoder {
	design := plain.design
	config := batch.EnsembleConfig{
		M: design.M, R: design.R, Nmax: design.Nmax, Accept: design.Accept, Agree: design.Agree, Reject: design.Reject,
		Top: plain.top, Stride: plain.stride, Powers: plain.powers,
	}
	for _, mask := range plain.subcode.parities {
		config.Parities = append(config.Parities, mask)
	}
	d := &EnsembleDecoder{plain: plain, threads: threads, engines: &pool[batch.EnsembleEngine]{}}
	if kernels.Ensemble != nil && config.FitsVectors() {
		d.kernel, d.width = kernels.Name, kernels.Ensemble.Width
		d.engines.create = func() batch.EnsembleEngine { return batch.NewEnsembleEngine(config, kernels.Ensemble) }
	} else {
		d.kernel, d.width = kernel.Portable, kernel.PortableEnsemble.Width
		d.engines.create = func() batch.EnsembleEngine { return batch.NewEnsembleEngine(config, &kernel.PortableEnsemble) }
	}
	return d
}

// Kernel names the instruction set that d runs on.
func (d *EnsembleDecoder) Kernel() string { return d.kernel }

// Width returns how many frames d decodes side by side. A smaller batch takes no less time.
func (d *EnsembleDecoder) Width() int { return d.width }

// FODsPerPass counts the first-order decodes of a pass.
func (d *EnsembleDecoder) FODsPerPass() int64 {
	return int64(firstOrderNodes(d.plain.code.m, d.plain.code.r))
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
	values, err := fitAll(d.Code(), frames, d.plain.design.LLRBits, func(f Frame) Values { return f.Values })
	if err != nil {
		return nil, err
	}
	// The last passes over a thread's frames leave most lanes empty, so each thread gets many vectors of them.
	return decodeInShares(ctx, values, d.threads, 16*d.width, d.decodeShare)
}

// decodeShare decodes on the calling goroutine. The results' words share one allocation, and so do their messages.
func (d *EnsembleDecoder) decodeShare(ctx context.Context, frames []Values, results []Result) error {
	code, subcode, fods := d.Code(), d.plain.subcode, d.FODsPerPass()
	wordLimbs, messageLimbs := limbsFor(code.N()), limbsFor(subcode.k())
	words, messages := make([]uint64, len(frames)*wordLimbs), make([]uint64, len(frames)*messageLimbs)
	outcomes := make([]EnsembleOutcome, len(frames))
	if err := d.decodeChecked(ctx, slices.Concat(frames...), words, outcomes); err != nil {
		return err
	}
	for i, outcome := range outcomes {
		result := &results[i]
		result.Word = words[i*wordLimbs:][:wordLimbs:wordLimbs]
		result.Codeword, result.Trusted, result.Cost, result.Total = outcome.Codeword, outcome.Trusted, outcome.Cost, outcome.Total
		result.Iterations, result.FODs = outcome.Iterations, int64(outcome.Iterations)*fods
		if result.Codeword {
			result.Message = messages[i*messageLimbs:][:messageLimbs:messageLimbs]
			code.readRows(result.Message, result.Word, subcode.messageRows)
		}
	}
	return nil
}

// DecodePacked is the fastest way to decode: it runs on the calling goroutine, and keeps its memory
// from one call to the next. It reads len(outcomes) frames, which lie end to end in values, and writes
// their words end to end. If ctx ends, it soon returns the context's error and leaves no usable result.
func (d *EnsembleDecoder) DecodePacked(ctx context.Context, values []int8, words []uint64, outcomes []EnsembleOutcome) error {
	if err := d.Code().checkPacked(values, words, len(outcomes), d.plain.design.LLRBits); err != nil {
		return err
	}
	return d.decodeChecked(ctx, values, words, outcomes)
}

func (d *EnsembleDecoder) decodeChecked(ctx context.Context, values []int8, words []uint64, outcomes []EnsembleOutcome) error {
	engine := d.engines.take()
	defer d.engines.put(engine)
	return engine.Decode(ctx, values, words, outcomes)
}
