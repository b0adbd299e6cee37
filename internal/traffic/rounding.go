package traffic

import (
	"fmt"
	"math"
)

// tolerance is how far the rounding of a channel's probabilities may move an error rate.
const tolerance = 0.1

// A Rounding returns what a device really makes when it is asked for a channel. Both are in either
// of the forms that Table returns.
type Rounding func(p float64, values []float64, valueBits int) (madeP float64, madeValues []float64, err error)

// CheckMade refuses a device whose rounding could move the frame error rate by about 10%.
//
// A clean channel's frame errors are nearly all codewords at the minimum distance d from the one sent.
// Such a word fits at least as well as the right one when d values add up to 0 or less, so the chance
// of that must be about the same under both channels.
func (t Transmission) CheckMade(round Rounding) error {
	refuse := func(reason string) error { return fmt.Errorf("the device cannot make %v: %s", t, reason) }
	exactP, exactValues := t.Table()
	p, values, err := round(exactP, exactValues, t.design.ValueBits())
	if err != nil {
		return refuse(err.Error())
	}
	distance := t.code.Distance()
	if t.design.K() < t.code.K() {
		distance *= 2 // Checks raise the distance, though not this far, and a longer sum is the stricter test.
	}
	exact, made := logPairError(exactP, exactValues, distance), logPairError(p, values, distance)
	ratio := math.Exp(made - exact)
	switch {
	case math.Abs(ratio-1) <= tolerance, t.channel == BSC(0) && made == exact:
		return nil
	case ratio > 1e-3 && ratio < 1e3:
		return refuse(fmt.Sprintf("its probabilities come in steps, which would give about %.3g times the true error rate", ratio))
	}
	return refuse("its probabilities come in steps, which are too coarse for errors as rare as this channel's")
}

// logPairError returns the logarithm of the chance that count values add up to 0 or less. The count is
// a power of two. Without a table of values, each is -1 with probability p and otherwise +1.
func logPairError(p float64, values []float64, count int) float64 {
	if values == nil {
		values = []float64{0, p, 0, 1 - p}
	}
	// The chance can be too small for a float64. Weighting the value x by exp(-tilt x) moves the mean
	// to 0, where the sums that matter become the likely ones, and the weights divide out at the end.
	lowest := -len(values) / 2
	tilt := centringTilt(values, lowest)
	sums, total := tilted(values, lowest, tilt)
	for summed := 1; summed < count; summed *= 2 {
		sums, lowest = doubled(sums, lowest)
	}
	chance := 0.0
	for i, probability := range sums {
		if sum := lowest + i; sum <= 0 {
			chance += probability * math.Exp(tilt*float64(sum))
		}
	}
	return math.Log(chance) + float64(count)*math.Log(total)
}

// tilted returns the probabilities weighted by exp(-tilt x) and scaled to add up to 1, and their
// total before that scaling. Entry 0 is for x = lowest.
func tilted(probabilities []float64, lowest int, tilt float64) (weighted []float64, total float64) {
	weighted = make([]float64, len(probabilities))
	for i, probability := range probabilities {
		weighted[i] = math.Exp(math.Log(probability) - tilt*float64(lowest+i))
		total += weighted[i]
	}
	for i := range weighted {
		weighted[i] /= total
	}
	return weighted, total
}

// centringTilt finds, by bisection, the tilt that brings the mean nearest to 0.
func centringTilt(probabilities []float64, lowest int) float64 {
	const largestExponent = 600 // of a weight, which must fit a float64
	low, high := 0.0, largestExponent/float64(-lowest)
	for range 30 {
		middle, mean := (low+high)/2, 0.0
		weighted, _ := tilted(probabilities, lowest, middle)
		for i, probability := range weighted {
			mean += probability * float64(lowest+i)
		}
		if mean > 0 {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// doubled returns the distribution of the sum of two draws. To stay quick on long codes, it drops
// the least likely sums at both ends.
func doubled(probabilities []float64, lowest int) (sums []float64, lowestSum int) {
	const negligible = 1e-15
	sums, lowestSum = make([]float64, 2*len(probabilities)-1), 2*lowest
	for i, first := range probabilities {
		for j, second := range probabilities {
			sums[i+j] += first * second
		}
	}
	for sums[0] < negligible {
		sums, lowestSum = sums[1:], lowestSum+1
	}
	for sums[len(sums)-1] < negligible {
		sums = sums[:len(sums)-1]
	}
	return sums, lowestSum
}
