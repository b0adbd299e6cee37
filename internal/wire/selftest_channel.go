package wire

import (
	"errors"

	"github.com/rmfpga/rmfpga/rm"
)

// A Channel is a self-test's channel as the device holds it: a decoder of bits has only Threshold, and
// a decoder of values only Table.
type Channel struct {
	Threshold uint32
	Table     AliasTable
}

// NewChannel returns the nearest that the device can make to the probabilities of its values or,
// if they are nil, to the binary symmetric channel with that error rate.
func (p Profile) NewChannel(rate float64, probabilities []float64) (Channel, error) {
	return newChannel(rate, probabilities, p.ValueBits())
}

func newChannel(rate float64, probabilities []float64, valueBits int) (Channel, error) {
	threshold, err := Threshold(rate)
	switch {
	case err != nil:
		return Channel{}, err
	case probabilities != nil && rate != 0:
		return Channel{}, errors.New("the self-test has both P and Channel: set one of them")
	case probabilities != nil && valueBits == 1:
		return Channel{}, errors.New("the self-test has a Channel of values, but the device decodes bits: set P in its place")
	case valueBits == 1:
		return Channel{Threshold: threshold}, nil
	case probabilities == nil:
		size := 1 << valueBits
		probabilities = make([]float64, size)
		probabilities[size/2-size/4], probabilities[size/2+size/4] = rate, 1-rate
	}
	table, err := NewAliasTable(probabilities, valueBits)
	return Channel{Table: table}, err
}

// Rounded returns the channel that a device with values of so many bits really makes when it is asked
// for an error rate, or for the probabilities of its values.
func Rounded(rate float64, probabilities []float64, valueBits int) (madeRate float64, made []float64, err error) {
	channel, err := newChannel(rate, probabilities, valueBits)
	if err != nil || channel.Table == nil {
		return Rate(channel.Threshold), nil, err
	}
	return 0, channel.Table.Probabilities(), nil
}

// ErrorRate returns the exact rate of wrong bits before decoding. A value of 0 is wrong half the time.
func (c Channel) ErrorRate() float64 {
	if c.Table == nil {
		return Rate(c.Threshold)
	}
	probabilities := c.Table.Probabilities()
	zero := len(probabilities) / 2
	return sum(probabilities[:zero]) + probabilities[zero]/2
}

// Frames gives the frames of one core's self-test in order: a random codeword, and what the channel
// makes of it.
type Frames func() (sent rm.Word, received rm.Frame)

// Frames returns the frames that a core makes from a key.
func (c Channel) Frames(d rm.Design, key uint64) (Frames, error) {
	if c.Table != nil {
		return softFrames(d, key, c.Table)
	}
	generator, err := newKeyedGenerator(d.Code(), key, c.Threshold)
	return func() (rm.Word, rm.Frame) {
		sent, received := generator.Next()
		return sent, rm.Frame{Bits: received}
	}, err
}
