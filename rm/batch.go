package rm

import (
	"context"
	"fmt"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"
)

// A pool keeps the engines that no goroutine is using. Unlike a sync.Pool it never drops one, since
// the largest take seconds to make.
type pool[Engine any] struct {
	create func() Engine
	mutex  sync.Mutex
	idle   []Engine
}

func (p *pool[Engine]) take() Engine {
	p.mutex.Lock()
	last := len(p.idle) - 1
	if last < 0 {
		p.mutex.Unlock()
		return p.create()
	}
	defer p.mutex.Unlock()
	engine := p.idle[last]
	p.idle = p.idle[:last]
	return engine
}

func (p *pool[Engine]) put(engine Engine) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.idle = append(p.idle, engine)
}

// decodeInShares divides the frames among threads, and gives each at least width of them at a time.
func decodeInShares[F any](ctx context.Context, frames []F, threads, width int,
	decode func(context.Context, []F, []Result) error,
) ([]Result, error) {
	const largestShare = 1 << 15
	// Each thread needs an engine of its own, so more threads than cores would only cost memory.
	threads = min(threads, runtime.GOMAXPROCS(0))
	share := min(max(len(frames)/threads+1, width), largestShare)
	results := make([]Result, len(frames))
	if len(frames) > 0 && len(frames) <= share {
		// Starting a goroutine would take longer than a small batch does.
		if err := decode(ctx, frames, results); err != nil {
			return nil, err
		}
		return results, nil
	}
	var group errgroup.Group
	group.SetLimit(threads)
	for start := 0; start < len(frames); start += share {
		end := min(start+share, len(frames))
		group.Go(func() error { return decode(ctx, frames[start:end], results[start:end]) })
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return results, nil
}

// unpack turns packed words and outcomes into results, whose words point into the packed ones.
func (c Code) unpack(results []Result, words []uint64, outcomes []Outcome) {
	wordLimbs, messageLimbs := limbsFor(c.N()), limbsFor(c.k)
	messages := make([]uint64, len(outcomes)*messageLimbs)
	for i, outcome := range outcomes {
		result := Result{
			Word:     words[i*wordLimbs:][:wordLimbs:wordLimbs],
			Codeword: outcome.Codeword, Iterations: outcome.Iterations, FODs: outcome.FODs,
		}
		if result.Codeword {
			result.Message = messages[i*messageLimbs:][:messageLimbs:messageLimbs]
			c.readRows(result.Message, result.Word, c.rows())
		}
		results[i] = result
	}
}

// checkPacked refuses buffers that do not hold exactly count frames, and values that are too wide.
func (c Code) checkPacked(values []int8, words []uint64, count, llrBits int) error {
	n, limbs := c.N(), limbsFor(c.N())
	if len(values) != n*count || len(words) != limbs*count {
		return fmt.Errorf("%d frames of %v need %d values and %d limbs, not %d and %d",
			count, c, n*count, limbs*count, len(values), len(words))
	}
	if at := firstMisfit(values, llrBits); at >= 0 {
		return fmt.Errorf("frame %d: %w", at/n, c.checkValues(values[at/n*n:][:n], llrBits))
	}
	return nil
}

func errThreads(threads int) error {
	return fmt.Errorf("threads is %d, but must be at least 1, or 0 for all cores", threads)
}
