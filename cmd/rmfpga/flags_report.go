package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/rmfpga/rmfpga/internal/system/atomicfile"
)

// reportFlags name the report files.
type reportFlags struct {
	cmd         *cobra.Command
	json, junit string
}

// addReportFlags adds --json.
func addReportFlags(cmd *cobra.Command) *reportFlags {
	f := &reportFlags{cmd: cmd}
	cmd.Flags().StringVar(&f.json, "json", "", "write a JSON report to `FILE`")
	return f
}

// withJUnit adds --junit, for a command whose reports are junitReports.
func (f *reportFlags) withJUnit() *reportFlags {
	f.cmd.Flags().StringVar(&f.junit, "junit", "", "write a JUnit report to `FILE`")
	return f
}

type junitReport interface{ WriteJUnit(io.Writer) error }

var errUnfinished = errors.New("the run has not finished: it is still going, or it was killed")

// run does a command's work, once its usage has been checked. However the program ends, the report
// files then tell of this run and no earlier one. They hold an unfinished report while the work goes
// on, and the final one before its summary is printed. Work that has nothing to report returns nil.
func (f *reportFlags) run(unfinished func(why error) any, work func() (report any, summary string, err error)) error {
	if err := f.save(atomicfile.Supersede, unfinished(errUnfinished)); err != nil {
		return err
	}
	report, summary, err := work()
	if report == nil {
		report = unfinished(cmp.Or(f.cmd.Context().Err(), err))
	}
	err = errors.Join(err, f.save(atomicfile.Write, report))
	if summary == "" {
		return err
	}
	_, printErr := fmt.Fprint(f.cmd.OutOrStdout(), summary)
	return errors.Join(err, printErr)
}

func (f *reportFlags) save(write func(path string, fill func(io.Writer) error) error, report any) (err error) {
	if f.json != "" {
		err = write(f.json, func(w io.Writer) error {
			encoder := json.NewEncoder(w)
			encoder.SetIndent("", "  ")
			encoder.SetEscapeHTML(false)
			return encoder.Encode(report)
		})
	}
	if junit, ok := report.(junitReport); ok && f.junit != "" {
		err = errors.Join(err, write(f.junit, junit.WriteJUnit))
	}
	return err
}

// unfinishedWithout makes the unfinished report of synth or build. It has no figures, and the key that
// holds the command's verdict is false.
func unfinishedWithout(verdict string) func(error) any {
	return func(why error) any { return map[string]any{"schema": 1, verdict: false, "error": why.Error()} }
}
