package main

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"sort"
	"strconv"

	"github.com/rmfpga/rmfpga/internal/system/atomicfile"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/rm"
)

// A tuning is the measurement behind one decoder's defaults. It first finds the least effort that
// comes near the fewest errors, and then the largest Accept that adds almost none.
type tuning struct {
	codes [][2]int // as m and r
	// start is the design with which the search for an Eb/N0 runs.
	start func(code rm.Code) rm.Design
	// effort points to the parameter that flag names. It is tried at each of the choices that suit the code.
	flag    string
	effort  func(*rm.Design) *int
	choices []int
	suit    func(code rm.Code, choice int) (effort int, tried bool)
}

var tunings = map[string]tuning{
	rm.Soft: {
		codes: [][2]int{{4, 2}, {5, 2}, {5, 3}, {6, 2}, {6, 4}, {7, 2}, {7, 4}, {8, 2}, {8, 3}},
		start: func(code rm.Code) rm.Design {
			return rm.Design{Name: rm.Soft, M: code.M(), R: code.R(), LLRBits: 5, Lanes: 8, Nmax: 32, Agree: 4}
		},
		// One lane is not a choice, since on some codes its votes are too weak to overturn small values.
		flag: "lanes", effort: func(d *rm.Design) *int { return &d.Lanes }, choices: []int{2, 4, 8, 16},
		suit: func(code rm.Code, lanes int) (int, bool) { return lanes, code.M() < 8 || lanes >= 8 },
	},
	rm.Ensemble: {
		codes: [][2]int{{4, 2}, {5, 2}, {5, 3}, {6, 2}, {6, 4}, {7, 2}, {7, 4}, {7, 5}, {8, 2}, {8, 3}, {8, 4}},
		start: func(code rm.Code) rm.Design {
			return rm.Design{Name: rm.Ensemble, M: code.M(), R: code.R(), LLRBits: 5, Nmax: min(32, code.N()-1), Agree: 4, Reject: 255}
		},
		flag: "nmax", effort: func(d *rm.Design) *int { return &d.Nmax }, choices: []int{32, 64, 128, 256},
		suit: func(code rm.Code, nmax int) (int, bool) { return min(nmax, code.N()-1, 255), nmax <= max(32, code.N()) },
	},
}

const (
	tuningFrames = 1 << 20
	// The tuning is done at the first quarter of a dB where the frame error rate is under tuningRate.
	tuningRate = 1.5e-3
	// Less effort may multiply the frame errors by effortTolerance, and Accept by acceptTolerance.
	effortTolerance, acceptTolerance = 1.25, 1.05
)

// A trial decodes the same frames with different designs. It fails only when its context ends.
type trial struct {
	ebn0 float64
	err  error
}

// run decodes the frames with these numbers. It returns those that go wrong, and the mean number of passes.
func (t *trial) run(ctx context.Context, d rm.Design, numbers []int) (wrong []int, meanPasses float64) {
	const chunk = 1 << 12
	decoder, err := d.Golden(0)
	source, sourceErr := traffic.AWGN(t.ebn0).For(d).Source(1)
	t.err = errors.Join(t.err, err, sourceErr)
	sent, frames := make([]rm.Word, chunk), make([]rm.Frame, chunk)
	for i := range frames {
		sent[i], frames[i].Values = rm.NewWord(d.Code().N()), make(rm.Values, d.Code().N())
	}
	for batch := range slices.Chunk(numbers, chunk) {
		if t.err != nil {
			break
		}
		for i, number := range batch {
			source.FillValues(sent[i], frames[i].Values, uint64(number), 1)
		}
		var results []rm.Result
		results, t.err = decoder.DecodeFramesContext(ctx, frames[:len(batch)])
		for i, result := range results {
			if !result.Word.Equal(sent[i]) {
				wrong = append(wrong, batch[i])
			}
			meanPasses += float64(result.Iterations) / float64(len(numbers))
		}
	}
	return wrong, meanPasses
}

