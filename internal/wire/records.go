package wire

import (
	"encoding/binary"
	"fmt"

	"github.com/rmfpga/rmfpga/rm"
)

// MaxWords is the most frames that one Echo or Decode request may hold.
const MaxWords = 255

// Settings is the body of Start.
type Settings struct {
	Key            uint64
	Frames         uint64
	Threshold      uint32
	SignedFrames   uint32
	MaxFrameErrors uint32
}

// Timing opens the reply to Decode, and a Report.
type Timing struct {
	Cycles, Passes         uint64
	MinLatency, MaxLatency uint32
}

// Report is the reply to Poll in versions 1 and 2.
type Report struct {
	Timing
	Frames, FrameErrors, BitErrors, Undetected, Iterations, Signature uint64
}

// Score is the reply to Poll in version 3.
type Score struct {
	Report
	Lost uint64
}

// ParseScore reads the reply to Poll. The decoders of versions 1 and 2 lose only the frames that they get wrong.
func (p Profile) ParseScore(data []byte) (Score, error) {
	if p.Version == Version {
		return Unmarshal[Score](data)
	}
	report, err := Unmarshal[Report](data)
	return Score{report, report.FrameErrors}, err
}

// A Record is a body of fixed size: its fields in order, least significant byte first.
type Record interface {
	Identity | Identity2 | identityHeader | Settings | Timing | Report | Score
}

// Marshal returns the bytes of a record.
func Marshal[T Record](record T) []byte {
	data, _ := binary.Append(nil, binary.LittleEndian, record) // Fixed-size types cannot fail.
	return data
}

// Unmarshal reads a record that must fill data exactly.
func Unmarshal[T Record](data []byte) (T, error) {
	var record T
	if want := binary.Size(record); len(data) != want {
		return record, fmt.Errorf("%w: a reply holds %d bytes where %d are due", ErrProtocol, len(data), want)
	}
	_, err := binary.Decode(data, binary.LittleEndian, &record)
	return record, err
}

// AppendWord appends the first size bytes of w, coordinate 0 in the lowest bit.
func AppendWord(dst []byte, w rm.Word, size int) []byte {
	for i := range size {
		var b byte
		if i/8 < len(w) {
			b = byte(w[i/8] >> (i % 8 * 8))
		}
		dst = append(dst, b)
	}
	return dst
}

// ParseWord reads a word of the given length in bits, and ignores any bits of data beyond it.
func ParseWord(data []byte, bits int) rm.Word {
	w := rm.NewWord(bits)
	for i, b := range data[:(bits+7)/8] {
		w[i/8] |= uint64(b) << (i % 8 * 8)
	}
	if bits%64 != 0 {
		w[len(w)-1] &= 1<<(bits%64) - 1
	}
	return w
}
