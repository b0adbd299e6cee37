package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/verify"
)

// targetOf gathers the flags that choose a device.
func targetOf(cmd *cobra.Command, design *designFlags, device *deviceFlags, model *modelFlags) host.Target {
	request := design.request()
	return host.Target{
		Board: device.board, Port: device.port, Baud: device.baud, Strict: device.strict,
		Settings: request.Settings, Stored: request.Stored, RTL: design.rtlDir,
		CacheDir: model.cacheDir, Jobs: model.jobs, Trace: model.trace, Log: cmd.ErrOrStderr(),
	}
}

// checkFlags are the flags of a command that sends traffic to a device and checks its results.
type checkFlags struct {
	traffic *trafficFlags
	design  *designFlags
	device  *deviceFlags
	model   *modelFlags
	reports *reportFlags
}

// A checkReport is the account of such a command, which is written however the run ends.
type checkReport interface {
	Summary() string
	junitReport
}

// addCheckFlags adds those that follow the traffic flags in the command's help.
func addCheckFlags(cmd *cobra.Command, traffic *trafficFlags) checkFlags {
	return checkFlags{traffic, addDesignFlags(cmd).inHardware(), addDeviceFlags(cmd), addModelFlags(cmd),
		addReportFlags(cmd).withJUnit()}
}

// run gives check the job that the flags describe, and writes its reports and summary.
func (f checkFlags) run(cmd *cobra.Command, check func(context.Context, verify.Job) (checkReport, error)) error {
	wanted, err := f.traffic.traffic()
	if err := errors.Join(err, f.design.checkHardware()); err != nil {
		return err
	}
	ctx, cancel := f.device.withTimeout(cmd.Context())
	defer cancel()
	job := verify.Job{Target: targetOf(cmd, f.design, f.device, f.model), Traffic: wanted, Replay: f.traffic.replay(cmd)}
	unfinished := func(why error) any {
		checker := verify.NewChecker(cmd.Name(), verify.Job{Traffic: wanted})
		_ = checker.Finish(context.Background(), why)
		return checker.Report()
	}
	return f.reports.run(unfinished, func() (any, string, error) {
		report, err := check(ctx, job)
		return report, report.Summary(), err
	})
}
