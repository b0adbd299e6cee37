package rm

import (
	"fmt"
	"math"
	"slices"
)

// A Scale is a rule that picks a frame's gain from its own values. Q stands for the design's LLRBits.
type Scale string

const (
	// ScaleMean brings the mean magnitude to 2^(Q-2). On a fading channel it rounds the weak values
	// to 0, and one huge value, such as a known bit, wipes out the others.
	ScaleMean Scale = "mean"
	// ScaleQuantile brings the weakest (n-k)/n of the magnitudes, but at most half, to 2^(Q-2) or
	// less, and rounds none to 0. It suits any channel.
	ScaleQuantile Scale = "quantile"
)

// QuantiserOptions say how a receiver's numbers become [Values]. The zero value does what the
// decode command does by default.
type QuantiserOptions struct {
	// Scale is the rule for a frame that is not whole numbers within Q bits. If it is empty, the
	// rule is ScaleMean for the soft decoder and ScaleQuantile for any other.
	Scale Scale
	// Gain, unless it is zero, multiplies every frame in place of the rule. A gain of 1 only rounds
	// and saturates, as an exported wrapper does.
	Gain float64
	// PositiveIsOne says that a positive number means the bit 1.
	PositiveIsOne bool
}

// A Quantiser turns a receiver's numbers, such as log-likelihood ratios, into a decoder's [Values].
// It is cheap to make, and is not safe for concurrent use.
type Quantiser struct {
	options QuantiserOptions
	code    Code
	target  float64  // 2^(Q-2)
	sizes   []uint64 // scratch space for the quantile
	// rounded gives the quantile rule's magnitude for each whole number of halves.
	rounded [512]int8
}

// NewQuantiser returns the quantiser for a design that takes soft values.
func NewQuantiser(design Design, options QuantiserOptions) (*Quantiser, error) {
	if err := design.Check(); err != nil {
		return nil, err
	}
	switch {
	case design.ValueBits() == 1:
		return nil, fmt.Errorf("the design %s takes bits, so it has no values to scale", design.Name)
	case !(options.Gain >= 0) || math.IsInf(options.Gain, 0):
		return nil, fmt.Errorf("the gain is %g, but must be a finite number above 0", options.Gain)
	case options.Scale == "" && design.Name == Soft:
		options.Scale = ScaleMean
	case options.Scale == "":
		options.Scale = ScaleQuantile
	case options.Scale != ScaleMean && options.Scale != ScaleQuantile:
		return nil, fmt.Errorf("there is no scale %q: use %s or %s", options.Scale, ScaleMean, ScaleQuantile)
	}
	target := 1 << (design.ValueBits() - 2)
	q := &Quantiser{options: options, code: design.Code(), target: float64(target), sizes: make([]uint64, design.Code().N())}
	for halves := range 4*target + 1 {
		q.rounded[halves] = int8(min(max((halves+1)/2, 1), 2*target-1))
	}
	return q, nil
}

// Options returns the options, with the default rule filled in.
func (q *Quantiser) Options() QuantiserOptions { return q.options }

// Quantise overwrites values with one frame of numbers. Both must have the code's length.
//
// Without a Gain, whole numbers that all fit in Q bits are taken as they are, and any other frame is
// scaled by the rule. Zero stays 0, an infinity becomes the largest value, and NaN is an error.
// Quantise returns the gain that the rule picked, or 0 if it picked none.
func (q *Quantiser) Quantise(values Values, numbers []float64) (picked float64, err error) {
	if n := q.code.N(); len(numbers) != n || len(values) != n {
		return 0, fmt.Errorf("found %d numbers and room for %d values, but %v needs %d", len(numbers), len(values), q.code, n)
	}
	sizes, ok := usableSizes(q.sizes, numbers)
	if !ok {
		return 0, fmt.Errorf("value %d is NaN, which is not a number: write 0 for a bit of which nothing is known",
			slices.IndexFunc(numbers, math.IsNaN)+1)
	}
	switch gain := q.options.Gain; {
	case (gain == 0 || gain == 1) && q.copyWhole(values, numbers):
	case gain != 0:
		q.multiply(values, numbers, gain)
	case q.options.Scale == ScaleMean:
		picked = q.meanGain(numbers)
		q.multiply(values, numbers, max(picked, math.SmallestNonzeroFloat64))
	default:
		picked = q.scaleByQuantile(values, numbers, sizes)
	}
	if q.options.PositiveIsOne {
		top := int(2*q.target) - 1
		for z, value := range values {
			values[z] = int8(min(-int(value), top))
		}
	}
	return picked, nil
}

