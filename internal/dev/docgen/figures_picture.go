package main

import (
	"fmt"
	"strings"

	"github.com/rmfpga/rmfpga/internal/measure/plot"
)

// choice draws what each decoder of RM(6,3) needs of the channel against what it gives for its area.
func (r results) choice() plot.Figure {
	figure := plot.Figure{
		Title:  "Decoders of RM(6,3): lower and further right is better",
		XLabel: "Frames a cycle per million LUTs of the decoder alone (simulated rate, estimated area)",
		YLabel: fmt.Sprintf("Eb/N0 needed for a frame error rate of %g, dB (simulated)", neededRate),
		FitY:   true,
		Series: []plot.Series{
			{Label: "Soft values, at 4 dB", Style: plot.Published},
			{Label: "Hard decisions, at p = 0.00675", Style: plot.Published, Colour: 1},
		},
	}
	add := func(series *plot.Series, name string, x, y float64) {
		if y > 0 {
			series.Names, series.Points = append(series.Names, name), append(series.Points, plot.Point{X: x, Y: y})
		}
	}
	soft, hard := &figure.Series[0], &figure.Series[1]
	add(hard, "the paper's", publishedRate*1e6/publishedLUTs, r.needed(paperFlags))
	for _, row := range decoderRows {
		f := r.decoderFacts(row)
		if !f.measured() || row.target().Design.M != 6 {
			continue
		}
		series, name := hard, f.marked(strings.TrimPrefix(row.design, "--design "))
		if row.target().Design.Soft() {
			series = soft
		}
		add(series, name, f.perMillionLUTs(), r.needed(f.design))
	}
	return figure
}
