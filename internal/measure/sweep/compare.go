package sweep

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/rmfpga/rmfpga/internal/measure/plot"
	"github.com/rmfpga/rmfpga/internal/system/exit"
)

const maxCompared = 24

// A Comparison draws several saved sweeps on one set of axes.
type Comparison struct {
	Paths []string
	// Labels, unless empty, name the sweeps in the legend, in the order of Paths.
	Labels []string
	// Rate names the rate to draw. Empty means the frame error rate.
	Rate string
}

// Figure loads the sweeps and returns their curves. A sweep whose device was wrong is drawn and
// marked, and its verdict is returned too.
func (c Comparison) Figure() (figure plot.Figure, verdict, err error) {
	reports, leader, err := c.load()
	if err != nil {
		return figure, nil, err
	}
	rate, axis := cmp.Or(c.Rate, FrameErrorRate), leader.axis()
	var series, bounds []plot.Series
	for i, r := range reports {
		curve := plot.Series{Label: c.label(reports, i, leader) + r.warning(), Colour: i, Points: r.RatePoints(rate)}
		mlBound := plot.Series{Label: "    its lower bound on maximum likelihood, " + r.inputName(), Style: plot.Dashed, Colour: i}
		if rate == FrameErrorRate && r.getsValues() {
			mlBound.Points = r.mlPoints()
		}
		if r.axis() != axis {
			curve.Points = r.overEbN0(curve.Points, leader.Points[0].fades)
		}
		if len(curve.Points) == 0 {
			return figure, nil, exit.Usagef("%s has no such rate to draw: leave it out", c.Paths[i])
		}
		if err := r.Verdict(); err != nil {
			verdict = fmt.Errorf("%s: %w", c.Paths[i], err)
		}
		if explained := upperBounds(curve); explained.Points != nil {
			bounds = []plot.Series{explained}
		}
		series = append(series, curve, mlBound)
	}
	figure, low, high := newFigure(axis, series)
	figure.Title = titles[rate] + ", with 95% intervals"
	for _, r := range reports {
		bits := r.K
		if rate == BitErrorRate {
			bits = 1
		}
		if r.axis() != axis {
			r = leader
		}
		uncoded := r.uncoded(bits, low, high)
		if axis != Weight && !slices.ContainsFunc(figure.Series, func(s plot.Series) bool { return s.Label == uncoded.Label }) {
			figure.Series = append(figure.Series, uncoded)
		}
	}
	figure.Series = append(figure.Series, bounds...)
	return figure, verdict, nil
}

var titles = map[string]string{
	FrameErrorRate: "Frame error rates", BitErrorRate: "Bit error rates",
	LostRate: "Rates of lost frames", UndetectedRate: "Rates of undetected errors",
}

// load also returns the sweep that gives the picture its axis: the first over Eb/N0, if there is one.
func (c Comparison) load() (reports []*Report, leader *Report, err error) {
	switch {
	case len(c.Paths) > maxCompared:
		return nil, nil, exit.Usagef("one picture takes up to %d sweeps, not %d; sweep merge adds up shards", maxCompared, len(c.Paths))
	case len(c.Labels) > 0 && len(c.Labels) != len(c.Paths):
		return nil, nil, exit.Usagef("there are %d labels for %d sweeps: give --label once for each, or not at all",
			len(c.Labels), len(c.Paths))
	}
	for _, path := range c.Paths {
		r, err := Load(path)
		if err != nil {
			return nil, nil, err
		}
		if reports = append(reports, r); (r.axis() == Weight) != (reports[0].axis() == Weight) {
			return nil, nil, exit.Usagef("%s is over %s and %s over %s, which no axis can show together: draw them apart",
				c.Paths[0], reports[0].axis(), path, r.axis())
		}
		if leader == nil || leader.axis() != EbN0 {
			leader = r
		}
	}
	return reports, leader, nil
}

// label names a sweep by its decoder, channel and method, and by its file if those do not tell it apart.
func (c Comparison) label(reports []*Report, i int, leader *Report) string {
	if len(c.Labels) > 0 {
		return c.Labels[i]
	}
	name := func(r *Report) string {
		text, fading := r.decoderName(), r.fading()
		if leader.axis() == EbN0 && !r.getsValues() {
			text += ", on hard decisions"
		}
		if r.axis() != leader.axis() {
			fading = leader.fading()
		}
		return text + "; " + r.kind() + fading
	}
	for j, other := range reports {
		if j != i && name(other) == name(reports[i]) {
			return name(other) + "; " + filepath.Base(c.Paths[i])
		}
	}
	return name(reports[i])
}

// kind says in a word or two where the numbers come from.
func (r *Report) kind() string {
	switch {
	case r.Method == Exact:
		return "exact"
	case r.Method == Software:
		return "simulated"
	case r.Simulated:
		return "simulated device"
	}
	return "measured"
}

// overEbN0 moves points from p to the Eb/N0 at which hard decisions are wrong that often.
// No Eb/N0 gives a p of 0, or of a half or more.
func (r *Report) overEbN0(points []plot.Point, fades bool) []plot.Point {
	points = slices.DeleteFunc(points, func(point plot.Point) bool { return point.X <= 0 || point.X >= 0.5 })
	for i, point := range points {
		deviations := distuv.UnitNormal.Quantile(point.X)
		esn0 := deviations * deviations / 2
		if fades {
			esn0 = (1 - 2*point.X) * (1 - 2*point.X) / (4 * point.X * (1 - point.X))
		}
		points[i].X = 10 * math.Log10(esn0*float64(r.N)/float64(r.K))
	}
	return points
}
