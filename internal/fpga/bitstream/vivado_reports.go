package bitstream

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Utilization holds the main rows of report_utilization.
type Utilization struct {
	LUTs, MemoryLUTs, FlipFlops, BRAM36, DSPs Usage
}

// Usage is one row of report_utilization.
type Usage struct{ Used, Available float64 }

var decimal = regexp.MustCompile(`^-?\d{1,12}(\.\d+)?$`)

// number accepts only plain decimals, since a report with nothing to time says "NA" or "inf".
func number(text string) (float64, error) {
	if !decimal.MatchString(text) {
		return 0, fmt.Errorf("%q is not a number", text)
	}
	return strconv.ParseFloat(text, 64)
}

// ParseUtilization reads the output of report_utilization.
func ParseUtilization(report string) (Utilization, error) {
	var u Utilization
	wanted := map[string]*Usage{
		"Slice LUTs": &u.LUTs, "LUT as Memory": &u.MemoryLUTs, "Slice Registers": &u.FlipFlops,
		"Block RAM Tile": &u.BRAM36, "DSPs": &u.DSPs,
	}
	var columns []string // they differ between releases
	for line := range strings.Lines(report) {
		cells := strings.Split(line, "|")
		for i := range cells {
			cells[i] = strings.Trim(cells[i], " *\r\n")
		}
		if slices.Contains(cells, "Used") {
			columns = cells
		}
		used, available := slices.Index(columns, "Used"), slices.Index(columns, "Available")
		if available < 1 || len(cells) != len(columns) || wanted[cells[1]] == nil {
			continue
		}
		row := wanted[cells[1]]
		var errUsed, errAvailable error
		row.Used, errUsed = number(cells[used])
		row.Available, errAvailable = number(cells[available])
		if err := errors.Join(errUsed, errAvailable); err != nil {
			return u, fmt.Errorf("row %s: %w", cells[1], err)
		}
		delete(wanted, cells[1]) // later tables repeat some names
	}
	for _, name := range []string{"Slice LUTs", "Slice Registers", "Block RAM Tile"} {
		if wanted[name] != nil {
			return u, fmt.Errorf("it has no row for %s", name)
		}
	}
	return u, nil
}

// Timing holds the verdict of report_timing_summary. Slacks are the worst, in nanoseconds.
type Timing struct {
	SetupSlack, HoldSlack, PulseSlack float64
	TotalSetupSlack                   float64
	FailingEndpoints, Endpoints       int
	ClaimsMet                         bool     // Vivado's own verdict, which ignores untimed logic and ports
	Unconstrained                     []string // findings that leave logic untimed
	UntimedPorts                      []string // findings about pins alone
	From, To                          string   // the ends of the worst setup path
}

// SlackMet reports whether every path that was timed meets its constraint.
func (t Timing) SlackMet() bool {
	return t.ClaimsMet && min(t.SetupSlack, t.HoldSlack, t.PulseSlack) >= 0
}

var (
	summaryRow = regexp.MustCompile(`Design Timing Summary[\s|-]+WNS\(ns\).*\n[ -]+\r?\n(.*)\n`)
	verdict    = regexp.MustCompile(`All user specified timing constraints are (met)|Timing constraints are not met|There are no user specified timing constraints`)
	finding    = regexp.MustCompile(`(?m)^ *There (?:is|are) ([1-9]\d* [^\r\n]*)`)
	untimed    = regexp.MustCompile(`register/latch pins? with no clock|pins? that (is|are) not constrained|combinational`)
	portOnly   = regexp.MustCompile(`ports? with no (in|out)put delay specified`)
	setupPath  = regexp.MustCompile(`Slack \(\w+\) *: *(-?[\d.]+)ns +\(required time - arrival time\)\s+Source: +(\S+)(?s:.*?)Destination: +(\S+)`)
)

// ParseTiming reads the output of report_timing_summary.
func ParseTiming(report string) (Timing, error) {
	var t Timing
	row, said := summaryRow.FindStringSubmatch(report), verdict.FindStringSubmatch(report)
	if row == nil || said == nil || !strings.Contains(report, "checking unconstrained_internal_endpoints") {
		return t, errors.New("it lacks the timing summary, its verdict or the check for unconstrained logic")
	}
	t.ClaimsMet = said[1] != ""
	for _, match := range finding.FindAllStringSubmatch(report, -1) {
		text := strings.TrimSuffix(strings.TrimSuffix(strings.TrimSpace(match[1]), " (HIGH)"), ".")
		if untimed.MatchString(text) {
			t.Unconstrained = append(t.Unconstrained, text)
		} else if portOnly.MatchString(text) {
			t.UntimedPorts = append(t.UntimedPorts, text)
		}
	}

	fields := strings.Fields(row[1])
	var figures [12]float64 // worst slack, total slack, failing and all endpoints; setup, hold, pulse width
	if len(fields) != len(figures) {
		return t, fmt.Errorf("its timing summary has %d figures, not %d", len(fields), len(figures))
	}
	if fields[0] == "NA" || fields[0] == "inf" {
		t.Unconstrained = append(t.Unconstrained, "no path was timed")
		return t, nil
	}
	for i, field := range fields {
		var err error
		if figures[i], err = number(field); err != nil {
			return t, fmt.Errorf("timing summary: %w", err)
		}
	}
	t.SetupSlack, t.TotalSetupSlack, t.HoldSlack, t.PulseSlack = figures[0], figures[1], figures[4], figures[8]
	t.FailingEndpoints, t.Endpoints = int(figures[2]), int(figures[3])
	for _, path := range setupPath.FindAllStringSubmatch(report, -1) {
		if path[1] == fields[0] {
			t.From, t.To = path[2], path[3]
			break
		}
	}
	return t, nil
}