// copyWhole copies the numbers and reports true if all are whole and fit in Q bits.
func (q *Quantiser) copyWhole(values Values, numbers []float64) bool {
	for z, x := range numbers {
		if x < -2*q.target || x >= 2*q.target || float64(int8(x)) != x {
			return false
		}
		values[z] = int8(x)
	}
	return true
}

// meanGain leaves infinities out of the mean. It returns 0 if nothing else has a magnitude.
func (q *Quantiser) meanGain(numbers []float64) float64 {
	n := float64(len(numbers))
	mean, finite, share := 0.0, 0, 1/n
	for _, x := range numbers {
		if size := math.Abs(x); size <= math.MaxFloat64 {
			mean += float64(size * share) // The conversion forbids a fused multiply-add.
			finite++
		}
	}
	if mean == 0 {
		return 0
	}
	return min(q.target/mean*float64(finite)/n, math.MaxFloat64)
}

// The loops below work on the bits of floats, which sort as the magnitudes do. Signs and sizes are
// random, so a branch on either would be mispredicted half the time.
const (
	floatSign     = 1 << 63
	floatInfinity = 0x7ff << 52
)

// usableSizes lists the bits of the magnitudes that are finite and not 0. It fails on NaN.
func usableSizes(room []uint64, numbers []float64) (sizes []uint64, ok bool) {
	count := 0
	for _, x := range numbers {
		if size := math.Float64bits(x) &^ floatSign; size-1 < floatInfinity-1 {
			room[count] = size
			count++
		} else if size > floatInfinity {
			return nil, false
		}
	}
	return room[:count], true
}

func (q *Quantiser) multiply(values Values, numbers []float64, gain float64) {
	limit := math.Float64bits(2*q.target - 1)
	for z, x := range numbers {
		size := math.Float64frombits(min(math.Float64bits(x*gain)&^floatSign, limit))
		values[z] = int8((int(size+size)+1)>>1) * signOf(x)
	}
}

func (q *Quantiser) scaleByQuantile(values Values, numbers []float64, sizes []uint64) (gain float64) {
	quantile, n := 1.0, len(numbers)
	if len(sizes) > 0 {
		quantile = math.Float64frombits(nthSmallest(sizes, len(sizes)*min(n-q.code.K(), n/2)/n))
		gain = min(q.target/quantile, math.MaxFloat64)
	}
	values = values[:n]
	rounded, halves := &q.rounded, 2*q.target
	for z, x := range numbers {
		ratio := min(math.Abs(x/quantile), 2)
		if values[z] = rounded[int(ratio*halves)&511] * signOf(x); x == 0 {
			values[z] = 0
		}
	}
	return gain
}

func signOf(x float64) int8 { return int8(int64(math.Float64bits(x))>>63) | 1 }

// nthSmallest returns what sorting the bits of magnitudes would put at the index, and overwrites them.
// It counts them into narrow buckets, and sorts only the bucket that holds the answer. That is
// several times as fast as a sort or a quickselect.
func nthSmallest(sizes []uint64, index int) uint64 {
	const buckets, shift = 128, 49 // A bucket is an eighth of an octave.
	sum := uint64(0)
	for _, size := range sizes {
		sum += size >> shift
	}
	// The buckets lie around the geometric mean, and the outer two take all that is beyond.
	lowest := sum/uint64(len(sizes)) - buckets/2
	bucketOf := func(size uint64) uint64 {
		bucket := size>>shift - lowest
		if bucket >= buckets {
			return (bucket>>63 ^ 1) * (buckets - 1)
		}
		return bucket
	}
	var counts [buckets]uint16
	for _, size := range sizes {
		counts[bucketOf(size)]++
	}
	wanted := uint64(0)
	for ; index >= int(counts[wanted]); wanted++ {
		index -= int(counts[wanted])
	}
	count := 0
	for _, size := range sizes {
		sizes[count] = size
		count += int((bucketOf(size) ^ wanted - 1) >> 63)
	}
	slices.Sort(sizes[:count])
	return sizes[index]
}
