package plot

import (
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The measures of a legend. An entry is a sample of its line, a gap and its label.
const (
	legendIndent = vg.Inch / 2
	legendRow    = 14 * vg.Inch / 72
	legendSample = vg.Inch / 3
	legendGap    = vg.Inch / 12
)

// A legend stands below the axes, where it can cover no curve.
type legend struct {
	entries []Series
	columns int
	style   text.Style
}

// newLegend takes two columns, unless a label is too long for that, and smaller type if one is too long for the page.
func newLegend(entries []Series, width vg.Length) legend {
	l := legend{entries, 2, text.Style{Color: color.Black, Font: sans(10), YAlign: text.YCenter, Handler: plot.DefaultTextHandler}}
	for _, series := range entries {
		if legendSample+2*legendGap+l.style.Width(series.Label) > (width-legendIndent)/2 {
			l.columns = 1
		}
		room := width - legendIndent - legendSample - legendGap
		if needed := l.style.Width(series.Label); needed > room {
			l.style.Font.Size *= room / needed
		}
	}
	return l
}

func (l legend) height() vg.Length {
	return vg.Length((len(l.entries)+l.columns-1)/l.columns) * legendRow
}

func (l legend) draw(page draw.Canvas) {
	for i, series := range l.entries {
		x := page.Min.X + legendIndent + vg.Length(i%l.columns)*(page.Size().X-legendIndent)/2
		y := page.Min.Y + l.height() - (vg.Length(i/l.columns)+0.5)*legendRow
		line, mark := series.pens()
		if line.Width > 0 {
			page.StrokeLine2(line, x, y, x+legendSample, y)
		}
		page.DrawGlyph(mark, vg.Point{X: x + legendSample/2, Y: y})
		page.FillText(l.style, vg.Point{X: x + legendSample + legendGap, Y: y}, series.Label)
	}
}
