package main

import (
	"fmt"
	"slices"

	"github.com/rmfpga/rmfpga/internal/system/progress"
)

// What arXiv 2012.00581 reports for RM(6,3) after place and route.
const (
	publishedLUTs, publishedFlipFlops = 602_111, 65_699
	publishedMHz                      = 80
	publishedMbps, publishedWorstMbps = 284, 171

	publishedRate      = publishedMbps / float64(publishedMHz*frameBits)
	publishedWorstRate = publishedWorstMbps / float64(publishedMHz*frameBits)
)

// frameBits is the length of RM(6,3), the code of the paper and of the README's figures.
const frameBits = 64

// facts are all that was measured of a row.
type facts struct {
	row
	area, speed result
}

// A column gives its cell for any row that has been measured. The paper has figures for some.
type column struct {
	name      string
	cell      func(facts) string
	published string
}

func (r results) facts(of row, area func(row) job) facts {
	f := facts{row: of, area: r.Runs[area(of).command], speed: r.Runs[of.bench().command]}
	f.speed.FramesPerCycle *= float64(max(of.cores, 1))
	f.speed.WorstCase.FramesPerCycle *= float64(max(of.cores, 1))
	return f
}

// decoderFacts leaves out of the area all but the decoder.
func (r results) decoderFacts(of row) facts {
	f := r.facts(of, row.synth)
	f.area.mapped = f.area.Decoder
	return f
}

func (f facts) measured() bool { return f.area.LUTs > 0 && f.speed.FramesPerCycle > 0 }

// marked adds a warning to a row's name if the RTL has changed since any of its figures was measured.
func (f facts) marked(name string) string {
	if f.area.Stale || f.speed.Stale {
		return name + " (stale)"
	}
	return name
}

func (f facts) perMillionLUTs() float64 { return f.speed.FramesPerCycle * 1e6 / float64(f.area.LUTs) }

func (f facts) operatingPoint() string {
	if ebn0 := f.speed.Counters.EbN0; ebn0 != 0 {
		return fmt.Sprint(ebn0, " dB")
	}
	return fmt.Sprintf("p = %.3g", f.speed.Counters.P)
}

func (f facts) mbps(framesPerCycle float64) string {
	return whole(framesPerCycle * f.area.ClockMHz * float64(f.target().Design.Code().N()))
}

func (r row) share(luts int) string {
	return fmt.Sprintf("%.1f%%", 100*float64(luts)/float64(r.target().Board.Capacity.LUTs))
}

func code(text string) string { return "`" + text + "`" }
func whole(x float64) string  { return progress.Count(int(x + 0.5)) }

func rate(x float64) string {
	if x >= 100 {
		return whole(x)
	}
	return fmt.Sprintf("%#.3g", x)
}

// unlessZero leaves a cell empty if its figure was not recorded.
func unlessZero[T int | float64](format string, x T) string {
	if x == 0 {
		return ""
	}
	return fmt.Sprintf(format, x)
}

var (
	lutsColumn   = column{"LUTs", func(f facts) string { return progress.Count(f.area.LUTs) }, whole(publishedLUTs)}
	shareColumn  = column{"Of the board", func(f facts) string { return f.share(f.area.LUTs) }, fastRow.share(publishedLUTs)}
	boardColumn  = column{"Board", func(f facts) string { return f.board }, ""}
	stateColumns = []column{
		{"Flip-flops", func(f facts) string { return progress.Count(f.area.FlipFlops) }, whole(publishedFlipFlops)},
		{"BRAM36", func(f facts) string { return fmt.Sprint(f.area.BRAM36) }, ""},
	}
	levelsColumn = column{"Levels", func(f facts) string { return fmt.Sprint(f.area.LogicLevels) }, ""}
	chainsColumn = column{"Chains", func(f facts) string { return fmt.Sprint(f.area.CarryChains) }, ""}
	rateColumns  = []column{
		{"At", facts.operatingPoint, ""},
		{"Frames a cycle", func(f facts) string { return rate(f.speed.FramesPerCycle) }, rate(publishedRate)},
		{"Worst case", func(f facts) string { return rate(f.speed.WorstCase.FramesPerCycle) }, rate(publishedWorstRate)},
	}
	meritColumns = []column{
		{"Latency", func(f facts) string { return fmt.Sprint(f.speed.LatencyCycles) }, ""},
		{"Frames a cycle per million LUTs", func(f facts) string { return rate(f.perMillionLUTs()) }, rate(publishedRate * 1e6 / publishedLUTs)},
	}
	clockColumn = column{"Clock, MHz", func(f facts) string { return fmt.Sprint(f.area.ClockMHz) }, whole(publishedMHz)}
	limitColumn = column{"Post-route limit, MHz", func(f facts) string { return fmt.Sprint(f.area.FmaxMHz) }, ""}
	mbpsColumns = []column{
		{"Coded Mb/s", func(f facts) string { return f.mbps(f.speed.FramesPerCycle) }, whole(publishedMbps)},
		{"Worst case, Mb/s", func(f facts) string { return f.mbps(f.speed.WorstCase.FramesPerCycle) }, whole(publishedWorstMbps)},
	}
)

