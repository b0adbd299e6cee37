package sweep

import (
	"context"
	"sync"
	"time"
)

type chunk[T any] struct {
	first  uint64
	count  int
	result T
	err    error
	took   time.Duration
	done   chan struct{}
}

// inOrder works on the frames from first up to end, in chunks on all threads. It hands the results
// to commit in the order of the frames, until that returns false. So what commit has seen is always
// an unbroken run of frames, however the threads were scheduled.
func inOrder[T any](ctx context.Context, workers []worker, first, end uint64,
	work func(ctx context.Context, w worker, first uint64, count int) (T, error), commit func(T) bool,
) error {
	ctx, cancel := context.WithCancel(ctx)
	waiting := make(chan *chunk[T], 3*len(workers))
	var threads sync.WaitGroup
	defer func() {
		cancel()
		close(waiting)
		threads.Wait()
	}()
	for i := range workers {
		threads.Go(func() {
			for c := range waiting {
				if c.err = ctx.Err(); c.err == nil {
					began := time.Now()
					c.result, c.err = work(ctx, workers[i], c.first, c.count)
					c.took = time.Since(began)
				}
				close(c.done)
			}
		})
	}

	lanes, began := workers[0].Width(), time.Now()
	var unfinished []*chunk[T]
	for size := lanes; first < end || len(unfinished) > 0; {
		for first < end && len(unfinished) < cap(waiting) {
			c := &chunk[T]{first: first, count: int(min(uint64(size), end-first)), done: make(chan struct{})}
			first += uint64(c.count)
			unfinished = append(unfinished, c)
			waiting <- c
		}
		oldest := unfinished[0]
		unfinished = unfinished[1:]
		<-oldest.done
		if oldest.err != nil || !commit(oldest.result) {
			return oldest.err
		}
		size = max(lanes, min(workers[0].largestChunk(), nextChunkSize(oldest.count, oldest.took, time.Since(began))))
	}
	return nil
}

// nextChunkSize aims at chunks that take an eighth of the time run so far. Small chunks are slow, since
// the vector lanes stand idle while the last frames of each finish. Large ones waste work, since those
// under way are thrown away when the point stops.
func nextChunkSize(count int, took, elapsed time.Duration) int {
	const fastestGrowth = 8
	wanted := min(max(100*time.Millisecond, elapsed/8), 30*time.Second)
	growth := min(fastestGrowth, float64(wanted)/float64(took+1))
	return int(growth * float64(count))
}
