package traffic

import (
	"fmt"

	"github.com/rmfpga/rmfpga/rm"
)

// defaultP holds, by m and r, the crossover probability at which 3 to 4 frames in 100 failed in a
// sweep of IPA with the default options.
var defaultP = map[int][]float64{
	2:  {1: 0.012},
	3:  {1: 0.044, 0.005},
	4:  {1: 0.096, 0.02, 0.0024},
	5:  {1: 0.165, 0.044, 0.0095, 0.0011},
	6:  {1: 0.24, 0.098, 0.022, 0.0045, 0.00055},
	7:  {1: 0.3, 0.165, 0.056, 0.01, 0.0023},
	8:  {1: 0.35, 0.227, 0.094, 0.029},
	9:  {1: 0.39, 0.284, 0.127},
	10: {1: 0.416, 0.32, 0.16},
}

// DefaultP returns a crossover probability at which a few frames in 100 fail.
func DefaultP(code rm.Code) float64 {
	if row := defaultP[code.M()]; code.R() < len(row) {
		return row[code.R()]
	}
	// No decoder takes this code. Aim at half the errors that it could always correct.
	return float64(code.Distance()) / 4 / float64(code.N())
}

// DefaultEbN0 returns an Eb/N0, in dB, at which a few frames in 100 fail with soft decisions.
func DefaultEbN0(code rm.Code) float64 {
	return AWGN(0).usual(rm.Design{M: code.M(), R: code.R(), LLRBits: 5}).ebn0
}

// usual returns the channel at an Eb/N0 where a few of the design's frames in 100 fail.
func (c Channel) usual(d rm.Design) Channel {
	// A decoder of values needs this many tenths of a dB less than a decoder of bits.
	softGain := map[kind]int{gaussian: 21, rayleigh: 50}[c.kind]
	if d.ValueBits() == 1 {
		softGain = 0
	}
	for tenths := 0; ; tenths++ {
		if p, _ := c.at(float64(tenths) / 10).For(d).Crossover(); p <= DefaultP(d.Code()) {
			return c.at(float64(tenths-softGain) / 10)
		}
	}
}

// Default returns a channel on which a few of the design's frames in 100 fail.
func Default(d rm.Design) Channel {
	if d.ValueBits() == 1 {
		return BSC(DefaultP(d.Code()))
	}
	return AWGN(0).usual(d)
}

// A Choice holds the flags --p, --weight, --ebn0 and --channel, each nil or empty if it was not given.
type Choice struct {
	P, EbN0 *float64
	Weight  *int
	Name    string
}

// For returns the channel that the flags ask for, checked against the design.
func (c Choice) For(d rm.Design) (Transmission, error) {
	channel, err := Named(c.Name, 0)
	switch {
	case err != nil:
		return Transmission{}, err
	case c.Name != "" && (c.P != nil || c.Weight != nil):
		return Transmission{}, fmt.Errorf("the level of the channel %s is an Eb/N0, not a p or a weight", c.Name)
	case c.P != nil:
		channel = BSC(*c.P)
	case c.Weight != nil:
		channel = Weight(*c.Weight)
	case c.EbN0 != nil:
		channel = channel.at(*c.EbN0)
	case c.Name != "":
		channel = channel.usual(d)
	default:
		channel = Default(d)
	}
	return channel.For(d), channel.For(d).Check()
}
