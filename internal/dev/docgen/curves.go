package main

import (
	"cmp"
	"context"
	"math"
	"path/filepath"
	"strings"

	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/measure/plot"
	"github.com/rmfpga/rmfpga/internal/measure/sweep"
	"github.com/rmfpga/rmfpga/internal/system/progress"
	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/rm"
)

var curveEffort = sweep.Limits{Errors: 10_000, Frames: 20_000_000}

// A curvePlan sweeps a design in steps of half a dB, from an Eb/N0 to the first point below a rate.
type curvePlan struct {
	flags, channel string
	from, floor    float64
}

// curveList has every error rate that the manual gives for a noisy channel.
var curveList = []curvePlan{
	{flags: "--design fast", from: 1, floor: 2e-5},
	{flags: "--design paper", from: 6, floor: neededRate},
	{flags: "--design soft", from: 1, floor: 1e-4},
	{flags: "--design soft --lanes 1", from: 4, floor: neededRate},
	{flags: "--design soft --lanes 4", from: 4, floor: neededRate},
	{flags: "--design soft --llr-bits 3", from: 4, floor: neededRate},
	{flags: "--design soft --llr-bits 4", from: 4, floor: neededRate},
	{flags: "--design ensemble", from: 1, floor: 2e-5},
	{flags: "--design ensemble --llr-bits 3", from: 4, floor: neededRate},
	{flags: "--design ensemble --llr-bits 4", from: 4, floor: neededRate},
	{flags: "--design ensemble --checks 1", from: 3, floor: 3e-4},
	{flags: "--design ensemble --checks 2", from: 3, floor: neededRate},
	{flags: "--design fast -m 7", from: 2, floor: neededRate},
	{flags: "--design soft -m 7", from: 1, floor: 1e-4},
	{flags: "--design ensemble -m 7", from: 1, floor: 1e-4},
	{flags: "--design ensemble -m 7 --checks 1", from: 2, floor: 3e-4},
	{flags: "--design ensemble -m 7 --checks 2", from: 2.5, floor: neededRate},
	{flags: "--design ensemble", channel: traffic.NameRayleigh, from: 8, floor: 2.5e-4},
	{flags: "--design ensemble --accept 3", channel: traffic.NameRayleigh, from: 8, floor: 2.5e-4},
}

// badFrameList has the rows of the table of lost and undetected frames.
var badFrameList = []struct {
	flags string
	ebn0  float64
}{
	{"--design ensemble --reject 255", 4.5},
	{"--design ensemble --reject 6", 4.5},
	{"--design ensemble --checks 1 --reject 12", 4},
	{"--design ensemble -m 7 --checks 1 --reject 21", 3},
	{"--design ensemble -m 7 --checks 2 --reject 24", 3.5},
}

// At this Eb/N0 a frame is as good as pure noise.
const noiseEbN0 = traffic.MinEbN0

// A curvePoint is a row of docs/data/curves.csv. An exact rate has no frames.
type curvePoint struct {
	Flags                                 string
	Channel                               string
	EbN0                                  float64
	Frames, FrameErrors, Undetected, Lost uint64
	FER, FERLow, FERHigh, MeanIterations  float64
}

// curves holds the one measurement of each error rate, from which every page and picture takes it.
type curves []curvePoint

func curvesFile(docs string) string { return filepath.Join(docs, "data", "curves.csv") }

func loadCurves(docs string) (curves, error) { return readData[curvePoint](curvesFile(docs)) }

// designOf panics for flags that the program would refuse.
func designOf(flags string) rm.Design {
	d, err := design.Ask("%s", flags).Software()
	if err != nil {
		panic(err)
	}
	return d.Design
}

// measurePoint works the default hard decoder's rate out exactly, and simulates any other.
func measurePoint(ctx context.Context, flags, channel string, ebn0 float64, limits sweep.Limits) (curvePoint, error) {
	settings := sweep.NewSettings(sweep.Software, designOf(flags), 1)
	if settings.ChannelName = channel; designOf(flags) == designOf("") {
		settings.Method = sweep.Exact
	}
	report, err := sweep.NewReport(settings, limits, []sweep.Channel{sweep.EbN0.At(ebn0)})
	if err == nil {
		err = sweep.Runner{}.Run(ctx, report)
	}
	if err != nil {
		return curvePoint{}, err
	}
	p := report.Points[0]
	point := curvePoint{
		Flags: flags, Channel: cmp.Or(channel, traffic.NameAWGN), EbN0: ebn0, FER: *p.FER, FERLow: *p.FERLow, FERHigh: *p.FERHigh,
		Frames: p.Frames, FrameErrors: p.FrameErrors, Undetected: p.Undetected, Lost: p.FrameErrors,
	}
	if p.Lost != nil {
		point.Lost = *p.Lost
	}
	if p.MeanIterations != nil {
		point.MeanIterations = *p.MeanIterations
	}
	return point, nil
}

// measureCurves rewrites the data file.
func measureCurves(ctx context.Context, docs string, status *progress.Line) error {
	var all curves
	for _, plan := range curveList {
		status.Notef("sweep %s %s", plan.flags, plan.channel)
		for ebn0, rate := plan.from, 1.0; rate >= plan.floor; ebn0 += 0.5 {
			point, err := measurePoint(ctx, plan.flags, plan.channel, ebn0, curveEffort)
			if err != nil {
				return err
			}
			all, rate = append(all, point), point.FER
		}
	}
	for _, row := range badFrameList {
		status.Notef("sweep %s", row.flags)
		signal, signalErr := measurePoint(ctx, row.flags, "", row.ebn0, curveEffort)
		noise, noiseErr := measurePoint(ctx, row.flags, "", noiseEbN0, sweep.Limits{Frames: 100_000})
		if err := cmp.Or(signalErr, noiseErr); err != nil {
			return err
		}
		all = append(all, signal, noise)
	}
	return writeData(curvesFile(docs), all)
}

// of returns the curve of a design on the Gaussian channel, however its flags are spelt. The rows of
// badFrameList, which all name --reject, are single points and belong to no curve.
func (all curves) of(flags string) (points curves) {
	wanted := designOf(flags)
	for _, p := range all {
		if p.Channel == traffic.NameAWGN && !strings.Contains(p.Flags, "--reject") && designOf(p.Flags) == wanted {
			points = append(points, p)
		}
	}
	return points
}

func (all curves) rates() (points []plot.Point) {
	for _, p := range all {
		points = append(points, plot.Point{X: p.EbN0, Y: p.FER, Low: p.FERLow, High: p.FERHigh})
	}
	return points
}

// neededRate is the frame error rate at which designs are compared.
const neededRate = 1e-3

// needed returns the Eb/N0 at which a design's frame error rate is neededRate, if curveList has the design.
func (all curves) needed(flags string) (ebn0 float64, ok bool) {
	return crossing(all.of(flags).rates(), neededRate)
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
