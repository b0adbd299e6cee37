// Package traffic makes test frames: seeded random codewords through a channel, one word from each
// coset of a code, and the hard cases that expose a faulty decoder.
package traffic

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/rmfpga/rmfpga/rm"
)

// A Source is an endless sequence of frames. Each depends only on the design, the channel, the seed
// and its own number, so any thread or machine can make any part of the sequence.
type Source struct {
	encode              func(words []uint64)
	n, limbs, valueBits int
	key                 splitMix
	// A frame has at least fewest errors, and one more for each threshold above its random number.
	fewest     int
	thresholds []uint64
	// noise is nil where the values are only bits.
	noise *valueTable
	next  uint64
}

// Source returns random codewords and what the design receives of them. A channel that only flips
// bits flips the same ones for every design of a code.
func (t Transmission) Source(seed uint64) (*Source, error) {
	if err := t.Check(); err != nil {
		return nil, err
	}
	s := &Source{encode: packedEncoder(t.design), n: t.code.N(), limbs: len(rm.NewWord(t.code.N())), valueBits: t.design.ValueBits()}
	// With the channel in the key, the points of a curve are independent of each other.
	key := func(level float64, variant int) splitMix {
		return splitMix(mix(mix(mix(seed)+math.Float64bits(level)) + uint64(variant)))
	}
	p, values := t.Table()
	if values != nil {
		// The variants are negative, so that they differ from every weight.
		s.key, s.noise = key(t.channel.ebn0, map[kind]int{gaussian: -1, rayleigh: -2}[t.channel.kind]), newValueTable(values)
		return s, nil
	}
	s.key = key(p, t.channel.weight)
	for _, tail := range t.tails() {
		if tail >= 1 {
			s.fewest++
		} else {
			s.thresholds = append(s.thresholds, uint64(math.Ldexp(tail, 64)))
		}
	}
	return s, nil
}

// packedEncoder returns a function that turns random words, packed end to end, into random words of
// the design: codewords that pass its checks.
func packedEncoder(d rm.Design) func(words []uint64) {
	code := d.Code()
	if d.K() == code.K() {
		return code.EncodePacked
	}
	// Encoding is linear, so a word is the sum of the words of its message's bytes, which tables hold.
	limbs := len(rm.NewWord(code.N()))
	tables := make([][][256]uint64, limbs)
	for first := 0; first < d.K(); first += 8 {
		for limb := range tables {
			tables[limb] = append(tables[limb], [256]uint64{})
		}
		for bit := range 8 {
			unit := rm.NewWord(first + 8)
			unit.Flip(first + bit)
			for limb, row := range d.Encode(unit) {
				table := &tables[limb][first/8]
				for lower := range 1 << bit {
					table[1<<bit+lower] = table[lower] ^ row
				}
			}
		}
	}
	return func(words []uint64) {
		message := make([]byte, 8*limbs)
		for ; len(words) > 0; words = words[limbs:] {
			for limb, random := range words[:limbs] {
				binary.LittleEndian.PutUint64(message[8*limb:], random)
			}
			for limb, byByte := range tables {
				var sum uint64
				for i, part := range message[:len(byByte)] {
					sum ^= byByte[i][part]
				}
				words[limb] = sum
			}
		}
	}
}

// NextFrame returns the next codeword and what the channel made of it. It is not safe for concurrent use.
func (s *Source) NextFrame() (sent rm.Word, received rm.Frame) {
	if limbs := s.limbs; s.valueBits == 1 {
		both := make(rm.Word, 2*limbs)
		sent, received.Bits = both[:limbs:limbs], both[limbs:]
		s.Fill(sent, received.Bits, s.next, 1)
	} else {
		sent, received.Values = make(rm.Word, limbs), make(rm.Values, s.n)
		s.FillValues(sent, received.Values, s.next, 1)
	}
	s.next++
	return sent, received
}

// Next is NextFrame with the received frame as bits.
func (s *Source) Next() (sent, received rm.Word) {
	sent, frame := s.NextFrame()
	return sent, frame.Hard()
}

