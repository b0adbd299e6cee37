package wire

import (
	"github.com/rmfpga/rmfpga/rm"
)

// FrameBytes is the size of a received frame on the line.
func FrameBytes(d rm.Design) int { return bytesFor(d.ValueBits() << d.M) }

// AppendFrame appends a frame that [rm.Design.Fit] has returned. Its values lie end to end in two's
// complement, the first in the lowest bits.
func AppendFrame(dst []byte, d rm.Design, frame rm.Frame) []byte {
	if frame.Values == nil {
		return AppendWord(dst, frame.Bits, FrameBytes(d))
	}
	width, held, count := d.ValueBits(), 0, 0
	for _, value := range frame.Values {
		held |= int(value) & (1<<width - 1) << count
		if count += width; count >= 8 {
			dst = append(dst, byte(held))
			held, count = held>>8, count-8
		}
	}
	if count > 0 {
		dst = append(dst, byte(held))
	}
	return dst
}

// ParseFrame is the inverse of AppendFrame.
func ParseFrame(data []byte, d rm.Design) rm.Frame {
	if d.ValueBits() == 1 {
		return rm.Frame{Bits: ParseWord(data, 1<<d.M)}
	}
	return rm.Frame{Values: parseValues(data, 1<<d.M, d.ValueBits())}
}

func parseValues(data []byte, n, width int) rm.Values {
	values := make(rm.Values, n)
	held, count := 0, 0
	for z := range values {
		if count < width {
			held |= int(data[0]) << count
			data, count = data[1:], count+8
		}
		values[z] = signExtend(uint32(held), width)
		held, count = held>>width, count-width
	}
	return values
}

// signExtend reads the lowest width bits as two's complement.
func signExtend(bits uint32, width int) int8 { return int8(bits<<(8-width)) >> (8 - width) }
