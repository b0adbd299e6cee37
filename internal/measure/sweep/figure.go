package sweep

import (
	"fmt"
	"math"
	"slices"

	"github.com/rmfpga/rmfpga/internal/measure/plot"
	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/rm"
)

// Figure returns the curves, with the paper's points and baselines to judge them by.
func (r *Report) Figure() plot.Figure {
	frameErrors := plot.Series{Label: "Frame error rate, 95% interval", Points: r.FERPoints()}
	bitErrors := plot.Series{Label: "Bit error rate, 95% interval", Style: plot.Dashed, Colour: 2, Points: r.berPoints()}
	bitErrors.Points = slices.DeleteFunc(bitErrors.Points, isZero)
	mlBound := plot.Series{Label: "Maximum likelihood, lower bound, " + r.inputName(), Style: plot.Dashed, Colour: 3, Points: r.mlPoints()}
	if r.Method == Exact {
		frameErrors.Label = "Frame error rate, exact"
	}
	figure, low, high := newFigure(r.axis(), []plot.Series{frameErrors, bitErrors, mlBound})
	figure.Title = r.decoderName() + ": " + r.source()
	if r.isSoft() {
		figure.Title = r.decoderName() + "\n" + r.source()
	}
	switch r.axis() {
	case P:
		figure.Series = append(figure.Series, r.paperSeries(low, high), r.Baseline(low, high))
	case Weight:
		figure.Series = append(figure.Series, r.Baseline(low, high))
	case EbN0:
		uncodedBits := uncoded(EbN0, 1, low, high)
		uncodedBits.Colour = bitErrors.Colour
		figure.Series = append(figure.Series, uncoded(EbN0, r.K, low, high), uncodedBits)
	}
	figure.Series = append(figure.Series, upperBounds(frameErrors))
	return figure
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

// FERPoints returns the frame error rates that are known.
func (r *Report) FERPoints() []plot.Point {
	return r.curve(func(p Point) (rate, low, high *float64) { return p.FER, p.FERLow, p.FERHigh })
}

func (r *Report) berPoints() []plot.Point {
	return r.curve(func(p Point) (rate, low, high *float64) { return p.BER, p.BERLow, p.BERHigh })
}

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
		// The rate leaps from 0 to 1. The first point stands in for the zero, far below the axis.
		leap := float64(r.guaranteed() + 1)
		series.Points = []plot.Point{{X: leap, Y: 1e-300}, {X: leap, Y: 1}, {X: max(leap, high), Y: 1}}
		return series
	}
	series.Points = trace(P, low, high, func(p float64) float64 { return traffic.BSC(p).For(rm.Design{M: r.M, R: r.R}).Exceeds(r.guaranteed()) })
	return series
}

// uncoded returns the rate at which some of so many bits are wrong, if they are sent without a code.
func uncoded(axis Axis, bits int, low, high float64) plot.Series {
	series := plot.Series{Label: fmt.Sprintf("Uncoded, frames of %d bits", bits), Style: plot.Baseline, Colour: plot.Black}
	if bits == 1 {
		series.Label = "Uncoded, bit error rate"
	}
	series.Points = trace(axis, low, high, func(x float64) float64 {
		if axis == EbN0 {
			x = math.Erfc(math.Pow(10, x/20)) / 2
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
