package sweep

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// Limits end a point. Zero turns a limit off.
type Limits struct {
	Errors  uint64  `json:"errors"`
	Frames  uint64  `json:"frames"`
	Seconds float64 `json:"seconds"`
}

func (l Limits) duration() time.Duration {
	const century = 100 * 365 * 24 * 3600 // Much more would overflow.
	if l.Seconds == 0 {
		return 0
	}
	return max(1, time.Duration(math.Round(min(l.Seconds, century)*float64(time.Second))))
}

// The reasons for which a point ends.
const (
	stopErrors = "errors"
	stopFrames = "frames"
	stopTime   = "time"
	stopExact  = "exact"
	// A faulty device's counts mean nothing, and might never reach a limit.
	stopMismatch = "mismatch"
)

// With only an error count to stop it, a point might never end.
const (
	fallbackFrames   = 1_000_000_000
	infallibleFrames = 100_000 // where no frame has more errors than the code can always correct
)

// A quota is this shard's part of a point's limits.
type quota struct {
	errors, frames uint64
	time           time.Duration
}

func (r *Report) quota(channel Channel) quota {
	q := quota{errors: math.MaxUint64, frames: math.MaxUint64, time: r.Limits.duration()}
	first, stride := r.Shard.frames()
	if r.Limits.Errors > 0 {
		q.errors = (r.Limits.Errors-1)/stride + 1
	}
	frames := r.Limits.Frames
	if frames == 0 && q.time == 0 {
		frames = fallbackFrames
		if r.transmission(channel).Exceeds(r.guaranteed()) == 0 {
			frames = infallibleFrames
		}
	}
	if frames > 0 {
		q.frames = (frames + stride - 1 - first) / stride
	}
	return q
}

// reached names the limit that the counts have met, if any.
func (q quota) reached(c Counts) string {
	switch {
	case c.FrameErrors >= q.errors:
		return stopErrors
	case c.Frames >= q.frames:
		return stopFrames
	}
	return ""
}

// framesLeft estimates how many more frames the point needs.
func (q quota) framesLeft(c Counts) float64 {
	left := float64(q.frames - c.Frames)
	if c.FrameErrors == 0 {
		return left
	}
	return min(left, float64(q.errors-min(q.errors, c.FrameErrors))*float64(c.Frames)/float64(c.FrameErrors))
}

var errTimeUp = errors.New("the time is up")

// withDeadline ends the context with errTimeUp once the point's time has passed.
func (q quota) withDeadline(ctx context.Context) (limited context.Context, stop func()) {
	limited, cancel := context.WithCancelCause(ctx)
	if q.time == 0 {
		return limited, func() { cancel(nil) }
	}
	timer := time.AfterFunc(q.time, func() { cancel(errTimeUp) })
	return limited, func() {
		timer.Stop()
		cancel(nil)
	}
}

// A Shard is every Count-th frame of a sweep. Index is from 1 to Count; the zero Shard is the whole.
type Shard struct {
	Index int `json:"index"`
	Count int `json:"count"`
}

const maxShards = 100_000

func (s Shard) frames() (first, stride uint64) {
	if s.Count == 0 {
		return 0, 1
	}
	return uint64(s.Index - 1), uint64(s.Count)
}

func (s Shard) valid() bool {
	return s == Shard{} || 1 <= s.Index && s.Index <= s.Count && s.Count <= maxShards
}

func (s *Shard) String() string {
	if s.Count == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.Index, s.Count)
}

// Type names the flag's value in the help.
func (s *Shard) Type() string { return "I/N" }

// Set reads I/N. Schedulers count from 0 or from 1, so 0/N is another name for N/N.
func (s *Shard) Set(text string) error {
	index, count, _ := strings.Cut(text, "/")
	var indexErr, countErr error
	s.Index, indexErr = strconv.Atoi(strings.TrimSpace(index))
	s.Count, countErr = strconv.Atoi(strings.TrimSpace(count))
	if s.Index == 0 {
		s.Index = s.Count
	}
	if errors.Join(indexErr, countErr) != nil || s.Count == 0 || !s.valid() {
		return fmt.Errorf("use I/N, such as 3/8, with I from 1 to N (or from 0 to N-1) and N up to %d", maxShards)
	}
	return nil
}
