// Package published holds the results plotted in "Hardware Implementation of Iterative
// Projection-Aggregation Decoding of Reed-Muller Codes" (arXiv 2012.00581), from which
// figures.csv is taken.
package published

import (
	"cmp"
	_ "embed"
	"fmt"
	"strings"
)

//go:embed figures.csv
var figures string

// A Decoder names one of the paper's curves.
type Decoder struct {
	M, R      int
	Algorithm string
	Nmax      int
}

// A Point is one plotted result. FODs is zero where the paper gives no decode count.
type Point struct{ P, FER, FODs float64 }

// A Curve is what the paper plots for one decoder.
type Curve struct {
	Decoder
	Points []Point
}

// Curves returns the paper's five curves.
func Curves() []Curve {
	var curves []Curve
	for _, line := range strings.Fields(figures)[1:] {
		var d Decoder
		var point Point
		fields := strings.Split(line, ",")
		for i, target := range []any{&d.M, &d.R, &d.Algorithm, &d.Nmax, &point.P, &point.FER, &point.FODs} {
			if _, err := fmt.Sscan(cmp.Or(fields[i], "0"), target); err != nil {
				panic(fmt.Sprintf("embedded figures.csv: %q: %v", line, err))
			}
		}
		if len(curves) == 0 || curves[len(curves)-1].Decoder != d {
			curves = append(curves, Curve{Decoder: d})
		}
		last := &curves[len(curves)-1]
		last.Points = append(last.Points, point)
	}
	return curves
}

// Points returns the paper's results for a decoder, or nothing if it has none.
func Points(d Decoder) []Point {
	for _, curve := range Curves() {
		if curve.Decoder == d {
			return curve.Points
		}
	}
	return nil
}
