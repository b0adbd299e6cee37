package sweep

import (
	"fmt"
	"math"
	"slices"

	"github.com/rmfpga/rmfpga/internal/measure/plot"
	"github.com/rmfpga/rmfpga/internal/traffic"
)

// Figure returns the curves, with the paper's points and baselines to judge them by.
func (r *Report) Figure() plot.Figure {
	frameErrors := plot.Series{Label: "Frame error rate, 95% interval", Points: r.FERPoints()}
	bitErrors := plot.Series{Label: "Bit error rate, 95% interval", Style: plot.Dashed, Colour: 2, Points: r.RatePoints(BitErrorRate)}
	bitErrors.Points = slices.DeleteFunc(bitErrors.Points, isZero)
	mlBound := plot.Series{Label: "Maximum likelihood, lower bound, " + r.inputName(), Style: plot.Dashed, Colour: 3, Points: r.mlPoints()}
	if r.Method == Exact {
		frameErrors.Label = "Frame error rate, exact"
	}
	series := []plot.Series{frameErrors, bitErrors, mlBound}
	if r.countsLost() {
		series = append(series,
			plot.Series{Label: "Lost frames: wrong or not trusted", Style: plot.Dashed, Colour: 1, Points: r.RatePoints(LostRate)},
			plot.Series{Label: "Undetected errors: wrong and trusted", Style: plot.Dashed, Colour: 4, Points: r.RatePoints(UndetectedRate)})
	}
	figure, low, high := newFigure(r.axis(), series)
	figure.Title = r.decoderName() + "\n" + r.source() + r.fading() + r.warning()
	switch r.axis() {
	case P:
		figure.Series = append(figure.Series, r.paperSeries(low, high), r.Baseline(low, high))
	case Weight:
		figure.Series = append(figure.Series, r.Baseline(low, high))
	case EbN0:
		uncodedBits := r.uncoded(1, low, high)
		uncodedBits.Colour = bitErrors.Colour
		figure.Series = append(figure.Series, r.uncoded(r.K, low, high), uncodedBits)
	}
	figure.Series = append(figure.Series, upperBounds(frameErrors))
	return figure
}

// warning returns the mark for a curve that must not be relied on, if this is one.
func (r *Report) warning() string {
	switch {
	case r.Verdict() != nil:
		return " (MISMATCH)"
	case r.caveats() != nil:
		return " (CHANNEL TOO COARSE AT SOME POINTS)"
	}
	return ""
}

// newFigure sets up the axes for the series, and returns the range for a baseline beside them.
func newFigure(axis Axis, series []plot.Series) (figure plot.Figure, low, high float64) {
	const decades = 20 // From this ratio on, a linear axis would crowd the low points together.
	low, high = math.Inf(1), math.Inf(-1)
	for _, s := range series {
		for _, point := range s.Points {
			low, high = min(low, point.X), max(high, point.X)
		}
	}
	switch {
	case low > high:
		low, high = 0, 0
	case low == high && axis == P:
		low, high = low/2, min(1, high*1.5)
	case low == high && axis == EbN0:
		low, high = low-1, high+1
	}
	return plot.Figure{
		XLabel: axis.label(), YLabel: "Error rate", Rates: true, Series: series,
		WholeX: axis == Weight, LogX: axis == P && low > 0 && high >= decades*low,
	}, low, high
}

func isZero(point plot.Point) bool { return point.Y == 0 }

// upperBounds explains the mark of the points that saw no error, if there are any.
func upperBounds(of plot.Series) plot.Series {
	bounds := plot.Series{Label: "No error seen: 95% upper bound", Style: plot.UpperBound, Colour: of.Colour}
	for _, point := range of.Points {
		if isZero(point) && point.High > 0 {
			bounds.Points = append(bounds.Points, point)
		}
	}
	return bounds
}

// curve returns the points at which a rate is known.
func (r *Report) curve(of func(Point) (rate, low, high *float64)) []plot.Point {
	var points []plot.Point
	for _, p := range r.Points {
		if rate, low, high := of(p); rate != nil {
			points = append(points, plot.Point{X: p.value(), Y: *rate, Low: *low, High: *high})
		}
	}
	return points
}

