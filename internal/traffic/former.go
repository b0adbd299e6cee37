package traffic

import "github.com/rmfpga/rmfpga/rm"

// These take a code and a width where the methods of Transmission have a design.

func (c Channel) on(code rm.Code, llrBits int) Transmission {
	return c.For(rm.Design{M: code.M(), R: code.R(), LLRBits: llrBits})
}

// NewSource is Transmission.Source for a decoder of bits.
func NewSource(code rm.Code, channel Channel, seed uint64) (*Source, error) {
	return channel.on(code, 0).Source(seed)
}

// NewFrameSource is Transmission.Source.
func NewFrameSource(code rm.Code, channel Channel, llrBits int, seed uint64) (*Source, error) {
	return channel.on(code, llrBits).Source(seed)
}

// ChannelBatch is Transmission.Batch.
func ChannelBatch(code rm.Code, channel Channel, llrBits int, frames, seed uint64) Batch {
	return channel.on(code, llrBits).Batch(frames, seed)
}

// Table is Transmission.Table.
func (c Channel) Table(code rm.Code, llrBits int) (float64, []float64) {
	return c.on(code, llrBits).Table()
}
