package traffic

import (
	"bytes"
	"log"
	"math"
	"math/bits"
	"slices"

	"github.com/rmfpga/rmfpga/internal/kernel"
)

// A VectorSource is a [Source] of values whose noise is drawn with AVX-512 or AVX2. Its frames have
// exactly the Source's distribution, but come from another generator. Each depends only on the
// Source's key and its own number, and not on the instruction set. It is safe for concurrent use.
type VectorSource struct {
	*Source
	draw    kernel.Draw
	columns []aliasColumn
	table   []byte
}

// An aliasColumn is one of the equally likely columns of an alias table. It gives its own value to a
// 64-bit random number below the threshold, and its alias to any other.
type aliasColumn struct {
	threshold  uint64
	own, alias int8
}

// Vectorised returns the VectorSource that runs on the named kernels. A channel that only flips bits
// is already quick, and keeps the Source's frames.
func (s *Source) Vectorised(kernels string) (*VectorSource, error) {
	set, err := kernel.Lookup(kernels)
	if err != nil {
		return nil, err
	}
	v := &VectorSource{Source: s, draw: set.Draw}
	if s.noise == nil {
		return v, nil
	}
	v.columns = aliasColumns(s.noise.lowest, s.noise.thresholds, max(kernel.PieceColumns, 1<<s.valueBits))
	// The kernel's 16 random bits are the top bits of the number, followed by the column.
	thresholds, aliases := make([]uint16, len(v.columns)), make([]int8, len(v.columns))
	for c, column := range v.columns {
		thresholds[c], aliases[c] = uint16(column.threshold>>48)&^uint16(len(v.columns)-1)|uint16(c), column.alias
	}
	v.table = kernel.DrawTable(uint64(s.key), thresholds, aliases)

	plain := *v
	portable, _ := kernel.Lookup(kernel.Portable)
	if plain.draw = portable.Draw; !slices.Equal(v.sample(), plain.sample()) {
		log.Printf("warning: the channel's %s kernel gives wrong results on this CPU, so the slower portable kernel takes its place", set.Name)
		return &plain, nil
	}
	return v, nil
}

func (v *VectorSource) sample() []int8 {
	const frames = 8
	values := make([]int8, frames*v.n)
	v.FillValues(make([]uint64, frames*v.limbs), values, 0, 1)
	return values
}

// aliasColumns builds an alias table by Vose's method. It works in whole multiples of 2^-64, so each
// value keeps exactly the probability that the cumulative thresholds give it.
func aliasColumns(lowest int, thresholds []uint64, count int) []aliasColumn {
	columnBits := bits.TrailingZeros(uint(count))
	full, weights, below := uint64(1)<<(64-columnBits), make([]uint64, count), uint64(0)
	for i, threshold := range thresholds {
		weights[count/2+lowest+i], below = threshold-below, threshold
	}
	// The last value takes the rest. If that is all 2^64, one less gives the same table.
	weights[count/2+lowest+len(thresholds)] = math.MaxUint64 - (max(below, 1) - 1)

	columns := make([]aliasColumn, count)
	var light, heavy []int
	for c, weight := range weights {
		columns[c].own, columns[c].alias = int8(c-count/2), int8(c-count/2)
		if weight < full {
			light = append(light, c)
		} else {
			heavy = append(heavy, c)
		}
	}
	for ; len(light) > 0 && len(heavy) > 0; light = light[1:] {
		c, donor := light[0], heavy[0]
		columns[c].threshold, columns[c].alias = weights[c]<<columnBits, columns[donor].own
		if weights[donor] -= full - weights[c]; weights[donor] < full {
			light, heavy = append(light, donor), heavy[1:]
		}
	}
	return columns
}

// FillValues writes the frames numbered first, first+stride and so on, end to end, until sent is full.
func (v *VectorSource) FillValues(sent []uint64, values []int8, first, stride uint64) {
	if v.noise == nil {
		v.Source.FillValues(sent, values, first, stride)
		return
	}
	v.fillSent(sent, first, stride)
	count, pieces := len(sent)/v.limbs, len(v.columns)/kernel.PieceColumns
	// The kernel writes at least 64 values for a frame, so the last frames of a short code go through a buffer.
	direct := max(0, count-63/v.n)
	if direct > 0 {
		v.draw(values, sent, v.table, first, stride, direct, v.limbs, v.n, pieces)
	}
	if direct < count {
		buffer := make([]int8, 128)
		v.draw(buffer, sent[direct:], v.table, first+uint64(direct)*stride, stride, count-direct, v.limbs, v.n, pieces)
		copy(values[direct*v.n:], buffer)
	}
	for at := 0; ; {
		skipped := bytes.IndexByte(asBytes(values[at:]), kernel.Undecided&0xff)
		if skipped < 0 {
			return
		}
		at += skipped
		frame, z := at/v.n, at%v.n
		values[at] = v.settle(first+uint64(frame)*stride, z) * (1 - 2*int8(sent[frame*v.limbs+z/64]>>(z%64)&1))
	}
}

// settle draws the rest of a random number whose top bits equal those of its column's threshold.
func (v *VectorSource) settle(frame uint64, z int) int8 {
	const counterOffset = 1 << 32 // The kernel's counters are below this.
	column := v.columns[int(kernel.RandomBits(uint64(v.key), frame, z))%len(v.columns)]
	rest, _ := kernel.Philox(uint64(v.key), frame, counterOffset+uint64(z))
	if rest < column.threshold<<(16-bits.TrailingZeros(uint(len(v.columns)))) {
		return column.own
	}
	return column.alias
}
