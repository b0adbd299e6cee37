package verify

import (
	"context"
	"strings"
	"time"

	"github.com/rmfpga/rmfpga/internal/fpga/export"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
)

// checkWrappers tests the AXI4-Stream wrappers in the job's RTL, if the user has edited any. They are
// no part of a device, so they need a bench of their own.
func (c *Checker) checkWrappers(ctx context.Context) error {
	if c.job.Target.RTL == "" {
		return nil
	}
	tree, err := rtl.Load(c.job.Target.RTL)
	if err != nil {
		return err
	}
	wrappers, err := export.ReadWrappers(tree, c.design, c.status.Notef)
	if err != nil {
		return err
	}
	if c.job.Device != nil || !c.job.Target.StartsModel() || c.report.Failed() {
		if len(wrappers.Edited) > 0 {
			c.status.Notef("Not tested: %s. Edited wrappers are tested once the decoder has passed on the model.", strings.Join(wrappers.Edited, ", "))
		}
		return nil
	}
	began := time.Now()
	frames, err := wrappers.Check(ctx, c.job.Target.Jobs, c.status.Notef)
	if frames == 0 {
		return err
	}
	result := c.report.begin(stage{name: "edited wrappers",
		shows: "The edited wrappers passed the export's test bench, with DMA streams of " + export.StreamWidths + " bits."})
	result.Seconds, result.Complete = time.Since(began).Seconds(), err == nil
	if err == nil {
		c.report.add(result, Counts{Frames: uint64(frames)})
	}
	return err
}
