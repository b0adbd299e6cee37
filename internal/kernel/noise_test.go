package kernel_test

import (
	"math/rand/v2"
	"testing"

	"github.com/rmfpga/rmfpga/internal/kernel"
	"github.com/rmfpga/rmfpga/internal/kernel/kerneltest"
)

// The answers are those that Random123, the generator's own library, publishes for seven rounds.
func TestPhiloxGivesThePublishedAnswers(t *testing.T) {
	const ones = ^uint64(0)
	for _, c := range [][5]uint64{
		{0, 0, 0, 0x0d893f64_5f6fb709, 0x4f730a48_4f121f81},
		{ones, ones, ones, 0x45165e59_5207ddc2, 0x8c52f662_4d8ee751},
		{0x299f31d0_a4093822, 0x85a308d3_243f6a88, 0x03707344_13198a2e, 0x190a87f0_4dfccaba, 0xb6b5242a_c47362ba},
	} {
		if low, high := kernel.Philox(c[0], c[1], c[2]); low != c[3] || high != c[4] {
			t.Errorf("got %x %x for %x", low, high, c)
		}
	}
}

func TestEveryDrawKernelFollowsItsDefinition(t *testing.T) {
	random, undecided := rand.New(rand.NewPCG(1, 1)), 0
	for _, size := range [][2]int{{4, 16}, {32, 32}, {64, 32}, {128, 64}, {1024, 256}} {
		const frames = 20
		n, columns, limbs := size[0], size[1], (size[0]+63)/64
		key, first, stride := random.Uint64(), uint64(1<<32-7), random.Uint64()>>(n/2)
		thresholds, aliases, sent := make([]uint16, columns), make([]int8, columns), make([]uint64, frames*limbs)
		for c := range columns {
			thresholds[c], aliases[c] = uint16(random.IntN(1<<16)/columns*columns+c), int8(random.IntN(255)-127)
		}
		for i := range sent {
			sent[i] = random.Uint64()
		}
		want := make([]int8, frames*n)
		for i := range want {
			frame, z := i/n, i%n
			bits := kernel.RandomBits(key, first+uint64(frame)*stride, z)
			switch c := int(bits) % columns; {
			case bits < thresholds[c]:
				want[i] = int8(c - columns/2)
			case bits > thresholds[c]:
				want[i] = aliases[c]
			default:
				want[i] = kernel.Undecided
				undecided++
			}
			want[i] *= 1 - 2*int8(sent[frame*limbs+z/64]>>(z%64)&1)
		}
		for _, set := range append(kernel.Available(), kerneltest.Interpreted(t, ".")...) {
			got := make([]int8, (frames-1)*n+64*limbs)
			set.Draw(got, sent, kernel.DrawTable(key, thresholds, aliases), first, stride, frames, limbs, n, columns/kernel.PieceColumns)
			for i := range want {
				if got[i] != want[i] {
					t.Fatalf("%s, %d values, %d columns: value %d is %d, not %d", set.Name, n, columns, i, got[i], want[i])
				}
			}
		}
	}
	if undecided == 0 {
		t.Error("no value was undecided")
	}
}
