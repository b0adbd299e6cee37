package kernel

import (
	"encoding/binary"
	"unsafe"
)

// An octet is eight bytes that the portable kernels work on at once, in one ordinary register. A mask
// is an octet whose bytes are 0 or -1. Magnitudes are at most 127, so no carry crosses between bytes.
type octet uint64

const (
	lowBits octet = 0x0101010101010101
	topBits       = lowBits << 7
)

func asBytes(values []int8) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values))
}

func octetAt(bytes []byte, at int) octet { return octet(binary.LittleEndian.Uint64(bytes[at : at+8])) }

func (o octet) store(bytes []byte, at int) { binary.LittleEndian.PutUint64(bytes[at:at+8], uint64(o)) }

// signs is the mask of the negative bytes.
func (o octet) signs() octet { return o & topBits >> 7 * 0xff }

func (o octet) magnitudes() octet { return o ^ o.signs() + o&topBits>>7 }

// negated negates the bytes under the mask. It adds the 1 below the top bits, so that it cannot carry out.
func (o octet) negated(mask octet) octet {
	o ^= mask
	return (o&^topBits + mask&lowBits) ^ o&topBits
}

// atLeast is the mask of the magnitudes that are no less than the other's.
func (o octet) atLeast(other octet) octet { return (o | topBits - other).signs() }

func (o octet) min(other octet) octet { return o ^ (o^other)&o.atLeast(other) }

// sum adds up the eight magnitudes.
func (o octet) sum() uint64 {
	const evenBytes, everyPair = 0x00ff00ff00ff00ff, 0x0001000100010001
	return uint64((o + o>>8) & evenBytes * everyPair >> 48)
}

// maskOf turns bit i into byte i.
func maskOf(bits byte) octet {
	return (octet(bits)*lowBits&0x8040201008040201 + (topBits - lowBits)).signs()
}
