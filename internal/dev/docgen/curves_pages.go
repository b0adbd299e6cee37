package main

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"github.com/rmfpga/rmfpga/internal/measure/plot"
	"github.com/rmfpga/rmfpga/internal/traffic"
)

// A reference is a curve that rmfpga did not measure, in steps of half a dB. docs/ensemble.md has the sources.
type reference struct {
	name  string
	from  float64
	rates []float64
}

var (
	likeliest63 = reference{"Maximum likelihood", 3, []float64{1.75e-2, 5.7e-3, 1.37e-3, 2.8e-4, 4.2e-5}}
	likeliest73 = reference{"Maximum likelihood", 2, []float64{1.54e-2, 4.03e-3, 6.49e-4, 9.7e-5}}
	polar       = reference{"5G polar code with a CRC, list of 8", 2, []float64{1.04e-1, 3.50e-2, 7.52e-3, 1.26e-3, 1.71e-4}}
	ldpc        = reference{"CCSDS LDPC code, 50 iterations", 2, []float64{3.33e-1, 1.41e-1, 4.96e-2, 1.03e-2, 1.52e-3, 2.07e-4}}
)

func (r reference) points() (points []plot.Point) {
	for step, rate := range r.rates {
		points = append(points, plot.Point{X: r.from + float64(step)/2, Y: rate})
	}
	return points
}

func ensemblePage(docs string) page { return page(filepath.Join(docs, "ensemble.md")) }

// drawCurves rewrites the pictures and tables from the data file.
func drawCurves(docs string) error {
	all, err := loadCurves(docs)
	if err != nil {
		return err
	}
	return errors.Join(
		all.designsPicture().Write(filepath.Join(docs, "images", "error-rates.png")),
		all.otherCodesPicture().Write(filepath.Join(docs, "images", "ensemble-128-64.png")),
		ensemblePage(docs).replace(all.tables()))
}

func ratesPicture(title string, series ...plot.Series) plot.Figure {
	return plot.Figure{Title: title, XLabel: "Eb/N0 in dB", YLabel: "Frame error rate", Rates: true, Series: series}
}

func (all curves) designsPicture() plot.Figure {
	hard := all.of("--design fast").rates()
	var uncoded []plot.Point
	for ebn0 := hard[0].X; ebn0 <= hard[len(hard)-1].X; ebn0 += 0.125 {
		wrongBit := math.Erfc(math.Pow(10, ebn0/20)) / 2
		uncoded = append(uncoded, plot.Point{X: ebn0, Y: 1 - math.Pow(1-wrongBit, float64(designOf("").K()))})
	}
	return ratesPicture("RM(6,3): 42 message bits in a frame of 64, through Gaussian noise",
		plot.Series{Label: "Ensemble decoder, simulated", Points: all.of("--design ensemble").rates()},
		plot.Series{Label: "Hard decoder, exact", Colour: 1, Points: hard},
		plot.Series{Label: "Soft decoder, simulated", Style: plot.Dashed, Colour: 2, Points: all.of("--design soft").rates()},
		plot.Series{Label: "No code, exact", Style: plot.Baseline, Colour: plot.Black, Points: uncoded},
		plot.Series{Label: "Best possible (maximum likelihood), simulated", Style: plot.Published, Colour: plot.Black, Points: likeliest63.points()})
}

// otherCodesPicture leaves out the subcodes, which carry fewer bits.
func (all curves) otherCodesPicture() plot.Figure {
	return ratesPicture("Codes with 64 message bits in a frame of 128, through Gaussian noise",
		plot.Series{Label: "RM(7,3), ensemble decoder, simulated", Points: all.of("--design ensemble -m 7").rates()},
		plot.Series{Label: "RM(7,3), soft decoder, simulated", Style: plot.Dashed, Colour: 2, Points: all.of("--design soft -m 7").rates()},
		plot.Series{Label: "RM(7,3), maximum likelihood, published", Style: plot.Published, Colour: plot.Black, Points: likeliest73.points()},
		plot.Series{Label: polar.name + ", published", Colour: 3, Points: polar.points()},
		plot.Series{Label: ldpc.name + ", published", Colour: 4, Points: ldpc.points()})
}

