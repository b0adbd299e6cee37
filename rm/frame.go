package rm

import (
	"context"
	"errors"
	"fmt"
)

// Values are what a receiver believes of each bit of a word, coordinate 0 first. A positive value
// means 0 and a negative one 1, and a larger magnitude means more certainty.
type Values []int8

// A Frame is a decoder's input. One of its two fields is set.
type Frame struct {
	Bits   Word
	Values Values
}

// Hard returns Bits, or else the signs of Values. A value of 0 counts as the bit 0.
func (f Frame) Hard() Word {
	if f.Values == nil {
		return f.Bits
	}
	word := NewWord(len(f.Values))
	for z, value := range f.Values {
		word[z/limbBits] |= uint64(uint8(value)>>7) << (z % limbBits)
	}
	return word
}

// Soft returns Values, or else Bits as values of magnitude 2^(llrBits-2).
// It returns nil if Bits is not a word of the code's length, or llrBits is not from 3 to 8.
func (f Frame) Soft(code Code, llrBits int) Values {
	if f.Values != nil || !f.Bits.fits(code.N()) || llrBits < minLLRBits || llrBits > maxLLRBits {
		return f.Values
	}
	values := make(Values, code.N())
	for z := range values {
		values[z] = (1 - 2*int8(f.Bits.bit(z))) << (llrBits - 2)
	}
	return values
}

// Fit returns the frame as the design's decoder takes it: the signs of values for a hard decoder,
// and bits as [Frame.Soft] makes them for the others. It refuses a frame of the wrong length, and a
// value that is too wide. The result may share memory with the frame.
func (d Design) Fit(frame Frame) (Frame, error) { return d.Code().fit(frame, d.ValueBits()) }

func (c Code) fit(frame Frame, valueBits int) (Frame, error) {
	var err error
	switch {
	case frame.Values == nil:
		err = c.checkWord(frame.Bits)
	case frame.Bits != nil:
		err = errors.New("it has both Bits and Values: set one of them")
	case valueBits == 1:
		err = c.checkLength(frame.Values)
	default:
		err = c.checkValues(frame.Values, valueBits)
	}
	switch {
	case err != nil:
		return Frame{}, err
	case valueBits == 1:
		return Frame{Bits: frame.Hard()}, nil
	}
	return Frame{Values: frame.Soft(c, valueBits)}, nil
}

// A FrameDecoder is a golden decoder, from [Design.Golden]. Each takes frames as [Design.Fit] does,
// and is safe for concurrent use.
type FrameDecoder interface {
	Code() Code
	DecodeFrames([]Frame) ([]Result, error)
	DecodeFramesContext(context.Context, []Frame) ([]Result, error)
}

// An Outcome is a [Result] without its word and message.
type Outcome = struct {
	Codeword   bool
	Iterations int
	FODs       int64
}

// DecodeFrames is [Decoder.DecodeBatch] for frames. Of soft values it takes the signs.
func (d *Decoder) DecodeFrames(frames []Frame) ([]Result, error) {
	return d.DecodeFramesContext(context.Background(), frames)
}

// DecodeFramesContext is [Decoder.DecodeFrames], but returns the context's error soon after ctx ends.
func (d *Decoder) DecodeFramesContext(ctx context.Context, frames []Frame) ([]Result, error) {
	words, err := fitAll(d.code, frames, 1, func(f Frame) Word { return f.Bits })
	if err != nil {
		return nil, err
	}
	return d.decodeAll(ctx, words)
}

// DecodeFrames is [SoftDecoder.DecodeBatch] for frames. It takes bits as [Frame.Soft] does.
func (d *SoftDecoder) DecodeFrames(frames []Frame) ([]Result, error) {
	return d.DecodeFramesContext(context.Background(), frames)
}

// DecodeFramesContext is [SoftDecoder.DecodeFrames], but returns the context's error soon after ctx ends.
func (d *SoftDecoder) DecodeFramesContext(ctx context.Context, frames []Frame) ([]Result, error) {
	values, err := fitAll(d.code, frames, d.options.LLRBits, func(f Frame) Values { return f.Values })
	if err != nil {
		return nil, err
	}
	return d.decodeAll(ctx, values)
}

// fitAll fits each frame to a decoder, and returns the part of it that the decoder reads.
func fitAll[T any](code Code, frames []Frame, valueBits int, part func(Frame) T) ([]T, error) {
	parts := make([]T, len(frames))
	for i, frame := range frames {
		fitted, err := code.fit(frame, valueBits)
		if err != nil {
			return nil, fmt.Errorf("frame %d: %w", i, err)
		}
		parts[i] = part(fitted)
	}
	return parts, nil
}

func (c Code) checkLength(values Values) error {
	if len(values) != c.N() {
		return fmt.Errorf("found %d values, but %v needs %d", len(values), c, c.N())
	}
	return nil
}

func (c Code) checkValues(values Values, llrBits int) error {
	if z := firstMisfit(values, llrBits); z >= 0 {
		limit := 1 << (llrBits - 1)
		return fmt.Errorf("the value at coordinate %d is %d, but %d bits hold %d to %d: scale the values or use more bits",
			z, values[z], llrBits, -limit, limit-1)
	}
	return c.checkLength(values)
}

// firstMisfit finds the first value that needs more than llrBits bits, or returns -1.
func firstMisfit(values []int8, llrBits int) int {
	// In a value that fits, each bit from llrBits up equals the bit below it. That is tried on eight at once.
	upper, start := 0x0101010101010101*uint64(uint8(0xff)<<llrBits), 0
	for ; start+8 <= len(values); start += 8 {
		v := values[start : start+8]
		eight := uint64(uint8(v[0])) | uint64(uint8(v[1]))<<8 | uint64(uint8(v[2]))<<16 | uint64(uint8(v[3]))<<24 |
			uint64(uint8(v[4]))<<32 | uint64(uint8(v[5]))<<40 | uint64(uint8(v[6]))<<48 | uint64(uint8(v[7]))<<56
		if (eight^eight<<1)&upper != 0 {
			break
		}
	}
	for i, value := range values[start:] {
		if uint8(value^value<<1)&uint8(upper) != 0 {
			return start + i
		}
	}
	return -1
}

func (c Code) checkBatch(frames []Values, llrBits int) error {
	for i, values := range frames {
		if err := c.checkValues(values, llrBits); err != nil {
			return fmt.Errorf("frame %d: %w", i, err)
		}
	}
	return nil
}
