package batch_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/rmfpga/rmfpga/internal/kernel"
	"github.com/rmfpga/rmfpga/rm/internal/batch"
	"github.com/rmfpga/rmfpga/rm/internal/boolean"
)

// BenchmarkPass runs exactly one pass on full lanes, with each set of kernels side by side.
func BenchmarkPass(b *testing.B) {
	for _, code := range [][2]int{{6, 3}, {7, 3}, {7, 2}, {8, 3}} {
		for _, kernels := range kernel.Available() {
			m, r := code[0], code[1]
			b.Run(fmt.Sprintf("m%d-r%d/%s", m, r, kernels.Name), func(b *testing.B) {
				engine := batch.NewEngine(batch.Config{M: m, R: r, Nmax: 1, Smallest: true, Kernels: kernels})
				outcomes := make([]batch.Outcome, kernels.Lanes())
				words := make([]uint64, len(outcomes)*boolean.Limbs(m))
				random := rand.NewPCG(1, 2)
				b.SetBytes(int64(len(outcomes) << m / 8))
				for b.Loop() {
					for i := range words {
						words[i] = random.Uint64()
					}
					if err := engine.Decode(b.Context(), words, outcomes); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(b.N*len(outcomes))/b.Elapsed().Seconds(), "passes/s")
			})
		}
	}
}
