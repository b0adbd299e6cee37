package main

import (
	"context"
	"time"

	"github.com/spf13/cobra"

	"github.com/rmfpga/rmfpga/internal/system/exit"
)

// deviceFlags choose the device and say how far to trust it.
type deviceFlags struct {
	board, port string
	baud        int
	timeout     durationValue
	strict      bool
}

// addDeviceFlags adds --board, --port, --baud, --timeout and --strict.
func addDeviceFlags(cmd *cobra.Command) *deviceFlags {
	f, set := &deviceFlags{}, cmd.Flags()
	set.StringVar(&f.board, "board", "sim", "`NAME` of the board, or sim for the Verilator model")
	set.StringVar(&f.port, "port", "", "`PORT` of the device: /dev/ttyUSB0, COM4, tcp://HOST:PORT or usb[:PORTPATH]")
	set.IntVar(&f.baud, "baud", 0, "line rate of the UART (default: the board's)")
	set.Var(&f.timeout, "timeout", "give up on the whole run after this time, such as 90s or 10m")
	set.BoolVar(&f.strict, "strict", false, "fail a simulated device, or one built from other RTL")
	return f
}

// withTimeout applies --timeout. Once it has passed, context.Cause gives the error to report.
func (f *deviceFlags) withTimeout(ctx context.Context) (context.Context, context.CancelFunc) {
	if f.timeout == 0 {
		return context.WithCancel(ctx)
	}
	limit := time.Duration(f.timeout)
	return context.WithTimeoutCause(ctx, limit, exit.Devicef("the run did not finish within --timeout %s", limit))
}

// modelFlags control the Verilator model.
type modelFlags struct {
	cacheDir, trace string
	jobs            int
}

// addModelFlags adds --cache-dir, --jobs and --trace.
func addModelFlags(cmd *cobra.Command) *modelFlags {
	f, set := &modelFlags{}, cmd.Flags()
	set.StringVar(&f.cacheDir, "cache-dir", "", "keep built models in `DIR` (default: the user's cache folder)")
	set.IntVar(&f.jobs, "jobs", 0, "most jobs to run at once (default: one for each CPU)")
	set.StringVar(&f.trace, "trace", "", "record the model's waveform in `FILE`")
	return f
}
