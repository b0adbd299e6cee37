package testenv

import (
	"bytes"
	"io"
	"math/rand/v2"
	"slices"
)

// A Damage appends to dst what a line makes of one byte.
type Damage func(dst []byte, b byte) []byte

// Noise drops, doubles, flips a bit of, or inserts a byte before, a fraction rate of all bytes.
func Noise(seed uint64, rate float64) Damage {
	random := rand.New(rand.NewPCG(seed, 0))
	return func(dst []byte, b byte) []byte {
		if random.Float64() >= rate {
			return append(dst, b)
		}
		switch random.IntN(4) {
		case 0:
			return dst
		case 1:
			return append(dst, b, b)
		case 2:
			return append(dst, b^1<<random.IntN(8))
		}
		return append(dst, byte(random.Uint32()), b)
	}
}

// DropWhile drops the bytes for which drop returns true.
func DropWhile(drop func() bool) Damage {
	return func(dst []byte, b byte) []byte {
		if drop() {
			return dst
		}
		return append(dst, b)
	}
}

// Damaged returns port behind a line that damages bytes. A nil Damage leaves its direction sound.
func Damaged(port io.ReadWriteCloser, toDevice, toHost Damage) io.ReadWriteCloser {
	return &damagedPort{ReadWriteCloser: port, toDevice: toDevice, toHost: toHost}
}

type damagedPort struct {
	io.ReadWriteCloser
	toDevice, toHost Damage
	unread           bytes.Buffer
}

func (d *damagedPort) Write(p []byte) (int, error) {
	_, err := d.ReadWriteCloser.Write(d.toDevice.apply(p))
	return len(p), err
}

func (d *damagedPort) Read(p []byte) (int, error) {
	for d.unread.Len() == 0 {
		n, err := d.ReadWriteCloser.Read(p)
		if err != nil {
			return 0, err
		}
		d.unread.Write(d.toHost.apply(p[:n]))
	}
	return d.unread.Read(p)
}

func (damage Damage) apply(data []byte) []byte {
	if damage == nil {
		return data
	}
	damaged := make([]byte, 0, len(data))
	for _, b := range data {
		damaged = damage(damaged, b)
	}
	return damaged
}

// Shuffle passes each packet on after those numbers of later packets that delays gives for it: {0} is
// a sound line, {0, 3} adds a late copy, and {2} changes the order. It drops busy marks.
func Shuffle(delays func(packet []byte) []int) Damage {
	const delimiter = 0xC0
	var packet []byte
	due, count := map[int][]byte{}, 0
	return func(dst []byte, b byte) []byte {
		if b != delimiter {
			packet = append(packet, b)
		}
		if b != delimiter || packet == nil {
			return dst
		}
		for _, delay := range delays(packet) {
			due[count+delay] = slices.Concat([]byte{delimiter}, packet, []byte{delimiter}, due[count+delay])
		}
		dst = append(dst, due[count]...)
		delete(due, count)
		packet, count = nil, count+1
		return dst
	}
}
