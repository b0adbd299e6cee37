package verify

import (
	"context"
	"errors"
	"time"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/system/progress"
	"github.com/rmfpga/rmfpga/rm"
)

// A Checker sends traffic to a device, compares every result with the golden decoder's, and keeps
// the account in a report.
type Checker struct {
	job     Job
	device  *host.Device
	design  design.Design
	golden  rm.FrameDecoder
	report  *Report
	status  *progress.Line
	planned uint64
	began   time.Time
}

// NewChecker starts the report of a job. The name is the test suite's in JUnit, after "rmfpga".
// Call Open first, and Finish last.
func NewChecker(name string, job Job) *Checker {
	return &Checker{job: job, device: job.Device, report: newReport(name, job.Traffic), status: progress.New(job.Target.Log)}
}

// Report returns the account so far. It has a verdict after Finish.
func (c *Checker) Report() *Report { return c.report }

// Device returns the device, once Open has succeeded.
func (c *Checker) Device() *host.Device { return c.device }

// Open reaches the job's device. It sends no frames.
func (c *Checker) Open(ctx context.Context) (err error) {
	if c.device == nil {
		if err := c.connect(ctx); err != nil {
			return err
		}
	}
	c.report.Device, c.report.Simulated = c.device.Describe(), c.device.Identity().Simulated
	c.design = design.New(c.device.Design(), c.device.Cores())
	if err := c.design.Check(); err != nil {
		return exit.Devicef("%s claims a design that cannot be built: %w", c.device, err)
	}
	c.report.design, c.began = c.design, time.Now()
	c.golden, err = c.design.Golden(max(c.job.Target.Jobs, 0))
	return err
}

func (c *Checker) connect(ctx context.Context) (err error) {
	if c.report.Simulated = c.job.Target.StartsModel(); c.report.Simulated {
		if err := c.checkTrafficForModel(ctx); err != nil {
			return err
		}
	}
	c.device, err = host.Connect(ctx, c.job.Target)
	if refused, ok := errors.AsType[*host.RefusedError](err); ok {
		c.report.Device, c.report.Simulated = refused.Device, refused.Simulated
	}
	return err
}

// checkTrafficForModel refuses bad traffic before the wait for a model's build.
func (c *Checker) checkTrafficForModel(ctx context.Context) error {
	decoder, cores, err := c.job.Target.ModelDesign()
	if err == nil {
		_, err = c.job.Traffic.stages(ctx, design.New(decoder, cores))
	}
	return err
}

// Send sends the traffic and checks every result. A mismatch is not an error: it is in the report.
func (c *Checker) Send(ctx context.Context, traffic Traffic) error {
	stages, err := traffic.stages(ctx, c.design)
	if err != nil {
		return err
	}
	return c.run(ctx, stages...)
}

// Finish saves the failing frames, closes the device unless the job brought it, and gives the report
// its verdict. It takes the error that ended the run, if any, and returns nil only for a Pass.
func (c *Checker) Finish(ctx context.Context, err error) error {
	c.status.Clear()
	if c.golden != nil {
		c.report.Link = LinkUse(c.device.LinkStats())
	}
	// A device that --strict refused has nothing to replay, but one that stopped on an assertion has.
	if c.report.Failed() || exit.Status(err) == exit.Fail && (c.golden != nil || !c.job.Target.Strict) {
		c.prepareReplay(ctx, err == nil)
	}
	if c.device != nil && c.job.Device == nil {
		_ = c.device.Close() // The verdict does not depend on it.
	}
	return c.report.conclude(exit.Cause(ctx, err))
}

func (c *Checker) run(ctx context.Context, stages ...stage) error {
	defer c.status.Clear()
	for _, stage := range stages {
		c.planned += stage.frames
	}
	for _, stage := range stages {
		if err := c.runStage(ctx, stage); err != nil {
			return exit.Blame(ctx, c.device, err)
		}
		if c.job.FailFast && c.report.Failed() {
			break
		}
	}
	return nil
}

func (c *Checker) runStage(ctx context.Context, stage stage) error {
	result := c.report.begin(stage)
	defer func(began time.Time) { result.Seconds = time.Since(began).Seconds() }(time.Now())
	c.showProgress(stage.name, 0)
	// Ending the context releases the stage's source.
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	err := stage.run(ctx, c, result)
	result.Complete = err == nil
	return err
}

// showProgress counts pending frames, which are done but not yet in the report.
func (c *Checker) showProgress(stage string, pending uint64) {
	done := c.report.Frames + pending
	count := progress.Count(done)
	if c.planned >= done && c.planned > 0 {
		count += " of " + progress.Count(c.planned)
	}
	c.status.Update("%s: %s frames, %s, %s frames/s", stage, count, mismatches(c.report.Mismatches),
		progress.Count(uint64(float64(done)/max(time.Since(c.began).Seconds(), 1e-3))))
}
