package wire

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"
)

const (
	// maxInFlight and the service times bound the work that a cancelled run leaves in a slow device.
	maxInFlight  = 8
	quickService = 40 * time.Millisecond
	slowService  = 160 * time.Millisecond
	// maxBatches bounds the results that wait behind a lost request.
	maxBatches = 64
)

// A Stream is a series of words, for each of which the device returns one result.
type Stream struct {
	Kind Kind
	// Address is the start of the body of each request.
	Address []byte
	// A reply holds PrefixBytes, then ResultBytes for each word of WordBytes in its request.
	WordBytes, ResultBytes, PrefixBytes int
	// Next appends one word to dst, or nothing at the end of the stream.
	Next func(dst []byte) ([]byte, error)
	// Deliver gets the words of each request with its reply, once, and in the order of the words.
	Deliver func(words, reply []byte) error
}

// A batch is the words of one request.
type batch struct {
	words    []byte
	reply    []byte
	inFlight bool
	answered bool
}

// A streamer is the state of one call of Conn.Stream.
type streamer struct {
	Stream
	conn    *Conn
	batches []*batch // not yet delivered, in the order of their words
	flight  []*batch // in the order in which they were sent
	ended   bool

	size, maxSize int // words in a batch
	lossy         bool
}

// Stream keeps the window full until every word has been answered.
func (c *Conn) Stream(ctx context.Context, stream Stream) error {
	if err := c.finishOpening(ctx); err != nil {
		return err
	}
	s := streamer{Stream: stream, conn: c, size: 1, maxSize: batchLimit(c.window, stream.WordBytes)}
	// Only the link's own errors are retried, so that no word is read or delivered twice.
	var otherErr error
	linkErr := c.Retry(ctx, func() error {
		err := s.run(ctx)
		if c.err == nil || !errors.Is(err, c.err) {
			otherErr, err = err, nil
		}
		return err
	})
	return cmp.Or(linkErr, otherErr)
}

// run begins with the batches that an earlier attempt left unanswered.
func (s *streamer) run(ctx context.Context) error {
	defer s.conn.abandon()
	for _, b := range s.flight {
		b.inFlight = false
	}
	s.flight = nil
	for {
		if err := s.fillWindow(ctx); err != nil || len(s.batches) == 0 {
			return err
		}
		if err := s.collect(ctx); err != nil {
			return err
		}
	}
}

// batchLimit returns the most words in one request. Three such requests fit the window, so that the
// device has work while a reply is on its way. One still fits if all its bytes must be escaped.
func batchLimit(window, wordBytes int) int {
	return min(((window-probeReserve)/3-2*(headerBytes+crcBytes))/wordBytes, MaxWords)
}

// fillWindow sends batches until the window is full. It waits for room only if none is in flight.
func (s *streamer) fillWindow(ctx context.Context) error {
	for len(s.flight) < maxInFlight {
		if err := ctx.Err(); err != nil {
			return err
		}
		b, err := s.unsent()
		if b == nil {
			return err
		}
		body := slices.Concat(s.Address, b.words)
		if len(s.flight) == 0 {
			if err := s.conn.sendWhenRoom(ctx, s.Kind, body); err != nil {
				return err
			}
		} else if !s.conn.send(s.Kind, body, true) {
			return nil
		}
		b.inFlight = true
		s.flight = append(s.flight, b)
	}
	return nil
}

// unsent returns the oldest batch that needs sending, cut to the current size, or else a new one.
func (s *streamer) unsent() (*batch, error) {
	limit := s.size * s.WordBytes
	if i := slices.IndexFunc(s.batches, func(b *batch) bool { return !b.inFlight && !b.answered }); i >= 0 {
		b := s.batches[i]
		if len(b.words) > limit {
			half := len(b.words) / s.WordBytes / 2 * s.WordBytes
			cut := min(limit, half)
			s.batches = slices.Insert(s.batches, i+1, &batch{words: b.words[cut:]})
			b.words = b.words[:cut]
		}
		return b, nil
	}
	if s.ended || len(s.batches) >= maxBatches {
		return nil, nil
	}
	words := make([]byte, 0, limit)
	for len(words) < limit && !s.ended {
		longer, err := s.Next(words)
		if err != nil {
			return nil, err
		}
		s.ended = len(longer) == len(words)
		words = longer
	}
	if len(words) == 0 {
		return nil, nil
	}
	b := &batch{words: words}
	s.batches = append(s.batches, b)
	return b, nil
}

// collect takes the outcome of the oldest request in flight, and delivers what is then in order.
func (s *streamer) collect(ctx context.Context) error {
	o, err := s.conn.next(ctx)
	if err != nil {
		return err
	}
	b := s.flight[0]
	s.flight = s.flight[1:]
	b.inFlight = false
	count := len(b.words) / s.WordBytes
	s.resize(count, o)
	if o.lost {
		return nil
	}
	if want := s.PrefixBytes + count*s.ResultBytes; len(o.data) != want {
		return fmt.Errorf("%w: its reply to %d words holds %d bytes where %d are due",
			ErrProtocol, count, len(o.data), want)
	}
	b.reply, b.answered = o.data, true
	for len(s.batches) > 0 && s.batches[0].answered {
		if err := s.Deliver(s.batches[0].words, s.batches[0].reply); err != nil {
			return err
		}
		s.batches = s.batches[1:]
	}
	return nil
}

// resize fits the batch size to the link. Long batches waste the least; short ones get through a
// noisy line, and keep a slow model responsive.
func (s *streamer) resize(count int, o outcome) {
	switch {
	case o.lost:
		s.size, s.lossy = min(s.size, count*2/3), true
	case o.service > slowService:
		s.size = min(s.size, int(time.Duration(count)*(slowService/2)/o.service))
	case o.service < quickService && s.lossy:
		s.size = max(s.size, count+count/4+1)
	case o.service < quickService:
		s.size = max(s.size, 2*count)
	}
	s.size = min(max(s.size, 1), s.maxSize)
}
