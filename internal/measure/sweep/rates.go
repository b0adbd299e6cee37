package sweep

import (
	"math"
	"strconv"

	"gonum.org/v1/gonum/mathext"
)

// A 95% interval leaves this much on each side, which for a normal variable is z deviations out.
const (
	tail = 0.025
	z    = 1.959963984540054
)

// Rates follow from the counts. Low and High bound 95% confidence intervals.
type Rates struct {
	FER            *float64 `json:"fer"`
	FERLow         *float64 `json:"fer_low"`
	FERHigh        *float64 `json:"fer_high"`
	BER            *float64 `json:"ber"`
	BERLow         *float64 `json:"ber_low"`
	BERHigh        *float64 `json:"ber_high"`
	MeanIterations *float64 `json:"mean_iterations"`
	MeanFODs       *float64 `json:"mean_fods"`
	// MLErrors counts the frames that maximum likelihood would also get wrong, given the decoder's own
	// quantised input. Their share of the frames, MLBound, is a lower bound on its frame error rate.
	MLErrors *uint64  `json:"ml_errors,omitzero"`
	MLBound  *float64 `json:"ml_bound,omitzero"`
	// The rest are for a decoder that says which results it trusts. A lost frame is wrong or not
	// trusted, and an undetected one is wrong and trusted.
	Lost           *uint64  `json:"lost,omitzero"`
	LostRate       *float64 `json:"lost_rate,omitzero"`
	LostLow        *float64 `json:"lost_low,omitzero"`
	LostHigh       *float64 `json:"lost_high,omitzero"`
	UndetectedRate *float64 `json:"undetected_rate,omitzero"`
	UndetectedLow  *float64 `json:"undetected_low,omitzero"`
	UndetectedHigh *float64 `json:"undetected_high,omitzero"`
}

// share returns the rate of some events and its interval, or nothing without frames.
func share(events, frames uint64) (rate, low, high *float64) {
	if frames == 0 {
		return nil, nil, nil
	}
	from, to := interval(float64(events), float64(frames))
	return new(float64(events) / float64(frames)), rounded(from), rounded(to)
}

// rates returns nothing without frames. The sample holds the bit errors of some or all of the failed frames.
func (c Counts) rates(n int, sample Bursts) Rates {
	if c.Frames == 0 {
		return Rates{}
	}
	frames, bitErrors := float64(c.Frames), float64(c.BitErrors)
	fer, ferLow, ferHigh := share(c.FrameErrors, c.Frames)
	berLow, berHigh := c.bitInterval(n, sample)
	return Rates{
		FER: fer, FERLow: ferLow, FERHigh: ferHigh,
		BER:    new(bitErrors / frames / float64(n)),
		BERLow: rounded(berLow), BERHigh: rounded(berHigh),
		MeanIterations: meanWork(c.Iterations, frames), MeanFODs: meanWork(c.FODs, frames),
	}
}

// meanWork is nil for a count that has saturated, whose mean is unknown.
func meanWork(count uint64, frames float64) *float64 {
	if count >= mostWork {
		return nil
	}
	return new(float64(count) / frames)
}

// rounded drops the digits in which CPUs' logarithms differ.
func rounded(x float64) *float64 { return new(significant(x, 6)) }

func significant(x float64, digits int) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	return x
}

// interval is the 95% Clopper-Pearson interval.
func interval(events, trials float64) (low, high float64) {
	switch {
	case events > trials/2:
		low, high = interval(trials-events, trials)
		return 1 - high, 1 - low
	case events == 0:
		return 0, -math.Expm1(math.Log(tail) / trials)
	}
	return lowerEnd(events, trials), upperEnd(events, trials)
}

// For counts at which the beta function loses accuracy, the ends take their limiting forms, which
// there agree with it to four digits.
func isNormal(events float64) bool          { return events > 1e4 }
func isPoisson(events, trials float64) bool { return trials > 1e5*(events+1) }

func lowerEnd(events, trials float64) float64 {
	switch {
	case isNormal(events):
		return wilson(events-0.5, trials, -1)
	case isPoisson(events, trials):
		return mathext.GammaIncRegInv(events, tail) / trials
	}
	return mathext.InvRegIncBeta(events, trials-events+1, tail)
}

func upperEnd(events, trials float64) float64 {
	switch {
	case isNormal(events):
		return wilson(events+0.5, trials, +1)
	case isPoisson(events, trials):
		return mathext.GammaIncRegInv(events+1, 1-tail) / trials
	}
	return mathext.InvRegIncBeta(events+1, trials-events, 1-tail)
}

func wilson(events, trials, side float64) float64 {
	spread := z * math.Sqrt(events*(1-events/trials)+z*z/4)
	return (events + z*z/2 + side*spread) / (trials + z*z)
}
