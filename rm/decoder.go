package rm

import (
	"context"
	"fmt"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/rmfpga/rmfpga/internal/bitslice"
	"github.com/rmfpga/rmfpga/internal/kernel"
)

// A Decoder decodes words in batches, with AVX-512 or AVX2 where the CPU has them.
// It is safe for concurrent use.
type Decoder struct {
	code    Code
	options Options
	config  bitslice.Config

	mutex sync.Mutex
	idle  []*bitslice.Engine
}

// NewDecoder returns a decoder for the code.
// It refuses a code that needs more than 10 million first-order decodes a pass.
func NewDecoder(code Code, options Options) (*Decoder, error) {
	return newDecoder(code, options, kernel.Available()[0])
}

func newDecoder(code Code, options Options, kernels *kernel.Set) (*Decoder, error) {
	options, err := options.resolve(code)
	if err != nil {
		return nil, err
	}
	return &Decoder{code: code, options: options, config: bitslice.Config{
		M: code.m, R: code.r, Nmax: options.Nmax,
		Recursive: options.Algorithm == RPA, Smallest: options.Tie == TieSmallest, Kernels: kernels,
	}}, nil
}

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
	err := d.decodeShare([]Word{word}, result[:])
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
	const largestShare = 1 << 15
	share := min(max(len(words)/d.options.Threads+1, d.config.Kernels.Lanes()), largestShare)
	results := make([]Result, len(words))
	var group errgroup.Group
	group.SetLimit(d.options.Threads)
	for start := 0; start < len(words); start += share {
		end := min(start+share, len(words))
		group.Go(func() error { return d.decodeShare(words[start:end], results[start:end]) })
	}
	return results, group.Wait()
}

// decodeShare decodes on the calling goroutine.
func (d *Decoder) decodeShare(words []Word, results []Result) error {
	wordLimbs, messageLimbs := limbsFor(d.code.N()), limbsFor(d.code.k)
	packed := make([]uint64, 0, len(words)*wordLimbs)
	for _, word := range words {
		packed = append(packed, word...)
	}
	outcomes := make([]bitslice.Outcome, len(words))
	engine := d.takeEngine()
	defer d.returnEngine(engine)
	if err := engine.Decode(context.Background(), packed, outcomes); err != nil {
		return err
	}

	messages := make([]uint64, len(words)*messageLimbs)
	for i, outcome := range outcomes {
		result := Result{
			Word:     packed[i*wordLimbs:][:wordLimbs:wordLimbs],
			Codeword: outcome.Codeword, Iterations: outcome.Iterations, FODs: outcome.FODs,
		}
		if result.Codeword {
			result.Message = messages[i*messageLimbs:][:messageLimbs:messageLimbs]
			d.code.readMessage(result.Message, result.Word)
		}
		results[i] = result
	}
	return nil
}

func (d *Decoder) takeEngine() *bitslice.Engine {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	last := len(d.idle) - 1
	if last < 0 {
		return bitslice.NewEngine(d.config)
	}
	engine := d.idle[last]
	d.idle = d.idle[:last]
	return engine
}

func (d *Decoder) returnEngine(engine *bitslice.Engine) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.idle = append(d.idle, engine)
}
