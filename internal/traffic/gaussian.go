package traffic

import "math"

// A seed must give the same frames on every CPU, but math.Exp and math.Erfc differ in their last
// bits where there is a fused multiply-add. So this file has its own, from operations that IEEE 754
// rounds exactly. Each float64 conversion around a product forbids the compiler to fuse it.

// noiseDeviation returns the σ of the noise on a signal of ±1, where n bits carry k of a message.
func noiseDeviation(n, k int, ebn0 float64) float64 {
	ratio := exp(float64(ebn0 * (math.Ln10 / 10)))
	return math.Sqrt(float64(n) / (float64(2*k) * ratio))
}

// quantisedGaussian returns the probabilities of round(gain × y), clamped to ±top, where y is 1 plus
// noise and the gain gives it the typical mean magnitude. Entry 0 is for -top-1.
func quantisedGaussian(sigma float64, llrBits int) []float64 {
	meanMagnitude := float64(2*sigma*normalDensity(1/sigma)) + (1 - float64(2*normalTail(1/sigma)))
	gain, top := float64(typicalMagnitude(llrBits))/meanMagnitude, 1<<(llrBits-1)-1
	probabilities, from := make([]float64, 1, 1<<llrBits), math.Inf(-1)
	for value := -top; value < top; value++ {
		to := ((float64(value)+0.5)/gain - 1) / sigma
		probabilities, from = append(probabilities, normalBetween(from, to)), to
	}
	return append(probabilities, normalTail(from))
}

// normalBetween subtracts the smaller tails, which keeps the digits of a rare value.
func normalBetween(from, to float64) float64 {
	if to < 0 {
		return normalTail(-to) - normalTail(-from)
	}
	return normalTail(from) - normalTail(to)
}

func normalDensity(x float64) float64 {
	return exp(float64(-x*x/2)) / (math.Sqrt2 * math.SqrtPi)
}

// normalTail returns the probability that a standard normal variable exceeds x.
func normalTail(x float64) float64 {
	const terms, seriesEnd, underflow = 150, 2, 39
	switch {
	case x < 0:
		return 1 - normalTail(-x)
	case x > underflow:
		return 0
	case x < seriesEnd: // x + x³/3 + x⁵/(3·5) + ...
		sum := 0.0
		for k := terms; k > 0; k-- {
			sum = x + sum*x*x/float64(2*k+1)
		}
		return 0.5 - float64(normalDensity(x)*sum)
	}
	fraction := x // x + 1/(x + 2/(x + 3/...))
	for k := terms; k > 0; k-- {
		fraction = x + float64(k)/fraction
	}
	return normalDensity(x) / fraction
}

// exp takes out a power of two, and sums the Taylor series of the rest.
func exp(x float64) float64 {
	const terms = 20
	twos := math.Round(x / math.Ln2)
	rest, sum := x-float64(twos*math.Ln2), 1.0
	for k := terms; k > 0; k-- {
		sum = 1 + sum*rest/float64(k)
	}
	return math.Ldexp(sum, int(twos))
}
