// Package plot draws curves with confidence intervals, as SVG or PNG.
package plot

import (
	"fmt"
	"image/color"
	"io"
	"math"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/rmfpga/rmfpga/internal/system/atomicfile"
)

// A Figure is one set of axes.
type Figure struct {
	Title, XLabel, YLabel string
	// Rates gives a logarithmic y axis that ends at 1 or below. A zero shows as its upper bound.
	Rates bool
	// WholeX puts ticks on whole numbers only.
	WholeX bool
	// LogX gives a logarithmic x axis. Every x must then be above zero.
	LogX bool
	// FitY lets the y axis start near the lowest point, and not at zero.
	FitY   bool
	Series []Series
}

// CheckPath refuses a file that Write could not make.
func CheckPath(path string) error {
	if format := formatOf(path); format != ".svg" && format != ".png" {
		return fmt.Errorf("cannot tell the picture's format from the name %s: end it in .svg or .png", path)
	}
	return atomicfile.Check(path)
}

func formatOf(path string) string { return strings.ToLower(filepath.Ext(path)) }

// Write draws the figure in the format that the file's name ends in.
func (f Figure) Write(path string) error {
	if err := CheckPath(path); err != nil {
		return err
	}
	const width, margin, dotsPerInch = 8 * vg.Inch, vg.Inch / 8, 144
	const leastHeight, leastAxesHeight = 6 * vg.Inch, 5 * vg.Inch
	axes, series := f.layOut()
	legend := newLegend(series, width-2*margin)
	height := max(leastHeight, leastAxesHeight+legend.height())
	var canvas vg.CanvasWriterTo = vgsvg.New(width, height)
	if formatOf(path) == ".png" {
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))}
	}
	page := draw.New(canvas)
	page.SetColor(color.White)
	page.Fill(page.Path())
	page = draw.Crop(page, margin, -margin, margin, -margin)

	axes.Draw(draw.Crop(page, 0, 0, legend.height()+margin, 0))
	legend.draw(page)
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := canvas.WriteTo(w)
		return err
	})
}

func sans(points float64) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: vg.Points(points)}
}

func (f Figure) layOut() (*plot.Plot, []Series) {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = f.Title, f.XLabel, f.YLabel
	p.Title.TextStyle.Font, p.Title.Padding = sans(12), vg.Points(8)
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = sans(11), sans(10)
		axis.Label.Padding, axis.Padding = vg.Points(4), 0
		axis.Tick.Marker = linearTicks{}
	}
	f.setRanges(p)

	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 220}, color.Gray{Y: 220}
	p.Add(grid)
	var entries []Series
	baselines := 0
	for _, series := range f.Series {
		if len(series.Points) > 0 {
			if series.Style == Baseline {
				series.baselinesBefore = baselines
				baselines++
			}
			p.Add(drawing{series, f.Rates})
			entries = append(entries, series)
		}
	}
	return p, entries
}

// An extent is the range of some numbers. It is empty while low > high.
type extent struct{ low, high float64 }

func (e *extent) include(x float64) { e.low, e.high = min(e.low, x), max(e.high, x) }

func (f Figure) setRanges(p *plot.Plot) {
	x, y := extent{math.Inf(1), math.Inf(-1)}, extent{math.Inf(1), 0}
	for _, series := range f.Series {
		for _, point := range series.Points {
			x.include(point.X)
			for _, value := range []float64{point.Y, point.Low, point.High} {
				// A baseline does not extend the axis downwards, since it may fall far below the results.
				if value > 0 && series.Style == Baseline {
					y.high = max(y.high, value)
				} else if value > 0 {
					y.include(value)
				}
			}
		}
	}
	f.setXRange(&p.X, x)
	y.low = min(y.low, y.high)
	if y.high == 0 {
		y = extent{0.1, 1}
	}
	p.Y.Min, p.Y.Max = 0, 1.05*y.high
	if margin := (y.high - y.low) / 12; f.FitY && margin > 0 {
		p.Y.Min, p.Y.Max = y.low-margin, y.high+margin
	}
	if f.Rates {
		p.Y.Scale, p.Y.Tick.Marker = plot.LogScale{}, decadeTicks{}
		p.Y.Min = math.Pow10(int(math.Floor(math.Log10(max(y.low, 1e-300) / 1.2))))
		p.Y.Max = 1.2 * math.Pow10(int(math.Ceil(math.Log10(y.high))))
	}
}

func (f Figure) setXRange(axis *plot.Axis, x extent) {
	const margins = 30 // Each margin is a thirtieth of the range.
	if x.low > x.high {
		x = extent{}
	}
	if f.LogX && x.low > 0 {
		factor := max(math.Exp((math.Log(x.high)-math.Log(x.low))/margins), 1.01)
		axis.Scale, axis.Tick.Marker = plot.LogScale{}, logTicks{}
		axis.Min, axis.Max = max(x.low/factor, 1e-300), max(x.high*factor, 1e-299)
		return
	}
	padding := (x.high - x.low) / margins
	if padding < 1e-12 {
		padding = max(math.Abs(x.high)/2, 1e-9)
	}
	axis.Min, axis.Max = x.low-padding, x.high+padding
	if x.low >= 0 {
		axis.Tick.Marker = linearTicks{whole: f.WholeX, positive: true}
	}
}
