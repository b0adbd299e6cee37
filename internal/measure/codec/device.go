package codec

import (
	"context"
	"fmt"
	"time"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/files"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/system/progress"
	"github.com/rmfpga/rmfpga/rm"
)

// deviceBatch is a few seconds of frames on a UART, and many times the link's window.
const deviceBatch = 4096

// DecodeOn decodes a file on a device, whose design the input must have. It prints what the device
// returns, and does not compare that with the golden decoder.
func DecodeOn(ctx context.Context, device *host.Device, in files.Input, output Output, status *progress.Line) error {
	fodsPerPass, err := countFODs(in.Design)
	if err != nil {
		return err
	}
	// A bad line is reported when it is reached, after the results before it.
	total, _ := in.Count(ctx)
	meter := meter{status: status, total: total, start: time.Now()}
	defer status.Clear()
	return output.collect(in.Design, func(write func([]rm.Result) error) error {
		_, err := in.Batches(ctx, deviceBatch, func(batch []files.Record) error {
			results, sent := make([]rm.Result, 0, len(batch)), 0
			streamErr := device.StreamFrames(ctx, 0, func() (rm.Frame, bool) {
				if sent == len(batch) {
					return rm.Frame{}, false
				}
				sent++
				return batch[sent-1].Frame, true
			}, func(_ rm.Frame, got host.Result) error {
				got.FODs = int64(got.Iterations) * fodsPerPass
				results = append(results, rm.Result(got))
				meter.count()
				return nil
			})
			status.Clear()
			// The results that came before any trouble are sound.
			if err := write(results); err != nil {
				return err
			}
			return exit.Blame(ctx, device, streamErr)
		})
		return err
	})
}

// countFODs finds the first-order decodes of one pass. A device does not report them, but each
// of its passes has the same number.
func countFODs(design rm.Design) (int64, error) {
	golden, err := design.Golden(1)
	if err != nil {
		return 0, err
	}
	results, err := golden.DecodeFrames([]rm.Frame{{Bits: rm.NewWord(design.Code().N())}})
	if err != nil {
		return 0, err
	}
	return results[0].FODs / int64(results[0].Iterations), nil
}

// A meter shows the frames done, and for a file of known length the time left.
type meter struct {
	status      *progress.Line
	done, total uint64
	start       time.Time
}

func (m *meter) count() {
	// The first few frames would give a wild estimate.
	if m.done++; m.done%16 == 0 && time.Since(m.start) > time.Second/2 {
		m.status.Update("%s", m)
	}
}

func (m *meter) String() string {
	rate := float64(m.done) / max(time.Since(m.start).Seconds(), 1e-3)
	if m.done > m.total {
		return fmt.Sprintf("decoded %s frames, %s a second", progress.Count(m.done), progress.Count(int64(rate)))
	}
	left := time.Duration(float64(m.total-m.done) / rate * float64(time.Second))
	return fmt.Sprintf("decoded %s of %s frames, %s a second, %s left",
		progress.Count(m.done), progress.Count(m.total), progress.Count(int64(rate)), left.Round(time.Second))
}
