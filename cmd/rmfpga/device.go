package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/rmfpga/rmfpga/internal/connect"
	"github.com/rmfpga/rmfpga/internal/target"
)

// targetOptions gathers the flags that choose a device.
func targetOptions(cmd *cobra.Command, design *designFlags, device *deviceFlags, model *modelFlags) target.Options {
	return target.Options{
		Options: connect.Options{
			Board: device.board, Port: device.port, Baud: device.baud, RTLDir: design.rtlDir,
			CacheDir: model.cacheDir, Jobs: model.jobs, Trace: model.trace, Log: cmd.ErrOrStderr(),
		},
		Request: design.request(),
		Strict:  device.strict,
	}
}

// openDevice opens the device that the flags choose, and holds it to them.
func openDevice(ctx context.Context, cmd *cobra.Command, design *designFlags, device *deviceFlags, model *modelFlags,
) (*target.Target, error) {
	return target.Open(ctx, targetOptions(cmd, design, device, model))
}
