package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/rmfpga/rmfpga/internal/measure/sweep"
	"github.com/rmfpga/rmfpga/internal/system/progress"
	"github.com/rmfpga/rmfpga/rm"
)

// A curve is one of the paper's, measured again at the same points.
type curve struct {
	sweep.PaperCurve
	first *sweep.Report
	// smallest is the same with the other tie rule, for IPA with the default Nmax only.
	smallest *sweep.Report
}

type curveResults []curve

func (c curve) hasDefaultNmax() bool { return c.Nmax == (c.M+1)/2 }

func (c curve) name() string {
	name := fmt.Sprintf("%s RM(%d,%d)", strings.ToUpper(c.Algorithm), c.M, c.R)
	if !c.hasDefaultNmax() {
		name += fmt.Sprint(", Nmax ", c.Nmax)
	}
	return name
}

func measurePaper(ctx context.Context, effort map[int]sweep.Limits, status *progress.Line) (curveResults, error) {
	var all curveResults
	for _, original := range sweep.PaperCurves() {
		c := curve{PaperCurve: original}
		var err error
		if c.first, err = c.measure(ctx, sweep.Software, rm.TieFirst, effort[c.M], status); err != nil {
			return nil, err
		}
		if c.Algorithm == rm.IPA.String() && c.hasDefaultNmax() {
			method := sweep.Software
			if c.M == 6 {
				method = sweep.Exact
			}
			if c.smallest, err = c.measure(ctx, method, rm.TieSmallest, effort[c.M], status); err != nil {
				return nil, err
			}
		}
		all = append(all, c)
	}
	return all, nil
}

func (c curve) measure(ctx context.Context, method string, tie rm.Tie, limits sweep.Limits, status *progress.Line,
) (*sweep.Report, error) {
	status.Notef("%s, tie %v", c.name(), tie)
	algorithm, err := rm.ParseAlgorithm(c.Algorithm)
	if err != nil {
		return nil, err
	}
	settings := sweep.NewSettings(method, rm.Design{Name: rm.Fast, M: c.M, R: c.R, Algorithm: algorithm, Tie: tie, Nmax: c.Nmax}, 1)
	var channels []sweep.Channel
	for _, point := range c.Points {
		channels = append(channels, sweep.Channel{P: new(point.P)})
	}
	report, err := sweep.NewReport(settings, limits, channels)
	if err != nil {
		return nil, err
	}
	return report, sweep.Runner{Progress: status}.Run(ctx, report)
}