func (all curves) tables() map[string]string {
	return map[string]string{
		"rates":      all.ratesTable("RM(6,3)", "", 4, likeliest63) + "\n" + all.ratesTable("RM(7,3)", " -m 7", 3, likeliest73, polar, ldpc),
		"bad frames": all.badFramesTable(),
		"fading":     all.fadingTable(),
	}
}

func neededCell(points []plot.Point) string {
	if ebn0, ok := crossing(points, neededRate); ok {
		return fmt.Sprintf("%.2f", ebn0)
	}
	return "-"
}

// ratesTable compares the decoders of one code at one Eb/N0.
func (all curves) ratesTable(code, codeFlags string, ebn0 float64, references ...reference) string {
	var rows [][]string
	add := func(name string, bits int, points []plot.Point, passes string) {
		at := slices.IndexFunc(points, func(p plot.Point) bool { return p.X == ebn0 })
		rows = append(rows, []string{name, fmt.Sprint(bits), fmt.Sprintf("%.1e", points[at].Y), passes, neededCell(points)})
	}
	measured := func(names ...string) {
		for _, name := range names {
			flags, passes := "--design "+name+codeFlags, "-"
			for _, p := range all.of(flags) {
				if p.EbN0 == ebn0 && designOf(flags).ValueBits() > 1 {
					passes = fmt.Sprintf("%.2f", p.MeanIterations)
				}
			}
			add("`"+name+"`", designOf(flags).K(), all.of(flags).rates(), passes)
		}
	}
	measured("fast", "soft", "ensemble")
	for _, r := range references {
		add(r.name, designOf(codeFlags).K(), r.points(), "-")
	}
	measured("ensemble --checks 1", "ensemble --checks 2")
	return markdown([]string{code, "Message bits", fmt.Sprintf("Frame error rate at %g dB", ebn0), "Mean passes", "dB for 1e-3"}, rows)
}

func (all curves) at(flags, channel string, ebn0 float64) curvePoint {
	return all[slices.IndexFunc(all, func(p curvePoint) bool { return p.Flags == flags && p.Channel == channel && p.EbN0 == ebn0 })]
}

func (all curves) badFramesTable() string {
	var rows [][]string
	for _, row := range badFrameList {
		d := designOf(row.flags)
		signal, noise := all.at(row.flags, traffic.NameAWGN, row.ebn0), all.at(row.flags, traffic.NameAWGN, noiseEbN0)
		rows = append(rows, []string{
			d.Code().String(), fmt.Sprint(d.Checks), fmt.Sprint(d.Reject), fmt.Sprint(row.ebn0),
			fmt.Sprintf("%.1e", float64(signal.Lost)/float64(signal.Frames)),
			fmt.Sprintf("%.1e", float64(signal.Undetected)/float64(signal.Frames)),
			fmt.Sprintf("%.3g%%", 100*float64(noise.Undetected)/float64(noise.Frames)),
		})
	}
	return markdown([]string{"Code", "`--checks`", "`--reject`", "Eb/N0, dB", "Lost", "Undetected", "Pure noise that is trusted"}, rows)
}

func (all curves) fadingTable() string {
	var rows [][]string
	for _, plan := range curveList {
		if plan.channel == traffic.NameRayleigh {
			rows = append(rows, []string{
				fmt.Sprintf("`--accept %d`", designOf(plan.flags).Accept),
				fmt.Sprintf("%.1e", all.at(plan.flags, plan.channel, 8).FER), fmt.Sprintf("%.1e", all.at(plan.flags, plan.channel, 10).FER),
			})
		}
	}
	return markdown([]string{"RM(6,3) with fading", "Frame error rate at 8 dB", "At 10 dB"}, rows)
}
