package host

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/rmfpga/rmfpga/internal/wire"
	"github.com/rmfpga/rmfpga/rm"
)

// Result is the decoder's output for one frame, exactly as the device gave it.
// It converts to an [rm.Result], which describes its fields.
type Result rm.Result

// Stream is [Device.StreamFrames] for words, on the first core.
//
// Deprecated: Use StreamFrames, which also takes soft values.
func (d *Device) Stream(ctx context.Context, next func() (rm.Word, bool), emit func(sent rm.Word, got Result) error) error {
	return d.StreamFrames(ctx, 0, func() (rm.Frame, bool) {
		word, ok := next()
		return rm.Frame{Bits: word}, ok
	}, func(sent rm.Frame, got Result) error { return emit(sent.Hard(), got) })
}

// StreamFrames sends the frames that next returns, until it returns false, to a core, counted from 0.
// It calls emit once for each, in order, with the frame as [rm.Design.Fit] gave it to the decoder. It
// reads a bounded number of frames ahead, so memory stays flat.
//
// Both functions run on the caller's goroutine. next may reuse its frame, and emit may keep what it
// gets. An error from emit ends the stream and is returned as it is.
func (d *Device) StreamFrames(ctx context.Context, core int, next func() (rm.Frame, bool),
	emit func(sent rm.Frame, got Result) error,
) error {
	d.streamed = Counters{}
	if err := d.checkCore(core); err != nil {
		return err
	}
	if err := d.endSelfTest(ctx); err != nil {
		return err
	}
	design := d.Design()
	layout, timingBytes := wire.LayoutOf(design), binary.Size(wire.Timing{})
	resultBytes := layout.Bytes()
	var unanswered []rm.Frame
	return d.conn.Stream(ctx, wire.Stream{
		Kind: wire.Decode, Address: d.profile.Address(core, nil),
		WordBytes: wire.FrameBytes(design), ResultBytes: resultBytes, PrefixBytes: timingBytes,
		Next: func(dst []byte) ([]byte, error) {
			frame, ok := next()
			if !ok {
				return dst, nil
			}
			frame, err := design.Fit(frame)
			if err != nil {
				return nil, fmt.Errorf("the device cannot take a frame: %w", err)
			}
			unanswered = append(unanswered, rm.Frame{Bits: frame.Bits.Clone(), Values: slices.Clone(frame.Values)})
			return wire.AppendFrame(dst, design, frame), nil
		},
		Deliver: func(_, reply []byte) error {
			timing, err := wire.Unmarshal[wire.Timing](reply[:timingBytes])
			if err != nil {
				return err
			}
			results := reply[timingBytes:]
			if err := d.streamed.addBurst(uint64(len(results)/resultBytes), timing); err != nil {
				return err
			}
			for data := range slices.Chunk(results, resultBytes) {
				if err := ctx.Err(); err != nil {
					return err
				}
				sent, got := unanswered[0], layout.Parse(data)
				unanswered = unanswered[1:]
				d.streamed.Iterations += uint64(got.Iterations)
				if err := emit(sent, Result(got)); err != nil {
					return err
				}
			}
			return nil
		},
	})
}

// StreamCounters returns the counters of the latest Stream or StreamFrames. A retry counts no frame twice.
func (d *Device) StreamCounters() Counters { return d.streamed }

// Echo tests the link alone: it has the device return at least size random bytes, and checks them.
// Time it, and read LinkStats, to measure the link. Echo(ctx, 1) is one round trip.
func (d *Device) Echo(ctx context.Context, size int) error {
	if err := d.endSelfTest(ctx); err != nil {
		return err
	}
	wordBytes := wire.FrameBytes(d.Design())
	random := rand.New(rand.NewPCG(uint64(size), 0))
	return d.conn.Stream(ctx, wire.Stream{
		Kind: wire.Echo, Address: d.profile.Address(0, nil), WordBytes: wordBytes, ResultBytes: wordBytes,
		Next: func(dst []byte) ([]byte, error) {
			if size <= 0 {
				return dst, nil
			}
			size -= wordBytes
			for range wordBytes {
				dst = append(dst, byte(random.Uint32()))
			}
			return dst, nil
		},
		Deliver: func(words, reply []byte) error {
			if !bytes.Equal(words, reply) {
				return fmt.Errorf("%w: it echoed other bytes than it was sent; check that it met timing", ErrProtocol)
			}
			return nil
		},
	})
}
