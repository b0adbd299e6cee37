package sweep

import (
	"errors"
	"io"

	"github.com/rmfpga/rmfpga/internal/measure/plot"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/system/progress"
)

// A Destination says how to print a report, and names the files to write, if any.
type Destination struct{ Format, JSON, Plot string }

// check refuses a picture that cannot be written, before the work starts. The command checks and locks the JSON file.
func (d Destination) check() error {
	if d.Plot == "" {
		return nil
	}
	if err := plot.CheckPath(d.Plot); err != nil {
		return exit.Usagef("%w", err)
	}
	return nil
}

// Merge adds up the files of all the shards of one sweep, and delivers the sum.
func (d Destination) Merge(paths []string, out, log io.Writer) error {
	if err := d.check(); err != nil {
		return err
	}
	r, err := Merge(paths)
	if err != nil {
		return err
	}
	status := progress.New(log)
	if err := r.replace(d.JSON, status); err != nil {
		return err
	}
	if err := (Runner{Progress: status, Output: &Output{Writer: out, Format: d.Format}, File: d.JSON, Plot: d.Plot}).deliver(r); err != nil {
		return exit.Devicef("%w", err)
	}
	return r.Verdict()
}

// deliver writes the files before it prints, since printing can block or end the process.
func (runner Runner) deliver(r *Report) error {
	var saveErr, plotErr error
	if runner.File != "" && !isStream(runner.File) {
		saveErr = r.Save(runner.File)
	}
	if runner.Plot != "" && r.FERPoints() != nil {
		plotErr = r.Figure().Write(runner.Plot)
	}
	runner.Progress.Clear()
	printErr := runner.Output.Print(r)
	if isStream(runner.File) {
		saveErr = r.Save(runner.File)
	}
	if runner.Plot != "" && r.FERPoints() == nil {
		runner.Progress.Notef("note: there is no rate to draw, so %s was not written", runner.Plot)
	}
	for _, note := range r.caveats() {
		runner.Progress.Notef("%s", note)
	}
	return errors.Join(saveErr, plotErr, printErr)
}

// Draw writes the comparison to the file Plot.
func (d Destination) Draw(c Comparison) error {
	if d.Plot == "" {
		return exit.Usagef("name the picture with --plot FILE, which ends in .svg or .png")
	}
	if err := d.check(); err != nil {
		return err
	}
	figure, verdict, err := c.Figure()
	if err != nil {
		return err
	}
	return errors.Join(verdict, figure.Write(d.Plot))
}
