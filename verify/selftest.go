package verify

import (
	"context"
	"fmt"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/system/progress"
	"github.com/rmfpga/rmfpga/internal/traffic"
)

// maxTracedFrames bounds the search for the frames behind a wrong signature.
const maxTracedFrames = 100_000

// SelfTest runs a self-test as a stage of the given name, holds it to the golden decoder, and returns
// the device's counters. Only the signed frames count as checked. A mismatch is not an error: it is in
// the report.
func (c *Checker) SelfTest(ctx context.Context, name string, test host.SelfTest) (counters host.Counters, err error) {
	run := func(ctx context.Context, c *Checker, result *StageResult) (err error) {
		counters, err = c.selfTest(ctx, test, result)
		return err
	}
	err = c.run(ctx, stage{name: name, frames: min(test.Frames, test.SignedFrames), run: run})
	return counters, err
}

func (c *Checker) selfTest(ctx context.Context, test host.SelfTest, result *StageResult) (host.Counters, error) {
	watcher := test.Progress
	test.Progress = func(counters host.Counters) {
		if watcher != nil {
			watcher(counters)
		}
		if test.SignedFrames >= test.Frames {
			c.showProgress(result.Name, counters.Frames)
		} else {
			c.status.Update("%s: %s", result.Name, progress.Plural(counters.Frames, "frame", "frames"))
		}
	}
	got, err := c.device.SelfTest(ctx, test)
	if err != nil {
		return got, err
	}
	check, err := c.device.CheckSelfTest(ctx, c.golden, func(done uint64) {
		c.status.Update("%s: recomputing the signature, %s of %s frames",
			result.Name, progress.Count(done), progress.Count(got.SignedFrames))
	})
	if err != nil {
		return got, err
	}
	counts := Counts{Frames: check.Frames, FrameErrors: check.FrameErrors}
	result.SignedFrames += check.Frames
	if check.Problem != "" {
		core := check.FaultyCores[0]
		result.Problem = check.Problem
		c.report.blameCores(check.FaultyCores)
		counts.Mismatches, err = c.traceSelfTest(ctx, test, core, c.device.CoreCounters()[core].SignedFrames, result)
		counts.Mismatches = max(counts.Mismatches, 1)
	}
	c.report.add(result, counts)
	return got, err
}

// traceSelfTest streams the frames of a core that failed a self-test, and returns how many mismatch.
func (c *Checker) traceSelfTest(ctx context.Context, test host.SelfTest, core int, frames uint64, result *StageResult) (uint64, error) {
	next, err := c.device.SelfTestFrames(test, core)
	if err != nil {
		return 0, err
	}
	frames = min(frames, maxTracedFrames)
	var index, found uint64
	err = c.streamTo(ctx, core, counted(frames, func(int) frame {
		sent, received := next()
		return frame{Case: traffic.Case{Sent: sent, Received: received}}
	}), func(o outcome) {
		if index++; o.isMismatch() {
			found++
			c.report.keep(result, index, o)
		}
	})
	if found == 0 && err == nil {
		result.Problem += fmt.Sprintf(". Its first %s frames pass when streamed, so suspect the self-test's own "+
			"logic, or a fault that needs full speed", progress.Count(frames))
	}
	return found, err
}
