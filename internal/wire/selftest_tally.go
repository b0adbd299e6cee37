package wire

import (
	"context"
	"fmt"
	"math/bits"

	"github.com/rmfpga/rmfpga/rm"
)

// A Tally is the part of a self-test's counters that does not depend on timing.
type Tally struct {
	Frames, FrameErrors, BitErrors, Undetected, Lost, Iterations uint64
	// Signature covers all of Frames. The signature of no frames is 0.
	Signature uint64
	// BitErrorSquares sums the square of each frame's bit errors. A device does not count it.
	BitErrorSquares uint64
}

// Add counts the result of the frame that was sent as the given codeword.
func (t *Tally) Add(layout Layout, sent rm.Word, result rm.Result) {
	wrong := 0
	for i := range sent {
		wrong += bits.OnesCount64(sent[i] ^ result.Word[i])
	}
	t.Frames++
	t.Iterations += uint64(result.Iterations)
	t.BitErrors += uint64(wrong)
	t.BitErrorSquares += uint64(wrong * wrong)
	trusted := layout.Trusts(result)
	if wrong > 0 {
		t.FrameErrors++
	}
	if wrong > 0 && trusted {
		t.Undetected++
	}
	if wrong > 0 || !trusted {
		t.Lost++
	}

	// The xorshift has period 2^64-1, so it makes the signature depend on the order of the results.
	t.Signature ^= t.Signature << 13
	t.Signature ^= t.Signature >> 7
	t.Signature ^= t.Signature << 17
	var buffer [80]byte
	for i, b := range layout.Append(buffer[:0], result) {
		t.Signature ^= bits.RotateLeft64(uint64(b)<<(i%8*8), 11*(i/8))
	}
}

// Expect returns the tally of the first frames of a self-test on a device of one hard decoder.
func Expect(ctx context.Context, golden rm.FrameDecoder, seed uint64, p float64, count uint64,
	progress func(done uint64),
) (Tally, error) {
	channel, err := Profile{}.NewChannel(p, nil)
	if err != nil {
		return Tally{}, err
	}
	d := rm.Design{Name: rm.Fast, M: golden.Code().M(), R: golden.Code().R()}
	frames, err := channel.Frames(d, Key(seed))
	if err != nil {
		return Tally{}, err
	}
	return frames.Tally(ctx, LayoutOf(d), golden, count, progress)
}

// Tally decodes the next count frames with the golden decoder, which must have the device's options.
// progress, unless nil, gets the number of frames done so far.
func (f Frames) Tally(ctx context.Context, layout Layout, golden rm.FrameDecoder, count uint64, progress func(done uint64)) (Tally, error) {
	// Larger codes take smaller batches, so that a cancellation is seen soon.
	batch := uint64(1) << min(13, 25-2*golden.Code().M())
	var tally Tally
	for tally.Frames < count {
		if err := ctx.Err(); err != nil {
			return tally, err
		}
		sent, received := f.take(min(batch, count-tally.Frames))
		results, err := golden.DecodeFrames(received)
		if err != nil {
			return tally, err
		}
		for i, result := range results {
			tally.Add(layout, sent[i], result)
		}
		if progress != nil {
			progress(tally.Frames)
		}
	}
	return tally, nil
}

func (f Frames) take(count uint64) (sent []rm.Word, received []rm.Frame) {
	sent, received = make([]rm.Word, count), make([]rm.Frame, count)
	for i := range sent {
		sent[i], received[i] = f()
	}
	return sent, received
}

// Differences says how a core's counters contradict the tally of its signed frames. Counters that
// cover more frames than that can only be larger.
func (t Tally) Differences(signed Tally) (found []string) {
	if t.Signature != signed.Signature {
		found = append(found, fmt.Sprintf("signature %016x, expected %016x", t.Signature, signed.Signature))
	}
	for _, counter := range []struct {
		name      string
		got, want uint64
	}{
		{"frame errors", t.FrameErrors, signed.FrameErrors},
		{"bit errors", t.BitErrors, signed.BitErrors},
		{"undetected errors", t.Undetected, signed.Undetected},
		{"lost frames", t.Lost, signed.Lost},
		{"iterations", t.Iterations, signed.Iterations},
	} {
		switch {
		case t.Frames == signed.Frames && counter.got != counter.want:
			found = append(found, fmt.Sprintf("%d %s, expected %d", counter.got, counter.name, counter.want))
		case counter.got < counter.want:
			found = append(found, fmt.Sprintf("%d %s, expected at least %d", counter.got, counter.name, counter.want))
		}
	}
	return found
}
