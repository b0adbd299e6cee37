package format

import (
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
)

var errNoIntegers = errors.New("--value-bits is for integers, and this file holds other numbers: leave it out")

// An Element is one number of a binary file.
type Element struct {
	// Size is in bytes. A complex number has two parts of that size, and only the first is taken.
	Size    int
	Complex bool

	kind  byte // numpy's letter, or for packed bits 'p' and 'P'
	order binary.ByteOrder
	value func([]byte) float64 // nil if there is no such number
}

// RawFormats lists the formats that are only numbers end to end, with the likelier of two that fit first.
var RawFormats = []string{
	"float32", "float64", "complex64", "complex128", Unpacked, "int8", "uint8", "int16", "int32", "int64", Packed, PackedLSB,
}

// Elements describes each of the RawFormats. All are little-endian.
var Elements = map[string]Element{
	"float32": littleEndian('f', 4), "complex64": littleEndian('f', 4).inPairs(),
	"float64": littleEndian('f', 8), "complex128": littleEndian('f', 8).inPairs(),
	"int8": littleEndian('i', 1), "int16": littleEndian('i', 2), "int32": littleEndian('i', 4), "int64": littleEndian('i', 8),
	Unpacked: littleEndian('b', 1), "uint8": littleEndian('u', 1).centred(),
	Packed: {Size: 1, kind: 'p'}, PackedLSB: {Size: 1, kind: 'P'},
}

func littleEndian(kind byte, size int) Element { return elementOf(kind, size, binary.LittleEndian) }

func (e Element) inPairs() Element {
	e.Complex = true
	return e
}

// centred reads an unsigned number as offset binary, in which the middle of the range means 0.
func (e Element) centred() Element {
	unsigned, middle := e.value, math.Ldexp(1, 8*e.Size-1)
	e.value = func(b []byte) float64 { return unsigned(b) - middle }
	return e
}

// Swapped returns the element in big-endian order.
func (e Element) Swapped() Element { return elementOf(e.kind, e.Size, binary.BigEndian) }

// IsFloat tells floats from integers.
func (e Element) IsFloat() bool { return e.kind == 'f' }

// IsPacked reports whether each byte holds eight bits.
func (e Element) IsPacked() bool { return e.kind == 'p' || e.kind == 'P' }

func (e Element) stride() int {
	if e.Complex {
		return 2 * e.Size
	}
	return e.Size
}

// Numbers converts every whole element of the data.
func (e Element) Numbers(data []byte) []float64 {
	if e.IsPacked() {
		numbers := make([]float64, 8*len(data))
		for i := range numbers {
			numbers[i] = float64(e.bit(data[i/8], i%8))
		}
		return numbers
	}
	stride := e.stride()
	numbers := make([]float64, len(data)/stride)
	for i := range numbers {
		numbers[i] = e.value(data[i*stride:])
	}
	return numbers
}

func (e Element) bit(packed byte, i int) byte {
	if e.kind == 'p' {
		i = 7 - i
	}
	return packed >> i & 1
}

// elementOf takes numpy's letter for a kind of number.
func elementOf(kind byte, size int, order binary.ByteOrder) Element {
	unsigned := map[int]func([]byte) uint64{
		1: func(b []byte) uint64 { return uint64(b[0]) },
		2: func(b []byte) uint64 { return uint64(order.Uint16(b)) },
		4: func(b []byte) uint64 { return uint64(order.Uint32(b)) },
		8: order.Uint64,
	}[size]
	e := Element{Size: size, kind: kind, order: order}
	switch {
	case unsigned == nil:
	case kind == 'u', kind == 'b':
		e.value = func(b []byte) float64 { return float64(unsigned(b)) }
	case kind == 'i':
		e.value = func(b []byte) float64 { return float64(int64(unsigned(b)) << (64 - 8*size) >> (64 - 8*size)) }
	case kind == 'f' && size == 2:
		e.value = func(b []byte) float64 { return float16(unsigned(b)) }
	case kind == 'f' && size == 4:
		e.value = func(b []byte) float64 { return float64(math.Float32frombits(order.Uint32(b))) }
	case kind == 'f' && size == 8:
		e.value = func(b []byte) float64 { return math.Float64frombits(order.Uint64(b)) }
	}
	return e
}

func float16(bits uint64) float64 {
	sign, exponent, fraction := 1-2*float64(bits>>15), int(bits>>10&31), float64(bits&1023)
	switch {
	case exponent == 0:
		return sign * math.Ldexp(fraction, -24)
	case exponent < 31:
		return sign * math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		return math.Inf(int(sign))
	}
	return math.NaN()
}

// readElements gives rows of the length that the caller needs. The last may be short.
func (f *File) readElements(from io.Reader, e Element) (source, error) {
	switch {
	case f.Integers && (e.IsFloat() || e.Complex):
		return nil, errNoIntegers
	case f.Integers:
		return f.readIntegers(from, e), nil
	case e.IsPacked():
		return f.readPacked(e), nil
	}
	data, count := make([]byte, f.Length*e.stride()), 0
	return func() (Row, error) {
		count++
		got, err := io.ReadFull(from, data)
		if errors.Is(err, io.ErrUnexpectedEOF) {
			if err = nil; got%e.stride() != 0 {
				err = AtLine(count, fmt.Errorf("the last frame is short, with %d of its %d bytes: check the format, or cut it off", got, len(data)))
			}
		}
		return Row{Line: count, Numbers: e.Numbers(data[:got])}, err
	}, nil
}

// readIntegers gives each element in hex, as a row of its own.
func (f *File) readIntegers(from io.Reader, e Element) source {
	f.Main.Numbered, f.Main.pieces[0] = true, piece{left: 8*e.Size - 1, radix: 16}
	data, count := make([]byte, e.Size), 0
	return func() (Row, error) {
		count++
		_, err := io.ReadFull(from, data)
		if errors.Is(err, io.ErrUnexpectedEOF) {
			err = errors.New("the file ends inside an integer: check the format, or cut it off")
		}
		if e.order != binary.BigEndian {
			slices.Reverse(data)
		}
		return Row{Line: count, Cells: []string{hex.EncodeToString(data)}}, err
	}
}

// readPacked gives bit strings that follow each other with no gap. Zeros may fill the last byte.
func (f *File) readPacked(e Element) source {
	digits, count, used := make([]byte, f.Length), 0, 8
	var current byte
	return func() (Row, error) {
		count++
		for i := range digits {
			if used == 8 {
				var err error
				if current, err = f.bytes.ReadByte(); errors.Is(err, io.EOF) && (i >= 8 || slices.Contains(digits[:i], '1')) {
					return Row{Line: count, Numbers: make([]float64, i)}, nil
				} else if err != nil {
					return Row{}, err
				}
				used = 0
			}
			digits[i] = '0' + e.bit(current, used)
			used++
		}
		return Row{Line: count, Cells: []string{string(digits)}}, nil
	}
}

// PartFormat names the raw format that takes both parts of a complex element.
func (e Element) PartFormat() string {
	return map[byte]string{'f': "float", 'i': "int", 'u': "uint"}[e.kind] + strconv.Itoa(8*e.Size)
}
