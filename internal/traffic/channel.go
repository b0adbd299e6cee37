package traffic

import (
	"fmt"

	"github.com/rmfpga/rmfpga/rm"
)

// A Channel says which errors a frame suffers. The zero Channel makes none.
type Channel struct {
	p      float64
	weight int
	fixed  bool
}

// BSC is the binary symmetric channel: it flips each bit with probability p.
func BSC(p float64) Channel { return Channel{p: p} }

// Weight is the channel that flips exactly weight bits, any choice of them being equally likely.
func Weight(weight int) Channel { return Channel{weight: weight, fixed: true} }

// String returns "p = 0.01" or "weight 4".
func (c Channel) String() string {
	if c.fixed {
		return fmt.Sprintf("weight %d", c.weight)
	}
	return fmt.Sprintf("p = %g", c.p)
}

// Check reports why the channel cannot carry the code, if it cannot.
func (c Channel) Check(code rm.Code) error {
	if !(c.p >= 0 && c.p <= 1) {
		return fmt.Errorf("p is %g, but a probability must be from 0 to 1", c.p)
	}
	if c.weight < 0 || c.weight > code.N() {
		return fmt.Errorf("the error weight is %d, but must be from 0 to %d for %v", c.weight, code.N(), code)
	}
	return nil
}

// WeightProbabilities returns the probability of each number of errors from 0 to n.
// It uses only operations that IEEE 754 rounds exactly, so every CPU gets the same bits.
func (c Channel) WeightProbabilities(n int) []float64 {
	probabilities := make([]float64, n+1)
	if c.fixed {
		probabilities[c.weight] = 1
		return probabilities
	}
	probabilities[0] = 1
	for bit := range n {
		for w := bit + 1; w > 0; w-- {
			// The conversions forbid a fused multiply-add.
			probabilities[w] = float64(probabilities[w]*(1-c.p)) + float64(probabilities[w-1]*c.p)
		}
		probabilities[0] *= 1 - c.p
	}
	return probabilities
}

// tails returns, for each weight from 0 to n, the probability of more errors than that.
func (c Channel) tails(n int) []float64 {
	probabilities, tails := c.WeightProbabilities(n), make([]float64, n+1)
	for weight := n - 1; weight >= 0; weight-- {
		tails[weight] = min(1, tails[weight+1]+probabilities[weight+1])
	}
	return tails
}

// Exceeds returns the probability of more than weight errors among n bits.
func (c Channel) Exceeds(n, weight int) float64 { return c.tails(n)[weight] }
