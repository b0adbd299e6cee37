package main

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/measure/sweep"
	"github.com/rmfpga/rmfpga/rm"
)

// The manual says, for every point of the paper, how its rate compares with ours. Each claim is a
// range of p on the curves of one code, and the first that fits a point applies.
var claims = []struct {
	m                 int
	algorithm         string
	from, to          float64
	lowest, uppermost float64 // of the paper's rate over ours
}{
	{6, "", 0.00425, 0.0055, 0.90, 1.19},
	{6, "", 0.00675, 0.013, 1.15, 1.44},
	{6, "", 0.01425, 0.06, 0.94, 1.06},
	{7, "", 0.025, 0.025, 0.4, 0.6},
	{7, "", 0.035, 0.045, 1.07, 1.36},
	{7, "ipa", 0.06, 0.06, 1, 1.24},
	{7, "", 0, 1, 0.89, 1.11},
}

func TestTheManualsAccountOfThePaperHoldsAtEveryPoint(t *testing.T) {
	const rounding = 0.01
	rows := must(readData[paperPoint](paperFile(testenv.Root("docs"))))
	for _, row := range rows {
		ratio, claimed := row.PaperFER/row.FER, false
		for _, c := range claims {
			if c.m == row.M && (c.algorithm == "" || c.algorithm == row.Algorithm) && c.from <= row.P && row.P <= c.to {
				claimed = c.lowest-rounding <= ratio && ratio <= c.uppermost+rounding
				break
			}
		}
		// The paper's counts of decodes are higher than ours on the two noisiest channels of RM(6,3).
		most := map[float64]float64{0.043: 1.05, 0.06: 1.18}[row.P]
		if row.M != 6 || most == 0 {
			most = 1.01
		}
		decodes := float64(row.PaperFODs) / float64(row.MeanFODs)
		if !claimed || row.PaperFODs > 0 && (decodes < 0.99-rounding || decodes > most+rounding) {
			t.Errorf("%+v: the paper has %.3f times our rate, and %.3f times our decodes", row, ratio, decodes)
		}
	}
}

// A point that took few frames is run again in full, and must give its very row. Any other is run for
// a while, and must agree within four deviations.
func TestTheDataFileHasTodaysResultAtEveryPointOfThePaper(t *testing.T) {
	testenv.Slow(t)
	rows, whole := must(readData[paperPoint](paperFile(testenv.Root("docs")))), 0
	for _, original := range sweep.PaperCurves() {
		for _, point := range original.Points {
			if len(rows) == 0 {
				t.Fatal("the file lacks points")
			}
			want, c := rows[0], curve{PaperCurve: sweep.PaperCurve{PaperDecoder: original.PaperDecoder, Points: []sweep.PaperPoint{point}}}
			frames := min(want.Frames, map[int]uint64{6: 150_000, 7: 8_000}[c.M])
			c.first, rows = must(c.measure(t.Context(), sweep.Software, rm.TieFirst, sweep.Limits{Frames: frames}, nil)), rows[1:]
			got, expected := c.rows()[0], want.FER*float64(frames)
			if frames == want.Frames {
				whole++
			} else if math.Abs(got.FER*float64(frames)-expected) <= 4*math.Sqrt(expected)+1 &&
				math.Abs(float64(got.MeanFODs)/float64(want.MeanFODs)-1) < 0.02 {
				got.Frames, got.FER, got.FERLow, got.FERHigh, got.MeanFODs = want.Frames, want.FER, want.FERLow, want.FERHigh, want.MeanFODs
			}
			if got != want {
				t.Errorf("got %+v, but the file has %+v", got, want)
			}
		}
	}
	if len(rows) > 0 || whole == 0 {
		t.Errorf("the file has %d points too many, and %d were run in full", len(rows), whole)
	}
}

func TestThePageShowsEveryPicture(t *testing.T) {
	testenv.Slow(t)
	dir, text := t.TempDir(), string(must(os.ReadFile(string(pageIn(testenv.Root("docs"))))))
	if err := redraw(t.Context(), dir, map[int]sweep.Limits{6: {Frames: 77}, 7: {Frames: 77}}, nil); err != nil {
		t.Fatal(err)
	}
	pictures := must(filepath.Glob(filepath.Join(dir, "images", "*.png")))
	for _, picture := range pictures {
		if !strings.Contains(text, "(images/"+filepath.Base(picture)+")") {
			t.Errorf("the page does not show %s", picture)
		}
	}
	// The exact rates, which come first, do not depend on the effort.
	const exactRows = 16
	got := must(readData[tiePoint](filepath.Join(dir, "data", "paper-ties.csv")))
	want := must(readData[tiePoint](testenv.Root("docs", "data", "paper-ties.csv")))
	if len(pictures) != 3 || len(got) != len(want) || !slices.Equal(got[:exactRows], want[:exactRows]) {
		t.Errorf("drew %v, and wrote %+v", pictures, got)
	}
}

// RM(4,2) takes 3(r-1)+4 = 7 cycles an iteration and at most 2 iterations: 80 * 16 / 14 Mb/s.
func TestThroughputComesFromTheCycleCounts(t *testing.T) {
	testenv.Tool(t, "verilator")
	table, err := throughputTable(t.Context(), host.Target{
		Design: "--design paper -m 4 -r 2", CacheDir: testenv.CacheDir(),
	})
	if err != nil || !strings.Contains(table, "| 7.00 |") || !strings.Contains(table, "(2 iterations), coded Mb/s | 91 |") {
		t.Errorf("got %v and\n%s", err, table)
	}
}

func TestBadArguments(t *testing.T) {
	if runPaper(t.Context(), t.TempDir(), "") == nil || runPaper(t.Context(), testenv.Root("docs"), "figures") == nil {
		t.Error("a missing page or an unknown part was accepted")
	}
}
