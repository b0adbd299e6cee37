package plot

import (
	"cmp"
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Point is a value with its interval. Low and High are zero if it has none.
type Point struct{ X, Y, Low, High float64 }

// A Style says how a series is drawn.
type Style int

// The styles.
const (
	Measured   Style = iota // a line through dots, with intervals
	Dashed                  // the same with a dashed line and crosses, to stay visible on top of another
	Published               // rings alone
	Baseline                // a dotted line
	UpperBound              // triangles, which is also how a rate of zero is drawn
)

// A Series is one entry of the legend.
type Series struct {
	Label  string
	Style  Style
	Colour int // an index into the palette, which wraps round
	Points []Point
	Names  []string // if set, one to write beside each point

	baselinesBefore int // Baselines share a colour, so each takes longer dashes than the last.
}

// Black is the Colour for what is not a result.
const Black = -1

// The palette of Okabe and Ito, which readers with colour blindness can tell apart.
var palette = []color.RGBA{
	{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff},
	{0xcc, 0x79, 0xa7, 0xff}, {0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff},
}

// pens returns how the series draws lines and marks. Either may be empty.
func (s Series) pens() (line draw.LineStyle, mark draw.GlyphStyle) {
	colour := color.RGBA{A: 0xff}
	if s.Colour != Black {
		colour = palette[s.Colour%len(palette)]
	}
	line = draw.LineStyle{Color: colour, Width: vg.Points(1.2)}
	mark = draw.GlyphStyle{Color: colour, Radius: vg.Points(2)}
	switch s.Style {
	case Measured:
		// Once the colours run out, the marks tell the series apart.
		shapes := []draw.GlyphDrawer{draw.CircleGlyph{}, draw.SquareGlyph{}, draw.TriangleGlyph{}, draw.PlusGlyph{}}
		mark.Shape = shapes[max(s.Colour, 0)/len(palette)%len(shapes)]
	case Dashed:
		line.Dashes = []vg.Length{vg.Points(4), vg.Points(3)}
		mark.Shape, mark.Radius = draw.CrossGlyph{}, vg.Points(3)
	case Published:
		line.Width, mark.Shape, mark.Radius = 0, draw.RingGlyph{}, vg.Points(4)
	case Baseline:
		line.Dashes = []vg.Length{vg.Points(1.2 + 3*float64(s.baselinesBefore)), vg.Points(2.4)}
	case UpperBound:
		line.Width, mark.Shape, mark.Radius = 0, downTriangle{}, vg.Points(4)
	}
	return line, mark
}

type downTriangle struct{}

func (downTriangle) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	r := style.Radius
	c.FillPolygon(style.Color, []vg.Point{{X: at.X - r, Y: at.Y}, {X: at.X + r, Y: at.Y}, {X: at.X, Y: at.Y - 1.5*r}})
}

// A drawing is a series on the axes.
type drawing struct {
	Series
	logarithmic bool
}

func (d drawing) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	at := func(x, y float64) vg.Point { return vg.Point{X: toX(x), Y: toY(y)} }
	line, mark := d.pens()
	_, bound := Series{Style: UpperBound, Colour: d.Colour}.pens()
	bar := draw.LineStyle{Color: mark.Color, Width: vg.Points(0.7)}

	var path []vg.Point
	for _, point := range slices.SortedStableFunc(slices.Values(d.Points), func(a, b Point) int { return cmp.Compare(a.X, b.X) }) {
		if d.logarithmic && point.Y == 0 {
			if point.High > 0 {
				c.DrawGlyph(bound, at(point.X, point.High))
			}
			continue
		}
		path = append(path, at(point.X, point.Y))
		c.DrawGlyph(mark, at(point.X, point.Y))
		if point.Low < point.High {
			low, high := at(point.X, max(point.Low, p.Y.Min)), at(point.X, point.High)
			serif := vg.Point{X: vg.Points(2.5)}
			c.StrokeLines(bar, []vg.Point{low, high},
				[]vg.Point{low.Sub(serif), low.Add(serif)}, []vg.Point{high.Sub(serif), high.Add(serif)})
		}
	}
	for i, name := range d.Names {
		// Names alternate between above and below their points, so that neighbours do not overlap.
		anchor, side := at(d.Points[i].X, d.Points[i].Y), vg.Length(1-i%2*2)
		style := text.Style{Color: mark.Color, Font: sans(10), Handler: plot.DefaultTextHandler,
			XAlign: text.XCenter, YAlign: text.YCenter}
		half := style.Width(name) / 2
		anchor.X = min(max(anchor.X, c.Min.X+half+mark.Radius), c.Max.X-half)
		c.FillText(style, anchor.Add(vg.Point{Y: side * 2.5 * mark.Radius}), name)
	}
	if line.Width > 0 {
		c.StrokeLines(line, c.ClipLinesXY(path)...)
	}
}