// streams returns the random numbers of a frame, and the step to those of the frame stride later.
func (s *Source) streams(frame, stride uint64) (start, step splitMix) {
	// The frames share one long stream, and start further apart than the longest of them can draw.
	const drawsPerFrame = 2053
	return s.key + splitMix(frame*drawsPerFrame)*gamma, splitMix(stride*drawsPerFrame) * gamma
}

// Fill writes the frames numbered first, first+stride and so on, end to end, until sent is full.
// It is for a source of bits, and is safe for concurrent use.
func (s *Source) Fill(sent, received []uint64, first, stride uint64) {
	start, step := s.streams(first, stride)
	limbs := s.limbs
	for at := 0; at < len(sent); at, start = at+limbs, start+step {
		if limbs == 1 {
			sent[at], received[at] = s.shortFrame(start)
		} else {
			s.longFrame(sent[at:][:limbs], received[at:][:limbs], start)
		}
	}
	s.encode(sent)
	for i, limb := range sent {
		received[i] ^= limb
	}
}

// FillValues is Fill for a source of values.
func (s *Source) FillValues(sent []uint64, values []int8, first, stride uint64) {
	const together = 8 // values
	out := asBytes(values)
	if s.n < together {
		out = make([]byte, together*len(sent))
	}
	if s.noise != nil {
		s.fillNoisy(sent, out, max(s.n, together), first, stride)
	} else {
		s.fillFlipped(sent, out, first, stride)
	}
	for frame := 0; s.n < together && frame < len(sent); frame++ {
		copy(asBytes(values)[frame*s.n:], out[frame*together:][:s.n])
	}
}

// fillSent draws each frame's message, from the start of the frame's stream, and encodes it.
func (s *Source) fillSent(sent []uint64, first, stride uint64) {
	start, step := s.streams(first, stride)
	for at, frame := 0, start; at < len(sent); frame += step {
		for random, end := frame, at+s.limbs; at < end; at++ {
			sent[at] = random.next()
		}
	}
	s.encode(sent)
}

// fillNoisy draws each frame's message first, and then its values, which take size bytes.
func (s *Source) fillNoisy(sent []uint64, values []byte, size int, first, stride uint64) {
	s.fillSent(sent, first, stride)
	start, step := s.streams(first, stride)
	for random := start + splitMix(s.limbs)*gamma; len(sent) > 0; random += step {
		s.noise.fill(values[:size], sent, random)
		sent, values = sent[s.limbs:], values[size:]
	}
}

// fillFlipped gives every bit that Fill receives the same magnitude.
func (s *Source) fillFlipped(sent []uint64, values []byte, first, stride uint64) {
	received := make([]uint64, len(sent))
	s.Fill(sent, received, first, stride)
	for i, limb := range received {
		size := len(values) / len(received)
		fillHardValues(values[i*size:][:size], limb, typicalMagnitude(s.valueBits))
	}
}

// longFrame draws a message, the number of errors, and then their positions by Floyd's method.
func (s *Source) longFrame(message, errors rm.Word, random splitMix) {
	for i := range message {
		message[i], errors[i] = random.next(), 0
	}
	for last := s.n - s.weight(random.next()); last < s.n; last++ {
		z := below(last+1, random.next())
		if errors.Bit(z) {
			z = last
		}
		errors.Flip(z)
	}
}

// shortFrame is longFrame for a word that fits a register.
func (s *Source) shortFrame(random splitMix) (message, errors uint64) {
	message = random.next()
	for last := s.n - s.weight(random.next()); last < s.n; last++ {
		bit := uint64(1) << (below(last+1, random.next()) & 63)
		if errors&bit != 0 {
			bit = 1 << (last & 63)
		}
		errors |= bit
	}
	return message, errors
}

func (s *Source) weight(random uint64) int {
	extra := 0
	for random < s.thresholds[extra] { // the last threshold is zero
		extra++
	}
	return s.fewest + extra
}

// splitMix is the SplitMix64 generator, whose state can jump ahead by one multiplication.
type splitMix uint64

const gamma = 0x9e3779b97f4a7c15

func (s *splitMix) next() uint64 {
	*s += gamma
	return mix(uint64(*s))
}

func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// below scales a random number to 0..limit-1, with a bias under limit/2^64.
func below(limit int, random uint64) int {
	scaled, _ := bits.Mul64(random, uint64(limit))
	return int(scaled)
}
