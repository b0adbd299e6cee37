// Package bitstream builds bitstreams and loads them. It builds with Vivado for AMD parts, and with
// Yosys, nextpnr and ecppack for the ECP5; it loads over JTAG, with Vivado or openFPGALoader.
package bitstream

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/rmfpga/rmfpga/internal/fpga"
	"github.com/rmfpga/rmfpga/internal/system/progress"
)

// FileName is the name of the bitstream in a build folder.
const FileName = "rmfpga.bit"

// DefaultDir returns the build folder of a board when the user names none.
func DefaultDir(b fpga.Board) string { return filepath.Join("build", b.Name) }

// BuildOptions say where and how to build.
type BuildOptions struct {
	Dir      string // the build folder; "" is DefaultDir
	DryRun   bool   // write the folder and run nothing
	Force    bool   // build even if the estimate says that the design will not fit
	Seed     uint32 // of nextpnr's placer
	CacheDir string // for tools that are fetched on demand
	Notes    io.Writer
}

// A flow builds a bitstream with the tools of one family of FPGAs.
type flow interface {
	// scripts returns the files that build the folder by themselves, and the command that runs them.
	scripts() (files map[string]string, command string, err error)
	findTools(ctx context.Context) error
	// run builds in the folder, and records in the report the figures that the tools gave, even if they failed.
	run(ctx context.Context, report *Report) error
}

// A job holds the design, the board and the options of one build.
type job struct {
	fpga.Target
	BuildOptions
	status *progress.Line
}

func (j job) path(name string) string { return filepath.Join(j.Dir, name) }

// Build builds the target. It returns a report whenever there is something to report, even with an
// error: a design that misses timing has figures, and no bitstream.
func Build(ctx context.Context, t fpga.Target, options BuildOptions) (*Report, error) {
	if options.Dir == "" {
		options.Dir = DefaultDir(t.Board)
	}
	j := job{Target: t, BuildOptions: options, status: progress.New(options.Notes)}
	var f flow = &vivadoFlow{job: j}
	if t.Board.Family == fpga.ECP5 {
		f = &ecp5Flow{job: j}
	}
	if err := t.CheckEstimate(); err != nil && !options.Force {
		return nil, fmt.Errorf("%w\nThat is an estimate: --force lets the tools try anyway", err)
	}
	if !options.DryRun {
		if err := f.findTools(ctx); err != nil {
			return nil, err
		}
	}
	files, command, err := f.scripts()
	if err != nil {
		return nil, err
	}
	unlock, err := j.writeFolder(files, command)
	if err != nil {
		return nil, err
	}
	defer unlock()

	report := &Report{Schema: 1, Description: t.Describe(), Folder: j.Dir, Command: command, DryRun: options.DryRun}
	if advice := j.firstBuildAdvice(); advice != "" {
		j.status.Notef("Note: %s", advice)
	}
	if err := t.Board.Bridge.CheckHost(t.Baud); err != nil {
		j.status.Notef("Warning: this computer could not talk to the bitstream: %v", err)
	}
	if options.DryRun {
		return report, nil
	}
	j.status.Notef("Building %s for the %s at %g MHz, in %s", t.Design, t.Board.Name, t.Clock.MHz(), j.Dir)
	err = t.RTL.Blame(f.run(ctx, report))
	if err == nil {
		if err = checkBitstream(j.path(FileName), t.Board); err != nil {
			err = fmt.Errorf("the tools reported success but left no usable bitstream: %w", err)
		}
	}
	if report.Area != nil {
		report.Warnings = append(t.Surprises(*report.Area), report.Warnings...)
	}
	if err != nil {
		// `rmfpga program` must find no bitstream of a failed build.
		if removeErr := os.Remove(j.path(FileName)); !errors.Is(removeErr, os.ErrNotExist) {
			err = errors.Join(err, removeErr)
		}
		report.Error = err.Error()
		return report, err
	}
	report.Bitstream = j.path(FileName)
	return report, nil
}
