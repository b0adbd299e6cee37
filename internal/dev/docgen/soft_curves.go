package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"

	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/measure/plot"
	"github.com/rmfpga/rmfpga/internal/measure/sweep"
	"github.com/rmfpga/rmfpga/internal/system/progress"
)

var softEffort = sweep.Limits{Errors: 1000, Frames: 10_000_000}

// Other decoders' frame error rates on (128,64) codes, from 2 dB in steps of a half. docs/soft.md has the sources.
var published = []struct {
	name  string
	rates []float64
}{
	{"RM(7,3), maximum likelihood", []float64{1.54e-2, 4.03e-3, 6.49e-4, 9.7e-5}},
	{"5G polar with CRC, list of 8", []float64{1.04e-1, 3.50e-2, 7.52e-3, 1.26e-3, 1.71e-4}},
	{"CCSDS LDPC, 50 iterations", []float64{3.33e-1, 1.41e-1, 4.96e-2, 1.03e-2, 1.52e-3, 2.07e-4}},
}

// singlePoints show what the other choices of input and effort give.
var singlePoints = []struct {
	flags   string
	channel sweep.Channel
}{
	{"--design soft", sweep.EbN0.At(4)},
	{"--design soft --lanes 4 --nmax 64 --accept 4 --agree 8", sweep.EbN0.At(4)},
	{"--design soft --llr-bits 4", sweep.EbN0.At(4)},
	{"--design soft --lanes 32", sweep.EbN0.At(4)},
	{"--design soft -m 7", sweep.EbN0.At(3)},
	{"--design soft -m 7 --nmax 255 --accept 9 --agree 12", sweep.EbN0.At(3)},
	{"--design soft", sweep.P.At(0.01)},
	{"--design fast", sweep.P.At(0.01)},
	{"--design soft -m 7", sweep.P.At(0.06)},
	{"--design fast -m 7", sweep.P.At(0.06)},
}

// A sweeper runs sweeps and saves them in a folder. After a failure it only keeps the error.
type sweeper struct {
	limits sweep.Limits
	status *progress.Line
	dir    string
	paths  []string
	err    error
}

func (s *sweeper) run(ctx context.Context, method, flags string, channels ...sweep.Channel) (report *sweep.Report) {
	if s.err == nil {
		s.status.Notef("sweep %s", flags)
		s.paths = append(s.paths, filepath.Join(s.dir, fmt.Sprint(len(s.paths), ".json")))
		if report, s.err = newSweep(method, flags, s.limits, channels); s.err == nil {
			s.err = sweep.Runner{Progress: s.status, File: s.paths[len(s.paths)-1]}.Run(ctx, report)
		}
	}
	return report
}

func newSweep(method, flags string, limits sweep.Limits, channels []sweep.Channel) (*sweep.Report, error) {
	request := design.Ask("%s", flags)
	d, err := request.Software()
	if err != nil {
		return nil, err
	}
	return sweep.NewReport(sweep.NewSettings(method, d.Design, 1), limits, channels)
}

func halfDecibels(from, to float64) (channels []sweep.Channel) {
	for ebn0 := from; ebn0 <= to; ebn0 += 0.5 {
		channels = append(channels, sweep.EbN0.At(ebn0))
	}
	return channels
}

// redrawSoft measures the error rates of docs/soft.md, and rewrites its pictures and tables.
func redrawSoft(ctx context.Context, docs string, limits sweep.Limits, status *progress.Line) error {
	dir, err := os.MkdirTemp("", "soft-curves")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	s := sweeper{limits: limits, status: status, dir: dir}
	soft6 := s.run(ctx, sweep.Software, "--design soft", halfDecibels(1, 5.5)...)
	hard6 := s.run(ctx, sweep.Exact, "", halfDecibels(1, 8)...)
	soft7 := s.run(ctx, sweep.Software, "--design soft -m 7", halfDecibels(1, 4)...)
	hard7 := s.run(ctx, sweep.Software, "-m 7", halfDecibels(2, 5.5)...)
	choices := s.choicesTable(ctx)
	if s.err != nil {
		return s.err
	}
	images := filepath.Join(docs, "images")
	return errors.Join(
		drawHardAndSoft(filepath.Join(images, "hard-and-soft.png"), s.paths[:2]),
		drawOtherCodes(filepath.Join(images, "soft-128-64.png"), soft7, hard7),
		page(filepath.Join(docs, "soft.md")).replace(map[string]string{
			"RM(6,3)": curvesTable(soft6, hard6, 3, nil),
			"RM(7,3)": curvesTable(soft7, hard7, 2, publishedSeries()),
			"choices": choices,
		}))
}

