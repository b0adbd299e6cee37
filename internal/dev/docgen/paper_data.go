package main

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strconv"

	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/rm"
)

// A paperPoint is a row of docs/data/paper.csv: one of the paper's points, and ours with tie rule first.
type paperPoint struct {
	M, R                           int
	Algorithm                      string
	Nmax                           int
	P                              float64
	Frames                         uint64
	FER, FERLow, FERHigh, PaperFER float64
	// The paper's count is 0 where it gives none.
	MeanFODs, PaperFODs int
}

// A tiePoint is a row of docs/data/paper-ties.csv: IPA with tie rule smallest, and a decoder that
// corrects just the errors that the code guarantees. An exact rate has an interval of no width.
type tiePoint struct {
	M, R                                        int
	P, FER, FERLow, FERHigh, BoundedDistanceFER float64
}

func paperFile(docs string) string { return filepath.Join(docs, "data", "paper.csv") }

func (all curveResults) write(docs string) error {
	var points []paperPoint
	var ties []tiePoint
	for _, c := range all {
		points = append(points, c.rows()...)
		for i := 0; c.smallest != nil && i < len(c.Points); i++ {
			ours := c.smallest.Points[i]
			bounded := traffic.BSC(*ours.P).For(rm.Design{M: c.M, R: c.R}).Exceeds((c.first.Distance - 1) / 2)
			ties = append(ties, tiePoint{
				c.M, c.R, *ours.P, threeDigits(*ours.FER), threeDigits(*ours.FERLow), threeDigits(*ours.FERHigh), threeDigits(bounded),
			})
		}
	}
	return errors.Join(writeData(paperFile(docs), points), writeData(filepath.Join(docs, "data", "paper-ties.csv"), ties))
}

func (c curve) rows() (rows []paperPoint) {
	for i, paper := range c.Points {
		ours := c.first.Points[i]
		rows = append(rows, paperPoint{
			c.M, c.R, c.Algorithm, c.Nmax, paper.P, ours.Frames, threeDigits(*ours.FER), threeDigits(*ours.FERLow), threeDigits(*ours.FERHigh),
			paper.FER, int(math.Round(*ours.MeanFODs)), int(math.Round(paper.FODs)),
		})
	}
	return rows
}

func threeDigits(rate float64) float64 {
	rounded, _ := strconv.ParseFloat(fmt.Sprintf("%.2e", rate), 64)
	return rounded
}