// tune returns the design that it chooses for the code, and the evidence as a row under [tuning.heading].
func (u tuning) tune(ctx context.Context, code rm.Code) (rm.Design, []string, error) {
	d, all := u.start(code), make([]int, tuningFrames)
	for i := range all {
		all[i] = i
	}
	var t trial
	sample := all[:tuningFrames/32]
	for t.ebn0 = 1; t.err == nil; t.ebn0 += 0.25 {
		// A thousand frames are enough to skip a rate that is far too high.
		if wrong, _ := t.run(ctx, d, all[:1000]); len(wrong) > 8 {
			continue
		}
		if wrong, _ := t.run(ctx, d, sample); float64(len(wrong)) < tuningRate*float64(len(sample)) {
			break
		}
	}

	row := []string{strconv.Itoa(code.M()), strconv.Itoa(code.R()), fmt.Sprint(t.ebn0)}
	var efforts []int
	wrongWith, fewest := map[int][]int{}, tuningFrames
	for _, choice := range u.choices {
		cell := ""
		if effort, tried := u.suit(code, choice); tried {
			*u.effort(&d), efforts = effort, append(efforts, effort)
			wrongWith[effort], _ = t.run(ctx, d, all)
			cell, fewest = strconv.Itoa(len(wrongWith[effort])), min(fewest, len(wrongWith[effort]))
		}
		row = append(row, cell)
	}
	*u.effort(&d) = efforts[slices.IndexFunc(efforts, func(effort int) bool {
		return float64(len(wrongWith[effort])) <= effortTolerance*float64(fewest)
	})]

	// A frame whose first codeword and whose best are both right is right at any Accept.
	bestWrong := wrongWith[*u.effort(&d)]
	d.Accept = 255
	firstWrong, _ := t.run(ctx, d, all)
	doubtful := slices.Compact(slices.Sorted(slices.Values(append(firstWrong, bestWrong...))))
	d.Accept = sort.Search(63, func(below int) bool {
		d.Accept = below + 1
		wrong, _ := t.run(ctx, d, doubtful)
		return float64(len(wrong)) >= acceptTolerance*float64(len(bestWrong))
	})
	wrong, _ := t.run(ctx, d, doubtful)
	_, passes := t.run(ctx, d, sample)
	return d, append(row, strconv.Itoa(*u.effort(&d)), strconv.Itoa(d.Accept), strconv.Itoa(len(wrong)), fmt.Sprintf("%.2f", passes)), t.err
}

func (u tuning) heading() []string {
	heading := []string{"m", "r", "ebn0_db"}
	for _, choice := range u.choices {
		heading = append(heading, fmt.Sprintf("errors_with_%s_up_to_%d", u.flag, choice))
	}
	return append(heading, u.flag, "accept", "errors", "mean_passes")
}

func defaultsPath(docs, design string) string {
	return filepath.Join(docs, "data", design+"-defaults.csv")
}

func defaultDesign(design string, code rm.Code) (rm.Design, error) {
	return rm.NewDesign(rm.Settings{"design": design, "m": strconv.Itoa(code.M()), "r": strconv.Itoa(code.R())})
}

// measureDefaults rewrites a decoder's data file, and fails if package rm has other defaults. Given
// one code as "m,r", it only prints that code's row.
func measureDefaults(ctx context.Context, docs, design, only string) error {
	u := tunings[design]
	if only != "" {
		var m, r int
		_, scanErr := fmt.Sscanf(only, "%d,%d", &m, &r)
		if _, err := rm.NewCode(m, r); scanErr != nil || err != nil || r < 2 {
			return exit.Usagef("cannot tune %q: give m and r as in 8,4, with r from 2 to m-1", only)
		}
		u.codes = [][2]int{{m, r}}
	}
	rows := [][]string{u.heading()}
	var differences error
	for _, size := range u.codes {
		code, _ := rm.NewCode(size[0], size[1])
		d, row, err := u.tune(ctx, code)
		if err != nil {
			return err
		}
		rows = append(rows, row)
		if have, _ := defaultDesign(design, code); have != d {
			differences = errors.Join(differences, fmt.Errorf("the measurement gives %v, but the defaults are %v", d.Settings(), have.Settings()))
		}
	}
	write := func(w io.Writer) error { return csv.NewWriter(w).WriteAll(rows) }
	if only != "" {
		return write(os.Stdout)
	}
	return errors.Join(differences, atomicfile.Write(defaultsPath(docs, design), write))
}
