package host_test

import (
	"math"
	"testing"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/rm"
)

// With the tie rule "smallest", a frame fails or not by its error pattern alone, so decoding every
// pattern of RM(4,2) gives the exact error rates that the RTL's counters must agree with.
func TestSelfTestCountersFollowTheExactCurve(t *testing.T) {
	device := openModel(t, small)
	n := device.Code().N()
	patterns := make([]rm.Word, 1<<n)
	for i := range patterns {
		patterns[i] = rm.Word{uint64(i)}
	}
	results := must(goldenFor(device).DecodeBatch(patterns))

	for i, p := range []float64{0.002, 0.01, 0.04, 0.15} {
		c := must(device.SelfTest(t.Context(), host.SelfTest{Seed: uint64(i), P: p, Frames: 400_000}))
		for name, counter := range map[string]struct {
			got uint64
			of  func(rm.Result) int
		}{
			"frame errors": {c.FrameErrors, func(r rm.Result) int { return min(r.Word.Weight(), 1) }},
			"bit errors":   {c.BitErrors, func(r rm.Result) int { return r.Word.Weight() }},
			"iterations":   {c.Iterations, func(r rm.Result) int { return r.Iterations }},
		} {
			var mean, meanSquare float64
			for j, pattern := range patterns {
				weight, value := float64(pattern.Weight()), float64(counter.of(results[j]))
				chance := math.Pow(c.P, weight) * math.Pow(1-c.P, float64(n)-weight)
				mean += chance * value
				meanSquare += chance * value * value
			}
			frames := float64(c.Frames)
			if sigma := math.Sqrt(frames * (meanSquare - mean*mean)); math.Abs(float64(counter.got)-frames*mean) > 4*sigma {
				t.Errorf("p = %g: %d %s, want %.0f with a deviation of %.0f", p, counter.got, name, frames*mean, sigma)
			}
		}
	}
}
