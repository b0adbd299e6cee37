package traffic

import "math"

// A fading is the distribution of y = h(h + σw), which a receiver that knows the gain h computes for
// the bit 0. Here h² is exponential with mean 1, and w is a standard normal variable. Like
// gaussian.go, this file gives the same bits on every CPU.
type fading struct {
	// negative is the probability that y is below zero. On each side of zero, |y| is exponential.
	negative, rateAbove, rateBelow float64
}

func newFading(sigma float64) fading {
	variance := float64(sigma * sigma)
	s := math.Sqrt(1 + float64(2*variance))
	// The usual forms have s - 1, which loses its digits on a clean channel. It equals 2σ²/(s + 1).
	return fading{negative: variance / (s * (s + 1)), rateAbove: 2 / (s + 1), rateBelow: (s + 1) / variance}
}

// beyond returns the probabilities that y is below -magnitude, and that it is above magnitude.
func (f fading) beyond(magnitude float64) (below, above float64) {
	return float64(f.negative * exp(float64(-f.rateBelow*magnitude))), float64((1 - f.negative) * exp(float64(-f.rateAbove*magnitude)))
}

// quantile returns the magnitude that |y| is below with a probability of at most a half.
func (f fading) quantile(probability float64) float64 {
	low, high := 0.0, 1/f.rateAbove
	for range 64 {
		middle := float64((low + high) / 2)
		if below, above := f.beyond(middle); below+above > 1-probability {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}

// quantised returns the probabilities of the values that the quantile rule makes of y: the given
// share of the magnitudes is below the typical one, and none is rounded to 0. Entry 0 is for -top-1.
func (f fading) quantised(share float64, llrBits int) []float64 {
	step, zero := f.quantile(share)/float64(typicalMagnitude(llrBits)), 1<<(llrBits-1)
	probabilities := make([]float64, 2*zero)
	below, above := f.beyond(0)
	for magnitude := 1; magnitude < zero; magnitude++ {
		nextBelow, nextAbove := 0.0, 0.0
		if magnitude < zero-1 {
			nextBelow, nextAbove = f.beyond((float64(magnitude) + 0.5) * step)
		}
		probabilities[zero-magnitude], probabilities[zero+magnitude] = below-nextBelow, above-nextAbove
		below, above = nextBelow, nextAbove
	}
	return probabilities
}