func drawHardAndSoft(path string, saved []string) error {
	labels := []string{"Soft decoder, simulated", "Hard decoder (IPA), exact"}
	figure, _, err := sweep.Comparison{Paths: saved, Labels: labels}.Figure()
	if err != nil {
		return err
	}
	figure.Title = "RM(6,3): 42 message bits in a frame of 64, through Gaussian noise"
	figure.YLabel = "Frame error rate"
	// The soft curve is followed by its bound.
	figure.Series[1].Label, figure.Series[1].Colour = "Lower bound for any decoder of the same values", 2
	return figure.Write(path)
}

func publishedSeries() (all []plot.Series) {
	for i, other := range published {
		series := plot.Series{Label: other.name + ", published", Style: plot.Dashed, Colour: 2 + i}
		for step, rate := range other.rates {
			series.Points = append(series.Points, plot.Point{X: 2 + float64(step)/2, Y: rate, Low: rate, High: rate})
		}
		all = append(all, series)
	}
	return all
}

func drawOtherCodes(path string, soft, hard *sweep.Report) error {
	return plot.Figure{
		Title:  "Codes with 64 message bits in a frame of 128, through Gaussian noise",
		XLabel: "Eb/N0 in dB", YLabel: "Frame error rate", Rates: true,
		Series: append([]plot.Series{
			{Label: "RM(7,3), soft decoder, simulated", Points: soft.FERPoints()},
			{Label: "RM(7,3), hard decoder (IPA), simulated", Colour: 1, Points: hard.FERPoints()},
		}, publishedSeries()...),
	}.Write(path)
}

// curvesTable has five columns of rates, from the Eb/N0 given.
func curvesTable(soft, hard *sweep.Report, from float64, others []plot.Series) string {
	heading, columns := []string{"Eb/N0, dB"}, halfDecibels(from, from+2)
	for _, channel := range columns {
		heading = append(heading, fmt.Sprint(*channel.EbN0))
	}
	row := func(name, format string, points []plot.Point) []string {
		cells := make([]string, len(columns)+2)
		for i, channel := range columns {
			for _, point := range points {
				if point.X == *channel.EbN0 {
					cells[i+1] = fmt.Sprintf(format, point.Y)
				}
			}
		}
		cells[0] = name
		if ebn0, ok := crossing(points, 1e-3); ok {
			cells[len(cells)-1] = fmt.Sprintf("%.2f", ebn0)
		}
		return cells
	}
	var bound, passes []plot.Point
	for _, p := range soft.Points {
		bound = append(bound, plot.Point{X: *p.EbN0, Y: *p.MLBound})
		passes = append(passes, plot.Point{X: *p.EbN0, Y: *p.MeanIterations})
	}
	rows := [][]string{
		row("Hard decoder", "%.1e", hard.FERPoints()), row("Soft decoder", "%.1e", soft.FERPoints()),
		row("Its mean passes", "%.2f", passes), row("Lower bound on maximum likelihood", "%.1e", bound),
	}
	for _, series := range others {
		rows = append(rows, row(series.Label, "%.1e", series.Points))
	}
	return markdown(append(heading, "dB for 1e-3"), rows)
}

// crossing interpolates, on a logarithmic scale, where a falling curve passes a rate.
func crossing(points []plot.Point, rate float64) (x float64, ok bool) {
	for i := 1; i < len(points); i++ {
		if a, b := points[i-1], points[i]; a.Y >= rate && rate > b.Y && b.Y > 0 {
			return a.X + (b.X-a.X)*math.Log(a.Y/rate)/math.Log(a.Y/b.Y), true
		}
	}
	return 0, false
}

func (s *sweeper) choicesTable(ctx context.Context) string {
	var rows [][]string
	for _, choice := range singlePoints {
		report := s.run(ctx, sweep.Software, choice.flags, choice.channel)
		if s.err != nil {
			return ""
		}
		p, level := report.Points[0], ""
		if p.EbN0 != nil {
			level = fmt.Sprint("--ebn0 ", *p.EbN0)
		} else {
			level = fmt.Sprint("--p ", *p.P)
		}
		rows = append(rows, []string{
			"`" + choice.flags + " " + level + "`", fmt.Sprintf("%.2e", *p.FER), fmt.Sprintf("%.2f", *p.MeanIterations),
			fmt.Sprintf("%.0f%%", 100*float64(p.Undetected)/float64(max(p.FrameErrors, 1))),
		})
	}
	return markdown([]string{"Flags of `rmfpga sweep`", "Frame error rate", "Mean passes", "Errors that pass for codewords"}, rows)
}