// table has a line for each row, and one for the paper's decoder if that has a name.
func table(rows []row, read func(row) facts, publishedName string, groups ...[]column) string {
	columns := slices.Concat(groups...)
	cells := func(first string, cell func(column) string) []string {
		line := []string{first}
		for _, c := range columns {
			line = append(line, cell(c))
		}
		return line
	}
	var lines [][]string
	for _, r := range rows {
		f, name := read(r), code(r.flags())
		if !f.measured() {
			lines = append(lines, []string{name, "not measured"})
			continue
		}
		lines = append(lines, cells(f.marked(name), func(c column) string { return c.cell(f) }))
	}
	if publishedName != "" {
		lines = append(lines, cells(publishedName, func(c column) string { return c.published }))
	}
	return markdown(cells("Design", func(c column) string { return c.name }), lines)
}

func (r results) tables() map[string]string {
	synthesised := func(of row) facts { return r.facts(of, row.synth) }
	routed := func(of row) facts { return r.facts(of, row.build) }
	needed := column{"Eb/N0 needed, dB", func(f facts) string { return unlessZero("%.2f", r.needed(f.design)) },
		unlessZero("%.2f", r.needed(paperFlags))}
	onBoard := slices.Concat([]column{boardColumn, lutsColumn, shareColumn}, stateColumns, []column{levelsColumn})
	return map[string]string{
		"decoders": table(decoderRows, r.decoderFacts, "The paper's, as published",
			[]column{needed, lutsColumn}, stateColumns, []column{levelsColumn, chainsColumn}, rateColumns, meritColumns),
		"routed": table(routedRows, routed, "The paper's, on an XC7VX1140T",
			[]column{lutsColumn}, stateColumns, []column{clockColumn, limitColumn}, rateColumns[:2], mbpsColumns),
		"devices": table(deviceRows, synthesised, "", onBoard, rateColumns[:2], []column{{"Assumed clock, MHz", clockColumn.cell, ""}}, mbpsColumns),
		"hard":    table(hardRows, synthesised, "", onBoard, rateColumns, meritColumns),
	}
}

// headline is the README's help in choosing a design.
func (r results) headline() string {
	line := func(name, when string, f facts) []string {
		if !f.measured() {
			return []string{name, when, "not measured"}
		}
		return []string{f.marked(name), when, unlessZero("%.1f dB", r.needed(f.design)), progress.Count(f.area.LUTs),
			rate(f.speed.FramesPerCycle) + " at " + f.operatingPoint(), rate(f.speed.WorstCase.FramesPerCycle)}
	}
	text := markdown(
		[]string{"RM(6,3)", "Choose it when", "Eb/N0 for 1 failed frame in 1,000 (simulated)", "LUTs of the decoder (estimated)",
			"Frames a cycle (simulated)", "At worst"},
		[][]string{
			line(code(ensembleRow.design), "the receiver says how sure it is of each bit", r.decoderFacts(ensembleRow)),
			line(code(softRow.design), "you must keep the results of an earlier design, or need a lower latency", r.decoderFacts(softRow)),
			line(code(fastRow.design), "the receiver gives only bits, or the worst case must be fast", r.decoderFacts(fastRow)),
			{"The paper's own hardware", "never; `--design paper` reproduces its results, but not these figures",
				unlessZero("%.1f dB", r.needed(paperFlags)), whole(publishedLUTs) + " (published)",
				rate(publishedRate) + " (published)", rate(publishedWorstRate)},
		})
	gbps := func(f facts) string { return rate(f.speed.FramesPerCycle * f.area.ClockMHz * frameBits / 1000) }
	if f := r.facts(routedRow, row.build); f.measured() {
		text += fmt.Sprintf("\nThe ensemble decoder meets timing at %g MHz on a ULX3S (post-route), which gives %s of coded bits at %s.",
			f.area.ClockMHz, f.marked(gbps(f)+" Gb/s"), f.operatingPoint())
	}
	if f := r.facts(coresRow, row.synth); f.measured() {
		text += fmt.Sprintf("\nWith `--cores %d` the ensemble decoder takes %s of a VC709 (estimated), and gives %s at %s if the assumed %g MHz closes.",
			f.cores, f.share(f.area.LUTs), f.marked(gbps(f)+" Gb/s"), f.operatingPoint(), f.area.ClockMHz)
	}
	return text + "\n"
}