// The rates that can be drawn, as --rate names them.
const (
	FrameErrorRate = "fer"
	BitErrorRate   = "ber"
	LostRate       = "lost"
	UndetectedRate = "undetected"
)

// RatePoints returns one of those rates, at the points where it is known. A decoder with no trusted
// flag loses just the frames that it gets wrong.
func (r *Report) RatePoints(name string) []plot.Point {
	return r.curve(func(p Point) (rate, low, high *float64) {
		switch {
		case name == BitErrorRate:
			return p.BER, p.BERLow, p.BERHigh
		case name == UndetectedRate:
			return share(p.Undetected, p.Frames)
		case name == LostRate && r.countsLost():
			return p.LostRate, p.LostLow, p.LostHigh
		}
		return p.FER, p.FERLow, p.FERHigh
	})
}

// FERPoints returns the frame error rates that are known.
func (r *Report) FERPoints() []plot.Point { return r.RatePoints(FrameErrorRate) }

func (r *Report) mlPoints() []plot.Point {
	return slices.DeleteFunc(r.curve(func(p Point) (rate, low, high *float64) { return p.MLBound, p.MLBound, p.MLBound }), isZero)
}

// paperSeries holds the paper's points from a little below low to a little above high.
func (r *Report) paperSeries(low, high float64) plot.Series {
	series := plot.Series{Label: "Frame error rate in the paper (arXiv 2012.00581), with tie first", Style: plot.Published, Colour: 1}
	for _, point := range PaperPoints(PaperDecoder{M: r.M, R: r.R, Algorithm: r.Algorithm, Nmax: r.Nmax}) {
		if point.P >= 0.8*low && point.P <= 1.25*high {
			series.Points = append(series.Points, plot.Point{X: point.P, Y: point.FER})
		}
	}
	return series
}

// Baseline returns the frame error rate of a decoder that corrects (d-1)/2 errors and no more.
func (r *Report) Baseline(low, high float64) plot.Series {
	series := plot.Series{
		Label: fmt.Sprintf("Frame error rate of correcting up to %d errors", r.guaranteed()),
		Style: plot.Baseline, Colour: plot.Black,
	}
	if r.axis() == Weight {
		// The rate jumps from 0 to 1. A logarithmic axis has no 0, so the line starts far below the picture.
		leap := float64(r.guaranteed() + 1)
		series.Points = []plot.Point{{X: leap, Y: 1e-300}, {X: leap, Y: 1}, {X: max(leap, high), Y: 1}}
		return series
	}
	series.Points = trace(P, low, high, func(p float64) float64 { return traffic.BSC(p).For(r.design).Exceeds(r.guaranteed()) })
	return series
}

// uncoded returns the rate at which some of so many bits are wrong, if they go through the sweep's
// channel without a code.
func (r *Report) uncoded(bits int, low, high float64) plot.Series {
	series := plot.Series{Label: fmt.Sprintf("Uncoded, frames of %d bits", bits), Style: plot.Baseline, Colour: plot.Black}
	if bits == 1 {
		series.Label = "Uncoded, bit error rate"
	}
	series.Label += r.fading()
	series.Points = trace(r.axis(), low, high, func(x float64) float64 {
		if ratio := math.Pow(10, x/10); r.Points[0].fades {
			x = (1 - math.Sqrt(ratio/(1+ratio))) / 2
		} else if r.axis() == EbN0 {
			x = math.Erfc(math.Sqrt(ratio)) / 2
		}
		return -math.Expm1(float64(bits) * math.Log1p(-x))
	})
	return series
}

// trace returns enough points of a function to draw it as a smooth line.
func trace(axis Axis, low, high float64, rate func(x float64) float64) []plot.Point {
	const steps = 100
	points := make([]plot.Point, steps+1)
	for i := range points {
		share := float64(i) / steps
		x := low + (high-low)*share
		// Over p a curve is steepest at its low end, so the steps are shortest there.
		if axis == P && low > 0 {
			x = min(1, math.Exp(math.Log(low)*(1-share)+math.Log(high)*share))
		} else if axis == P {
			x = high * share * share
		}
		points[i] = plot.Point{X: x, Y: rate(x)}
	}
	return points
}
