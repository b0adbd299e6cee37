package rm

import (
	"context"
	"fmt"
	"slices"

	"github.com/rmfpga/rmfpga/internal/kernel"
	"github.com/rmfpga/rmfpga/rm/internal/batch"
)

// A Decoder decodes words in batches, with AVX-512 or AVX2 where the CPU has them.
// It is safe for concurrent use.
type Decoder struct {
	code    Code
	options Options
	config  batch.Config
	engines *pool[*batch.Engine]
}

// NewDecoder returns a decoder for the code.
// It refuses a code that needs more than 10 million first-order decodes a pass.
//
// Deprecated: Use [Design.Golden].
func NewDecoder(code Code, options Options) (*Decoder, error) {
	options, err := options.resolve(code)
	if err != nil {
		return nil, err
	}
	return (&Decoder{code: code, options: options}).WithKernel("auto")
}

// WithKernel returns a decoder like d that runs on one of [Kernels], or on the fastest for "auto"
// and "". The results are the same on all.
func (d *Decoder) WithKernel(name string) (*Decoder, error) {
	kernels, err := hardCheck.lookup(name)
	if err != nil {
		return nil, err
	}
	return newDecoder(d.code, d.options, kernels), nil
}

func newDecoder(code Code, options Options, kernels *kernel.Set) *Decoder {
	config := batch.Config{
		M: code.m, R: code.r, Nmax: options.Nmax,
		Recursive: options.Algorithm == RPA, Smallest: options.Tie == TieSmallest, Kernels: kernels,
	}
	engines := &pool[*batch.Engine]{create: func() *batch.Engine { return batch.NewEngine(config) }}
	return &Decoder{code: code, options: options, config: config, engines: engines}
}

// Kernel names the instruction set that d runs on.
func (d *Decoder) Kernel() string { return d.config.Kernels.Name }

// Width returns how many words d decodes side by side. A smaller batch takes no less time.
func (d *Decoder) Width() int { return d.config.Kernels.Lanes() }

// FODsPerPass counts the first-order decodes of a pass that repeats nothing at inner levels.
func (d *Decoder) FODsPerPass() int64 { return d.config.FODsPerPass() }

// Code returns the code that d decodes.
func (d *Decoder) Code() Code { return d.code }

// Options returns the options of d with their defaults filled in.
func (d *Decoder) Options() Options { return d.options }

// Decode decodes one word, which it leaves unchanged. It takes as long as a batch of some hundreds,
// so prefer [Decoder.DecodeBatch].
func (d *Decoder) Decode(word Word) (Result, error) {
	if err := d.code.checkWord(word); err != nil {
		return Result{}, err
	}
	var result [1]Result
	err := d.decodeShare(context.Background(), []Word{word}, result[:])
	return result[0], err
}

// DecodeBatch decodes the words, which it leaves unchanged, and returns their results in order.
// It fails only on a word of the wrong length. Batches of 10,000 words or more are the fastest.
func (d *Decoder) DecodeBatch(words []Word) ([]Result, error) {
	for i, word := range words {
		if err := d.code.checkWord(word); err != nil {
			return nil, fmt.Errorf("word %d: %w", i, err)
		}
	}
	return d.decodeAll(context.Background(), words)
}

func (d *Decoder) decodeAll(ctx context.Context, words []Word) ([]Result, error) {
	return decodeInShares(ctx, words, d.options.Threads, d.Width(), d.decodeShare)
}

// decodeShare decodes on the calling goroutine.
func (d *Decoder) decodeShare(ctx context.Context, words []Word, results []Result) error {
	packed, outcomes := slices.Concat(words...), make([]Outcome, len(words))
	err := d.DecodePacked(ctx, packed, outcomes)
	d.code.unpack(results, packed, outcomes)
	return err
}

// DecodePacked is the fastest way to decode: it runs on the calling goroutine, and keeps its memory
// from one call to the next. It replaces each of len(outcomes) words, which lie end to end, with the
// decoder's output. If ctx ends, it soon returns the context's error and leaves no usable result.
func (d *Decoder) DecodePacked(ctx context.Context, words []uint64, outcomes []Outcome) error {
	if limbs := limbsFor(d.code.N()) * len(outcomes); len(words) != limbs {
		return fmt.Errorf("%d words of %v need %d limbs, not %d", len(outcomes), d.code, limbs, len(words))
	}
	if d.code.N() < limbBits {
		for i := range words {
			if err := d.code.checkWord(words[i : i+1]); err != nil {
				return fmt.Errorf("word %d: %w", i, err)
			}
		}
	}
	engine := d.engines.take()
	defer d.engines.put(engine)
	return engine.Decode(ctx, words, outcomes)
}
