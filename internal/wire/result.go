package wire

import (
	"slices"

	"github.com/rmfpga/rmfpga/rm"
)

// A Layout is the form of one design's results on the line: a byte of iterations, the word, the
// message with the codeword flag above it, and then each other field in whole bytes.
type Layout struct {
	n, k   int
	others []rm.Field
	// judgesTrust says that a codeword may yet not be trusted.
	judgesTrust bool
}

// LayoutOf returns the layout of the design's results.
func LayoutOf(d rm.Design) Layout {
	others := d.Fields()[2:]
	return Layout{d.Code().N(), d.K(), others, slices.ContainsFunc(others, func(f rm.Field) bool { return f.Name == "trusted" })}
}

// Bytes is the size of a result.
func (l Layout) Bytes() int { return len(l.Append(nil, rm.Result{})) }

// Append appends a result as the device sends and signs it.
func (l Layout) Append(dst []byte, result rm.Result) []byte {
	dst = append(dst, byte(result.Iterations))
	dst = AppendWord(dst, result.Word, bytesFor(l.n))
	dst = AppendWord(dst, result.Message, bytesFor(l.k+1))
	if result.Codeword {
		dst[len(dst)-1] |= 1 << (l.k % 8)
	}
	for _, field := range l.others {
		held := result // Only a design with such fields pays for the copy on the heap.
		dst = AppendWord(dst, rm.Word{uint64(field.Get(&held))}, bytesFor(field.Bits))
	}
	return dst
}

// Parse reads one result. It keeps the message bits even without the codeword flag, so that a decoder
// that fails to clear them is found out.
func (l Layout) Parse(data []byte) rm.Result {
	message := data[1+bytesFor(l.n):]
	result := rm.Result{
		Iterations: int(data[0]),
		Word:       ParseWord(data[1:], l.n),
		Message:    ParseWord(message, l.k),
		Codeword:   message[l.k/8]>>(l.k%8)&1 == 1,
	}
	data = message[bytesFor(l.k+1):]
	for _, field := range l.others {
		field.Set(&result, int(ParseWord(data, field.Bits)[0]))
		data = data[bytesFor(field.Bits):]
	}
	return result
}

// Trusts reports whether the decoder vouches for a result.
func (l Layout) Trusts(result rm.Result) bool {
	return result.Trusted || result.Codeword && !l.judgesTrust
}

func bytesFor(bits int) int { return (bits + 7) / 8 }
