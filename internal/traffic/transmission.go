package traffic

import (
	"context"
	"fmt"

	"github.com/rmfpga/rmfpga/rm"
)

// A Transmission is a channel as one design sees it. The design gives the words that are sent, the
// message bits that Eb/N0 counts, and the width of the values that are received.
type Transmission struct {
	channel Channel
	design  rm.Design
	code    rm.Code
}

// For returns the channel as the design sees it.
func (c Channel) For(d rm.Design) Transmission { return Transmission{c, d, d.Code()} }

// Channel returns the channel without the design.
func (t Transmission) Channel() Channel { return t.channel }

func (t Transmission) String() string { return t.channel.String() }

// Check reports why the channel cannot carry the design's words, if it cannot. The other methods
// need one that can.
func (t Transmission) Check() error {
	switch c := t.channel; {
	case !(c.p >= 0 && c.p <= 1):
		return fmt.Errorf("p is %g, but a probability must be from 0 to 1", c.p)
	case c.weight < 0 || c.weight > t.code.N():
		return fmt.Errorf("the error weight is %d, but must be from 0 to %d for %v", c.weight, t.code.N(), t.code)
	case !(c.ebn0 >= MinEbN0 && c.ebn0 <= MaxEbN0):
		return fmt.Errorf("the Eb/N0 is %g dB, but must be from %d to %d", c.ebn0, MinEbN0, MaxEbN0)
	}
	return nil
}

func (t Transmission) sigma() float64 {
	return noiseDeviation(t.code.N(), t.design.K(), t.channel.ebn0)
}

// Crossover returns the probability that a hard decision is wrong. The bits of a channel of fixed
// weight are not independent, so it has none.
func (t Transmission) Crossover() (p float64, ok bool) {
	switch t.channel.kind {
	case gaussian:
		return normalTail(1 / t.sigma()), true
	case rayleigh:
		return newFading(t.sigma()).negative, true
	default:
		return t.channel.p, t.channel.kind == symmetric
	}
}

// Table returns the channel as a device's self-test takes it: the probability of each value or, where
// only bits are flipped, that of an error. A channel of fixed weight has neither.
func (t Transmission) Table() (p float64, values []float64) {
	if t.design.ValueBits() > 1 && t.channel.Name() != "" {
		return 0, t.ValueProbabilities()
	}
	p, _ = t.Crossover()
	return p, nil
}

// ValueProbabilities returns the probability of each value that a design of Q-bit values receives,
// given that 0 was sent. Entry i is for the value i - 2^(Q-1), and a 1 gives the values negated. The
// most negative value, which has no opposite, never occurs. A channel of fixed weight has no such table.
func (t Transmission) ValueProbabilities() []float64 {
	switch valueBits := t.design.ValueBits(); t.channel.kind {
	case gaussian:
		return quantisedGaussian(t.sigma(), valueBits)
	case rayleigh:
		redundancy := float64(t.code.N()-t.code.K()) / float64(t.code.N())
		return newFading(t.sigma()).quantised(min(redundancy, 0.5), valueBits)
	case symmetric:
		probabilities, zero, typical := make([]float64, 1<<valueBits), 1<<(valueBits-1), typicalMagnitude(valueBits)
		probabilities[zero-typical], probabilities[zero+typical] = t.channel.p, 1-t.channel.p
		return probabilities
	default:
		return nil
	}
}

// typicalMagnitude is the magnitude to which values are scaled, and that of a hard bit.
func typicalMagnitude(llrBits int) int { return 1 << (llrBits - 2) }

// WeightProbabilities returns the probability of each number of wrong hard decisions from 0 to n.
// It uses only operations that IEEE 754 rounds exactly, so every CPU gets the same bits.
func (t Transmission) WeightProbabilities() []float64 {
	probabilities := make([]float64, t.code.N()+1)
	p, independent := t.Crossover()
	if !independent {
		probabilities[t.channel.weight] = 1
		return probabilities
	}
	probabilities[0] = 1
	for bit := range t.code.N() {
		for w := bit + 1; w > 0; w-- {
			// The conversions forbid a fused multiply-add.
			probabilities[w] = float64(probabilities[w]*(1-p)) + float64(probabilities[w-1]*p)
		}
		probabilities[0] *= 1 - p
	}
	return probabilities
}

// tails returns, for each weight from 0 to n, the probability of more errors than that.
func (t Transmission) tails() []float64 {
	probabilities, tails := t.WeightProbabilities(), make([]float64, t.code.N()+1)
	for weight := t.code.N() - 1; weight >= 0; weight-- {
		tails[weight] = min(1, tails[weight+1]+probabilities[weight+1])
	}
	return tails
}

// Exceeds returns the probability of more than weight wrong hard decisions in a word.
func (t Transmission) Exceeds(weight int) float64 { return t.tails()[weight] }

// Batch returns the first frames of the seed's Source.
func (t Transmission) Batch(frames, seed uint64) Batch {
	return Batch{fmt.Sprintf("channel, %s", t), frames, func(context.Context) (func(int) Case, error) {
		source, err := t.Source(seed)
		return func(int) Case {
			sent, received := source.NextFrame()
			return Case{sent, received}
		}, err
	}}
}
