package sweep

import "context"

// simulate continues a point with the golden decoder.
func simulate(ctx context.Context, workers []worker, r *Report, point *Point, update func()) error {
	source, err := r.transmission(point.Channel).Source(r.Seed)
	if err != nil {
		return err
	}
	q := r.quota(point.Channel)
	offset, stride := r.Shard.frames()
	keep := int(min(r.Limits.Errors, uint64(workers[0].largestChunk())))
	work := func(ctx context.Context, w worker, first uint64, count int) (tally, error) {
		return w.count(ctx, span{source, offset + first*stride, stride, count}, keep)
	}
	return inOrder(ctx, workers, point.Frames, q.frames, work, func(t tally) bool {
		if missing := q.errors - point.FrameErrors; t.total.FrameErrors >= missing {
			t.total = t.atErrors[missing-1]
		}
		point.add(t.total)
		point.Stop = q.reached(point.Counts)
		update()
		return point.Stop == ""
	})
}

// A tally is what one chunk counted.
type tally struct {
	total Counts
	// atErrors holds the counts as they stood after each of the first frame errors, so that a point
	// can end on the very frame that reaches its limit.
	atErrors []Counts
}

// A failure is a lost frame: one that is wrong, or right but not trusted. A decoder with no trusted
// flag trusts every codeword. A likelier word is a wrong codeword that fits the input better than the right one.
type failure struct {
	wrongBits         int
	trusted, likelier bool
}

// fail counts a lost frame. The frames, iterations and FODs of upTo run to the end of that frame.
func (t *tally) fail(keep int, upTo Counts, f failure) {
	if f.wrongBits == 0 {
		t.total.rejected++
		return
	}
	t.end(upTo)
	t.total.FrameErrors++
	t.total.BitErrors += uint64(f.wrongBits)
	t.total.BitErrorSquares += uint64(f.wrongBits * f.wrongBits)
	if f.trusted {
		t.total.Undetected++
	}
	if f.likelier {
		t.total.likelier++
	}
	if len(t.atErrors) < keep {
		t.atErrors = append(t.atErrors, t.total)
	}
}

// end sets the frames, iterations and FODs of the whole chunk.
func (t *tally) end(all Counts) {
	t.total.Frames, t.total.Iterations, t.total.FODs = all.Frames, all.Iterations, all.FODs
}
