package wire

import (
	"github.com/rmfpga/rmfpga/rm"
)

// softPlanes is a step of the soft generator in multiples of n bits: n draws, then the message.
const softPlanes = drawBits + 1

// Draws returns a function that gives the random bits of each frame in turn: a message, and a draw
// from the channel's table for each coordinate. Its next call reuses the draws.
func Draws(d rm.Design, key uint64) (func() (message rm.Word, draws []uint32), error) {
	random, err := newShiftRegister(d.Code(), softPlanes)
	if err != nil {
		return nil, err
	}
	for range seedSteps {
		random.step([]uint64{key, 1})
	}
	draws, k := make([]uint32, d.Code().N()), d.K()
	return func() (rm.Word, []uint32) {
		defer random.step(nil)
		for z := range draws {
			draws[z] = uint32(random.fresh(drawBits*z, drawBits))
		}
		return random.message(len(draws), k), draws
	}, nil
}

// softFrames draws each value for the bit 0, and negates it for a 1. As in two's complement, the most
// negative value stays as it is.
func softFrames(d rm.Design, key uint64, table AliasTable) (Frames, error) {
	next, err := Draws(d, key)
	return func() (rm.Word, rm.Frame) {
		message, draws := next()
		sent, values := d.Encode(message), make(rm.Values, len(draws))
		for z, draw := range draws {
			sign := 1 - 2*int8(sent[z/64]>>(z%64)&1)
			values[z] = signExtend(uint32(sign*table.value(draw, d.LLRBits)), d.LLRBits)
		}
		return sent, rm.Frame{Values: values}
	}, err
}
