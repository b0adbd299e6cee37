package bitstream

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
	"strings"

	"github.com/rmfpga/rmfpga/internal/fpga"
	"github.com/rmfpga/rmfpga/internal/fpga/synth"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/system/tool"
)

const (
	vivadoScript      = "build.tcl"
	vivadoLog         = "build.log"
	utilizationReport = "utilization.rpt"
	timingReport      = "timing.rpt"
	noLicence         = "Common 17-345"
)

var (
	// droppedTable matches the warnings that build.tcl turns into errors, but not Vivado's echo of the script.
	droppedTable = regexp.MustCompile(`^[A-Z ]+: \[Synth 8-(311|6896)\]`)
	loopLimit    = regexp.MustCompile(`Synth 8-(403|3380)\]`)
	// congestion matches the ways in which Vivado gives up on a design whose every count is under 100%.
	congestion = regexp.MustCompile(`^(ERROR|CRITICAL WARNING): \[(Place 30-(484|487)|Route 35-(2|3|162))\]`)
)

// firstBuildAdvice suggests a small first build if the design has tables, which Vivado may be slow to compute.
func (j job) firstBuildAdvice() string {
	if d := j.Design; j.Board.Family != fpga.Xilinx7 || !d.ROM || d.M-d.R != 3 || d.M <= 5 {
		return ""
	}
	return "Vivado computes this design's tables as it elaborates, which may be slow, and has not been tried. " +
		"Make a first build with -m 5 -r 2, which has the same table and is far smaller"
}

type vivadoFlow struct {
	job
	vivado string
}

func (f *vivadoFlow) scripts() (map[string]string, string, error) {
	var generics []string
	for _, p := range f.Parameters() {
		generics = append(generics, p.Name+"="+p.Value)
	}
	var script Script
	script.Set("part", f.Board.Part)
	script.Set("top", f.Board.Top)
	script.SetList("sources", f.sources())
	script.Set("constraints", f.Board.Constraints())
	script.SetList("generics", generics)
	script.Set("bitstream", FileName)
	text, err := script.With(vivadoScript)
	return map[string]string{vivadoScript: text}, "vivado " + strings.Join(BatchArgs(vivadoScript), " "), err
}

func (f *vivadoFlow) findTools(context.Context) (err error) {
	f.vivado, err = FindVivado("source Vivado's settings64.sh, or use --dry-run --out DIR " +
		"for a folder that builds on another machine")
	return err
}

func (f *vivadoFlow) run(ctx context.Context, report *Report) error {
	report.Tool = "Vivado"
	stages := f.showStages("starting Vivado")
	var dropped, congested string
	runErr := tool.Command{
		Path: f.vivado, Args: BatchArgs(vivadoScript), Dir: f.Dir, LogFile: f.path(vivadoLog),
		Outputs: []string{FileName},
		OnLine: func(line string) {
			if congestion.MatchString(line) {
				congested = cmp.Or(congested, line)
			}
			if name, ok := strings.CutPrefix(line, "rmfpga stage: "); ok {
				stages.enter(name)
			} else if version, ok := strings.CutPrefix(line, "rmfpga version: "); ok {
				report.ToolVersion = version
			} else if droppedTable.MatchString(line) {
				dropped = cmp.Or(dropped, line)
			} else if strings.HasPrefix(line, "CRITICAL WARNING: ") {
				report.warn(line)
				if strings.HasPrefix(line, "CRITICAL WARNING: Vivado ") { // The script's own, which comes at the start.
					f.status.Notef("%s", line)
				}
			}
		},
	}.Run(ctx)
	stages.stop()
	if ctx.Err() != nil {
		return ctx.Err()
	}

	// A design that is too large or too slow also stops the script, and the reports tell which.
	areaErr, timingErr := f.readUtilization(report), f.readTiming(report)
	switch {
	case dropped != "":
		return exit.Failf("there is no bitstream, since Vivado dropped the contents of a memory:\n  %s\n"+
			"The hard decoder needs no table with --fod fht. The full log is %s", dropped, f.path(vivadoLog))
	case runErr != nil && exit.Status(areaErr) == exit.Fail:
		return areaErr
	case runErr != nil && congested != "":
		report.TimingMet = false // Nets that are not routed have no real delay.
		return exit.Failf("the design is too crowded for Vivado to place and route on the %s:\n  %s\n%s. The full log is %s",
			f.Board.Name, congested, f.congestionAdvice(), f.path(vivadoLog))
	case exit.Status(timingErr) == exit.Fail:
		return timingErr
	case runErr != nil && strings.Contains(runErr.Error(), noLicence):
		return fmt.Errorf("%w\nThis Vivado has no licence for the %s; the free edition builds for the arty-a7-100t",
			runErr, f.Board.Part)
	case runErr != nil && loopLimit.MatchString(runErr.Error()):
		return fmt.Errorf("%w\nIf that loop computes a table of the hard decoder, build with --fod fht, which has none", runErr)
	case runErr != nil:
		return runErr
	}
	return errors.Join(areaErr, timingErr)
}

