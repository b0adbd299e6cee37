package sweep

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// Bursts sums up the wrong bits of some failed frames. Bit errors are not independent: they come in
// bursts, one to a failed frame. Squares is zero where it was not counted.
type Bursts struct {
	Count   uint64 `json:"frame_errors"`
	Sum     uint64 `json:"bit_errors"`
	Squares uint64 `json:"bit_error_squares"`
}

func (b *Bursts) add(more Bursts) {
	b.Count, b.Sum, b.Squares = b.Count+more.Count, b.Sum+more.Sum, b.Squares+more.Squares
}

// possible reports whether bursts of 1 to n bits could give the sums.
func (b Bursts) possible(n int) bool {
	count, sum, squares := float64(b.Count), float64(b.Sum), float64(b.Squares)
	return sum >= count && sum <= float64(n)*count && squares <= float64(n)*sum && (squares == 0 || squares*count >= 0.999999*sum*sum)
}

// Often nearly all bursts have one size, and a rare one is much larger. A sample may have missed the
// rare one, so each end of an interval assumes one extra burst that is this share of the mean away from it.
const unseenBelow, unseenAbove = 0.25, 1.0

// spread estimates the variance of a burst's size over its squared mean, with its degrees of freedom.
// With no sample, it assumes the widest spread that any of the decoders shows.
func (b Bursts) spread(unseen float64) (variance, freedom float64) {
	const widest = 0.25
	if b.Squares == 0 {
		return widest, 1
	}
	count, mean := float64(b.Count), float64(b.Sum)/float64(b.Count)
	return (max(0, float64(b.Squares)/mean/mean-count) + unseen*unseen) / count, count
}

// bitInterval is the 95% interval of the bit error rate, which is the frame error rate times the mean
// burst. The two are independent, so on a logarithmic scale their distances to each end add in
// squares (the method of variance estimates recovery, MOVER, of Zou and Donner).
func (c Counts) bitInterval(n int, sample Bursts) (low, high float64) {
	failed, frames := float64(c.FrameErrors), float64(c.Frames)
	ferLow, ferHigh := interval(failed, frames)
	if failed == 0 {
		return 0, ferHigh // A failed frame could have every bit wrong.
	}
	if c.FrameErrors > c.Frames/2 && c.Frames >= manyFrames {
		// Here the bursts' sizes smooth the steps between counts, for which Clopper-Pearson allows.
		// Half a frame takes that allowance out, and gives Jeffreys's interval.
		ferLow = 1 - upperEnd(frames-failed-0.5, frames)
	}
	factor := func(ferEnd, unseen float64) float64 {
		variance, freedom := sample.spread(unseen)
		burst := z * math.Sqrt(variance/failed)
		both := math.Hypot(math.Log(ferEnd*frames/failed), burst)
		// Satterthwaite: the variance is uncertain only as far as it comes from the bursts.
		return math.Exp(both * student(freedom*math.Pow(both/burst, 4)) / z)
	}
	rate := float64(c.BitErrors) / frames / float64(n)
	// Bursts that already fill much of the word leave less room above them.
	room := (float64(n)*failed/float64(c.BitErrors) - 1) / 2
	return rate / factor(ferLow, unseenBelow), min(rate*factor(ferHigh, min(unseenAbove, max(room, unseenBelow))), ferHigh)
}

// manyFrames is enough for the mean of their bursts to be about normal.
const manyFrames = 10

// student returns what z becomes when the variance is estimated with so many degrees of freedom.
func student(freedom float64) float64 {
	if freedom > 1000 {
		return z + (z*z*z+z)/4/freedom
	}
	return distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(1 - tail)
}
