package batch_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmfpga/rmfpga/internal/kernel"
	"github.com/rmfpga/rmfpga/internal/kernel/kerneltest"
	"github.com/rmfpga/rmfpga/rm/internal/batch"
	"github.com/rmfpga/rmfpga/rm/internal/boolean"
)

// These tests run whole decoders on the interpreted assembly, which also proves that it stays within
// its slices. They hold it to the portable kernels, which package rm holds to the plain decoders.

func TestInterpretedHardDecoders(t *testing.T) {
	portable, random := kernel.Available()[len(kernel.Available())-1], rand.NewPCG(1, 1)
	for _, set := range kerneltest.Interpreted(t, "../../../internal/kernel") {
		for i, size := range [][2]int{{2, 1}, {4, 3}, {5, 3}, {6, 3}, {6, 2}, {7, 2}, {9, 1}} {
			c := batch.Config{M: size[0], R: size[1], Nmax: 3, Recursive: i == 2, Smallest: i%2 == 1, Kernels: set}
			frames := set.Lanes() + 9
			got, gotOutcomes := make([]uint64, frames*boolean.Limbs(c.M)), make([]batch.Outcome, frames)
			for i := range got {
				got[i] = random.Uint64() & random.Uint64() & random.Uint64() >> max(0, 64-1<<c.M) //nolint:staticcheck // Each draw differs.
			}
			want, wantOutcomes := slices.Clone(got), slices.Clone(gotOutcomes)
			err := batch.NewEngine(c).Decode(t.Context(), got, gotOutcomes)
			c.Kernels = portable
			err = errors.Join(err, batch.NewEngine(c).Decode(t.Context(), want, wantOutcomes))
			if err != nil || !slices.Equal(got, want) || !slices.Equal(gotOutcomes, wantOutcomes) {
				t.Errorf("%s differs on RM(%d,%d) (%v)", set.Name, c.M, c.R, err)
			}
		}
	}
}

// powers lists the powers of a root of x^m + x^tap + 1, which must be primitive.
func powers(m, tap int) []int {
	all := []int{1}
	for len(all) < 1<<m-1 {
		next := all[len(all)-1] << 1
		all = append(all, next^next>>m*(1<<m|1<<tap|1))
	}
	return all
}

func TestInterpretedSoftDecoders(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for _, set := range kerneltest.Interpreted(t, "../../../internal/kernel") {
		for _, c := range []batch.SoftConfig{
			{M: 2, R: 1, Lanes: 1, Top: 3, Shift: 0, Powers: powers(2, 1)},
			{M: 3, R: 2, Lanes: 32, Top: 127, Shift: 3, Powers: powers(3, 1)},
			{M: 5, R: 3, Lanes: 3, Top: 7, Shift: 1, Powers: powers(5, 2)},
			{M: 6, R: 3, Lanes: 2, Top: 15, Shift: 1, Powers: powers(6, 1)},
			{M: 7, R: 3, Lanes: 8, Top: 15, Shift: 2, Powers: powers(7, 1)},
			{M: 7, R: 6, Lanes: 2, Top: 31, Shift: 1, Powers: powers(7, 1)},
			{M: 9, R: 2, Lanes: 4, Top: 127, Shift: 2, Powers: powers(9, 4)},
			{M: 10, R: 1, Lanes: 1, Top: 31, Shift: 0, Powers: powers(10, 3)},
		} {
			c.Nmax, c.Accept, c.Agree, c.Stride = 5, 6, 2, 4
			frames := 2*set.Soft.Width + 3
			values := make([]int8, frames<<c.M)
			for i := range values {
				// The frames go from clean to hopeless, and every other one is inverted.
				frame := i >> c.M
				y := float64(1-frame%2*2) + 2*float64(frame)/float64(frames)*random.NormFloat64()
				values[i] = int8(min(max(int(y*float64(c.Top)), ^c.Top), c.Top))
			}
			got, gotOutcomes := make([]uint64, frames*boolean.Limbs(c.M)), make([]batch.Outcome, frames)
			want, wantOutcomes := slices.Clone(got), slices.Clone(gotOutcomes)
			err := errors.Join(batch.NewSoftEngine(c, set.Soft).Decode(t.Context(), values, got, gotOutcomes),
				batch.NewSoftEngine(c, &kernel.PortableSoft).Decode(t.Context(), values, want, wantOutcomes))
			if err != nil || !slices.Equal(got, want) || !slices.Equal(gotOutcomes, wantOutcomes) {
				t.Errorf("%s differs on RM(%d,%d) (%v)", set.Name, c.M, c.R, err)
			}
		}
	}
}