// congestionAdvice names a design with about a quarter fewer cores, or else a narrower one.
func (j job) congestionAdvice() string {
	if cores := j.Design.CoreCount(); cores > 1 {
		return fmt.Sprintf("Try --cores %d", cores*3/4)
	}
	narrower := j.Design.Narrower()
	if len(narrower) == 0 {
		return "Choose a smaller code or a larger board"
	}
	advice := "Try " + strings.Join(narrower[0].FlagsFrom(j.Design), " ")
	if !narrower[0].SameResults(j.Design) {
		advice += ", which changes the decoder's results"
	}
	return advice
}

func readReport[T any](path string, parse func(string) (T, error)) (figures T, err error) {
	text, err := os.ReadFile(path)
	if err == nil {
		figures, err = parse(string(text))
	}
	if err != nil {
		err = fmt.Errorf("cannot use the report %s: %w", path, err)
	}
	return figures, err
}

func (f *vivadoFlow) readUtilization(report *Report) error {
	u, err := readReport(f.path(utilizationReport), ParseUtilization)
	if err != nil {
		return err
	}
	report.Area = &fpga.Area{LUTs: int(u.LUTs.Used), MemoryLUTs: int(u.MemoryLUTs.Used),
		FlipFlops: int(u.FlipFlops.Used), BRAM36: u.BRAM36.Used}
	report.Capacity = &fpga.Area{LUTs: int(u.LUTs.Available), MemoryLUTs: int(u.MemoryLUTs.Available),
		FlipFlops: int(u.FlipFlops.Available), BRAM36: u.BRAM36.Available}
	return f.CheckFit(*report.Area)
}

func (f *vivadoFlow) readTiming(report *Report) error {
	path := f.path(timingReport)
	t, err := readReport(path, ParseTiming)
	if err != nil {
		return err
	}
	if t.Endpoints > 0 {
		report.setSlack(t.SetupSlack)
	}
	report.Unconstrained, report.CriticalPath = t.Unconstrained, synth.Path{From: t.From, To: t.To}
	for _, finding := range t.UntimedPorts {
		f.status.Notef("Note: Vivado found %s", finding)
	}
	switch {
	case t.Endpoints > 0 && !t.SlackMet():
		return report.missedTiming(fmt.Sprintf("worst slack: setup %.3f ns, hold %.3f ns, pulse width %.3f ns; "+
			"%d of %d endpoints fail setup", t.SetupSlack, t.HoldSlack, t.PulseSlack, t.FailingEndpoints, t.Endpoints), path)
	case t.Endpoints == 0 || len(t.Unconstrained) > 0:
		return exit.Failf("some logic is unconstrained, so its timing is unknown and there is no bitstream; see %s:\n  %s",
			path, strings.Join(t.Unconstrained, "\n  "))
	}
	report.TimingMet = true
	return nil
}
