package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/rmfpga/rmfpga/internal/measure/sweep"
	"github.com/rmfpga/rmfpga/internal/system/progress"
	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/rm"
)

// tables returns the tables of the page, by the names of their places.
func (all curveResults) tables() map[string]string {
	var points, ties strings.Builder
	for _, c := range all {
		fmt.Fprintf(&points, "\n### %s\n\n%s", c.name(), c.pointTable())
		if c.smallest != nil {
			fmt.Fprintf(&ties, "\n### %s\n\n%s", c.name(), c.tieTable())
		}
	}
	return map[string]string{"points": points.String() + "\n", "ties": ties.String() + "\n"}
}

func paperRate(x float64) string { return fmt.Sprintf("%.2e", x) }

func ratio(a, b float64) string {
	if b == 0 {
		return "-"
	}
	return fmt.Sprintf("%.2f", a/b)
}

func wholeNumber(x float64) string { return progress.Count(int64(math.Round(x))) }

func (c curve) pointTable() string {
	var rows [][]string
	for i, paper := range c.Points {
		ours := c.first.Points[i]
		comparison := ratio(paper.FER, *ours.FER)
		if paper.FER < *ours.FERLow || paper.FER > *ours.FERHigh {
			comparison = "**" + comparison + "**"
		}
		row := []string{
			fmt.Sprint(paper.P), progress.Count(ours.Frames), paperRate(*ours.FER), between(ours), paperRate(paper.FER), comparison,
			wholeNumber(*ours.MeanFODs), "-", "-",
		}
		if paper.FODs > 0 {
			row = append(row[:len(row)-2], wholeNumber(paper.FODs), ratio(paper.FODs, *ours.MeanFODs))
		}
		rows = append(rows, row)
	}
	return markdown([]string{"p", "Frames", "FER", "95% interval", "Paper", "Paper / ours", "FODs", "Paper", "Paper / ours"}, rows)
}

func between(p sweep.Point) string { return paperRate(*p.FERLow) + " to " + paperRate(*p.FERHigh) }

func (c curve) tieTable() string {
	guaranteed := (c.first.Distance - 1) / 2
	var rows [][]string
	for i, point := range c.Points {
		first, smallest := *c.first.Points[i].FER, c.smallest.Points[i]
		interval := between(smallest)
		if c.smallest.Method == sweep.Exact {
			interval = "exact"
		}
		rows = append(rows, []string{
			fmt.Sprint(point.P), paperRate(*smallest.FER), interval, ratio(*smallest.FER, first),
			paperRate(traffic.BSC(point.P).For(rm.Design{M: c.M, R: c.R}).Exceeds(guaranteed)),
		})
	}
	return markdown([]string{
		"p", "FER with `smallest`", "95% interval", "`smallest` / `first`", fmt.Sprintf("Correcting up to %d errors", guaranteed),
	}, rows)
}
