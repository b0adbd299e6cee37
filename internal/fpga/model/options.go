// Package model builds, caches, runs and serves the Verilator model of the device.
package model

import (
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strconv"

	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
	"github.com/rmfpga/rmfpga/internal/system/exit"
)

const (
	// ClockHz is the clock that the model claims, the VC709's default. Nothing times the model.
	ClockHz = 150_000_000
	// ClocksPerBit is the bit period on the UART model's pins, the shortest that the RTL allows.
	ClocksPerBit = 4
)

// coverageVariable turns on Options.Coverage for every model of a test run, in any process.
const coverageVariable = "RMFPGA_TEST_COVERAGE"

// Options say which model to build and how to run it. Only Design is required.
type Options struct {
	Design   design.Design
	RTL      *rtl.Tree // nil is the binary's own
	UART     bool      // drive rm_uart_device bit by bit, not rm_device's byte streams
	CacheDir string    // "" is the user's cache folder
	Jobs     int       // compilers at once; 0 is one for each core
	Trace    string    // a file for the waveform: FST if it ends in .fst, else VCD
	Log      io.Writer // progress, and whatever the RTL prints

	// Verilator is the program to build with, where it is not the one on the PATH.
	Verilator string
	// Coverage is a folder in which each run leaves line counts for verilator_coverage.
	Coverage string
	// Netlist lists Verilog files that replace the decoder: a module such as rm_ipa_decoder_netlist, which
	// has the decoder's ports and no parameters, and models of the cells that it uses.
	Netlist []string

	// Seed picks the random values that registers hold before the first reset; 0 stands for 1.
	Seed int
	// BaudError makes the host's end of the UART fast (0.02 is 2%) or slow.
	BaudError float64

	sources rtl.Sources
}

// DefaultCacheDir returns the folder that holds models when the user names none.
func DefaultCacheDir() (string, error) {
	dir, err := os.UserCacheDir()
	if err == nil {
		dir = filepath.Join(dir, "rmfpga")
		err = os.MkdirAll(dir, 0o755)
	}
	if err == nil {
		return dir, nil
	}
	// Service accounts and containers often have no home that they can write to. Programs run from
	// the cache, so a folder that someone else has put in its place will not do.
	dir = filepath.Join(os.TempDir(), "rmfpga-cache-"+strconv.Itoa(os.Getuid()))
	if os.MkdirAll(dir, 0o700) != nil || !isPrivate(dir) {
		return "", exit.Usagef("found no folder for the model cache (%w): name one with --cache-dir", err)
	}
	return dir, nil
}

func (o *Options) setDefaults() (err error) {
	if o.Jobs < 0 {
		return exit.Usagef("--jobs must be at least 1, not %d", o.Jobs)
	}
	if o.Jobs == 0 {
		o.Jobs = runtime.GOMAXPROCS(0)
	}
	if o.Log == nil {
		o.Log = io.Discard
	}
	if o.Seed == 0 {
		o.Seed = 1
	}
	if o.Coverage == "" {
		o.Coverage = os.Getenv(coverageVariable)
	}
	if o.RTL == nil {
		if o.RTL, err = rtl.Load(""); err != nil {
			return err
		}
	}
	if o.sources, err = o.RTL.Sources(o.Design, rtl.ModelTop); err != nil {
		return err
	}
	if o.CacheDir == "" {
		if o.CacheDir, err = DefaultCacheDir(); err != nil {
			return err
		}
	}
	o.CacheDir, err = filepath.Abs(o.CacheDir)
	return err
}
