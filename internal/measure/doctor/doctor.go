// Package doctor checks what a run depends on, and gives the cure for whatever is wrong.
package doctor

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/fpga"
	"github.com/rmfpga/rmfpga/internal/system/exit"
)

// A Status is the outcome of one check.
type Status string

// The outcomes.
const (
	OK   Status = "ok"
	Note Status = "note" // something is missing or odd, but the device asked for does not need it
	Fail Status = "FAIL"
)

// A Check is one finding. Unless it is OK, its Detail ends with the cure.
type Check struct {
	Name   string `json:"name"`
	Status Status `json:"status"`
	Detail string `json:"detail"`
}

func (c Check) String() string {
	const indent = "\n                      "
	return fmt.Sprintf("%-5s %-15s %s", c.Status, c.Name, strings.ReplaceAll(c.Detail, "\n", indent))
}

// A Report is every finding, in order.
type Report struct {
	Schema int     `json:"schema"`
	Checks []Check `json:"checks"`
}

// Unfinished returns the report of a run that has not made its checks.
func Unfinished(why error) Report {
	return Report{Schema: 1, Checks: []Check{{"run", Fail, why.Error()}}}
}

// Options say which device the checks are for.
type Options struct {
	host.Target
	Out io.Writer // receives each check as it is made
}

type examination struct {
	Options
	board  fpga.Board // the zero value if none is named
	report Report
	// wrongDesign is set if the link failed in a way that is a verdict on the design.
	wrongDesign bool
}

// Run makes the checks. It opens a port only if Options name a board or a port, since a bridge may
// belong to another gadget. There is always a report, and it has a failed check if there is an error.
func Run(ctx context.Context, o Options) (report Report, err error) {
	e := &examination{Options: o, report: Report{Schema: 1}}
	if e.board, err = fpga.LookupBoardOrModel(o.Board); err != nil {
		return Unfinished(err), err
	}
	e.checkModelTools(ctx)
	e.checkBoardTools(ctx)
	e.checkPorts()
	if err := cmp.Or(e.checkDevice(ctx), context.Cause(ctx)); err != nil {
		e.report.Checks = append(e.report.Checks, Unfinished(err).Checks...)
		return e.report, err
	}
	var failed []string
	for _, check := range e.report.Checks {
		if check.Status == Fail {
			failed = append(failed, check.Name)
		}
	}
	if slices.Equal(failed, []string{"bitstream"}) {
		return e.report, exit.Failf("--strict: the device is not hardware built from this RTL")
	}
	if e.wrongDesign {
		return e.report, exit.Failf("the device's design is wrong: see the check of the link")
	}
	if failed != nil {
		return e.report, exit.Devicef("these checks failed: %s", strings.Join(failed, ", "))
	}
	return e.report, nil
}

func (e *examination) add(name string, status Status, format string, args ...any) {
	check := Check{name, status, fmt.Sprintf(format, args...)}
	e.report.Checks = append(e.report.Checks, check)
	_, _ = fmt.Fprintln(e.Out, check)
}

func failIf(needed bool) Status {
	if needed {
		return Fail
	}
	return Note
}
