package wire

import (
	"fmt"

	"github.com/rmfpga/rmfpga/rm"
)

// lagsByM gives the recurrence x[i] = x[i-a] ^ x[i-b] ^ x[i-c] ^ x[i-d] for each m. The first lag
// is a Mersenne exponent and the polynomial is irreducible, so the period is 2^a - 1. No lag is
// shorter than a step, so the device makes each new bit in one LUT.
var lagsByM = [...][4]int{
	2: {521, 487, 396, 266},
	3: {521, 487, 396, 266},
	4: {607, 514, 475, 435},
	5: {1279, 1182, 1060, 916},
	6: {2281, 2108, 1870, 1760},
	7: {4423, 4262, 3697, 3516},
	8: {9689, 9133, 7885, 7104},
}

// A shiftRegister holds the latest bits of the sequence, the oldest at bit 0.
type shiftRegister struct {
	lags  [4]int
	width int      // new bits in a step
	bits  []uint64 // lags[0] bits, then room for a step
}

// newShiftRegister returns a register of zeros whose step makes planes times n bits.
func newShiftRegister(code rm.Code, planes int) (*shiftRegister, error) {
	if code.M() >= len(lagsByM) {
		return nil, fmt.Errorf("%v has no self-test: a device has m up to %d", code, len(lagsByM)-1)
	}
	r := &shiftRegister{lags: lagsByM[code.M()], width: planes * code.N()}
	r.bits = make([]uint64, (r.lags[0]+r.width)/64+4)
	return r, nil
}

// message returns the first k bits of the last plane, of n bits, of the latest step.
func (r *shiftRegister) message(n, k int) rm.Word {
	message := rm.NewWord(k)
	for i := range message {
		message[i] = r.fresh(r.width-n+64*i, k-64*i)
	}
	return message
}

// at returns up to 64 of the count bits that start at position.
func (r *shiftRegister) at(position, count int) uint64 {
	limb, shift := position>>6, uint(position&63)
	bits := r.bits[limb]>>shift | r.bits[limb+1]<<1<<(63-shift)
	if count < 64 {
		bits &= 1<<uint(count) - 1
	}
	return bits
}

// fresh is at, counting from the first bit of the latest step.
func (r *shiftRegister) fresh(position, count int) uint64 {
	return r.at(r.lags[0]-r.width+position, count)
}

// step makes width new bits, XORs inject into the first of them, and drops as many old ones.
func (r *shiftRegister) step(inject []uint64) {
	degree := r.lags[0]
	for i := 0; i < r.width; i += 64 {
		var bits uint64
		for _, lag := range r.lags {
			bits ^= r.at(degree-lag+i, r.width-i)
		}
		if i/64 < len(inject) {
			bits ^= inject[i/64]
		}
		limb, shift := (degree+i)>>6, uint(degree&63)
		r.bits[limb] |= bits << shift
		r.bits[limb+1] |= bits >> (64 - shift)
	}
	kept := (degree + 63) / 64
	for i := range kept {
		r.bits[i] = r.at(r.width+64*i, 64)
	}
	clear(r.bits[kept:])
}
