package host

import (
	"context"
	"fmt"
	"slices"

	"github.com/rmfpga/rmfpga/internal/wire"
)

// Answering one poll takes a device longer than its decoder ever stands empty in a self-test.
const maxIdlePolls = 8

// A selfTestRun is what the host knows of a self-test.
type selfTestRun struct {
	channel   wire.Channel
	cores     []coreRun
	finishing bool // the cores have been told to make no more frames
}

// A coreRun is one core's part of a self-test.
type coreRun struct {
	settings wire.Settings
	counters Counters
	over     bool

	cyclesAtResult uint64
	idlePolls      int
}

func (r *selfTestRun) over() bool {
	return !slices.ContainsFunc(r.cores, func(core coreRun) bool { return !core.over })
}

// total adds up the cores, which run side by side.
func (r *selfTestRun) total() Counters {
	total, over := Counters{Bursts: 1, P: r.channel.ErrorRate()}, r.over()
	for _, core := range r.cores {
		c := core.counters
		if over && c.Frames > 0 {
			if total.Frames == 0 || c.MinLatency < total.MinLatency {
				total.MinLatency = c.MinLatency
			}
			total.MaxLatency = max(total.MaxLatency, c.MaxLatency)
			total.Signature ^= c.Signature
			total.SignedFrames += c.SignedFrames
		}
		total.Cycles = max(total.Cycles, c.Cycles)
		total.Frames += c.Frames
		total.Iterations += c.Iterations
		total.Passes += c.Passes
		total.FrameErrors += c.FrameErrors
		total.BitErrors += c.BitErrors
		total.Undetected += c.Undetected
		total.Lost += c.Lost
	}
	return total
}

// poll reads the counters of the cores that are still running.
func (d *Device) poll(ctx context.Context, run *selfTestRun) error {
	var asked []int
	var bodies [][]byte
	for i, core := range run.cores {
		if !core.over {
			asked, bodies = append(asked, i), append(bodies, d.profile.Address(i, nil))
		}
	}
	replies, err := d.conn.Call(ctx, wire.Poll, bodies...)
	if err != nil {
		return err
	}
	for i, reply := range replies {
		if err := d.update(run, &run.cores[asked[i]], reply); err != nil {
			return fmt.Errorf("%s%w", d.corePrefix(asked[i]), err)
		}
	}
	return nil
}

// update takes in a core's reply to Poll, unless no honest device could have sent it.
func (d *Device) update(run *selfTestRun, core *coreRun, reply wire.Reply) error {
	r, err := d.profile.ParseScore(reply.Data)
	if err != nil {
		return err
	}
	over, settings := reply.Status != wire.StatusRunning, core.settings
	mayBeShort := !over || run.finishing || settings.MaxFrameErrors != 0 && r.FrameErrors >= uint64(settings.MaxFrameErrors)
	if r.Frames > settings.Frames || r.Frames < settings.Frames && !mayBeShort {
		return fmt.Errorf("%w: it ran %d frames of a self-test of %d", ErrProtocol, r.Frames, settings.Frames)
	}
	if err := checkCounts(r, core.counters, d.Code().N()); err != nil {
		return err
	}
	latest := Counters{
		Iterations: r.Iterations, P: run.channel.ErrorRate(),
		FrameErrors: r.FrameErrors, BitErrors: r.BitErrors, Undetected: r.Undetected, Lost: r.Lost,
	}
	switch {
	case !over:
		latest.Frames, latest.Passes, latest.Cycles, latest.Bursts = r.Frames, r.Passes, r.Cycles, 1
		err = core.checkProgress(latest, d.profile.StallCycles())
	case r.Frames > 0: // A core that had no frame has no latencies.
		latest.Signature, latest.SignedFrames = r.Signature, min(r.Frames, uint64(settings.SignedFrames))
		err = latest.addBurst(r.Frames, r.Timing)
	}
	if err == nil {
		core.counters, core.over = latest, over
	}
	return err
}

func checkCounts(r wire.Score, before Counters, n int) error {
	switch {
	case r.Frames < before.Frames, r.FrameErrors < before.FrameErrors, r.Cycles < before.Cycles, r.Passes < before.Passes,
		r.BitErrors < before.BitErrors, r.Undetected < before.Undetected, r.Lost < before.Lost, r.Iterations < before.Iterations:
		return fmt.Errorf("%w: its counters ran backwards", ErrProtocol)
	case r.FrameErrors > r.Frames, r.Undetected > r.FrameErrors,
		r.BitErrors < r.FrameErrors, r.BitErrors > 0 && (r.BitErrors-1)/uint64(n) >= r.FrameErrors:
		return fmt.Errorf("%w: it claims %d frame errors, %d undetected, and %d bit errors in %d frames",
			ErrProtocol, r.FrameErrors, r.Undetected, r.BitErrors, r.Frames)
	case r.Lost < r.FrameErrors, r.Lost > r.Frames:
		return fmt.Errorf("%w: it claims %d lost frames and %d frame errors in %d frames", ErrProtocol, r.Lost, r.FrameErrors, r.Frames)
	}
	return nil
}

// checkProgress refuses a self-test that claims to run but would never end. It goes by the device's
// cycles and not by time, since a model may be slower than any bound. An honest device reports a
// stall after stallCycles.
func (c *coreRun) checkProgress(latest Counters, stallCycles uint64) error {
	if latest.Frames != c.counters.Frames {
		c.cyclesAtResult = latest.Cycles
	}
	if c.idlePolls++; latest.Cycles != c.counters.Cycles {
		c.idlePolls = 0
	}
	if c.idlePolls > maxIdlePolls || latest.Cycles-c.cyclesAtResult > 2*stallCycles {
		return fmt.Errorf("%w: its self-test is running but makes no progress after %d frames", ErrProtocol, latest.Frames)
	}
	return nil
}
