package host

import (
	"fmt"

	"github.com/rmfpga/rmfpga/internal/wire"
)

// Counters is what the device counted over a self-test, or over streamed frames.
type Counters struct {
	// Frames counts results, and Iterations sums the iterations that they report.
	Frames, Iterations uint64
	// Passes counts the passes that the decoder ran. In the hard decoder a parity check may stand in
	// for a frame's last iteration, so there can be fewer passes than iterations.
	Passes uint64
	// Cycles counts the clock cycles in which the decoder held a frame. Of several cores it
	// is the largest count, so Frames / Cycles is the rate of the whole device.
	Cycles uint64
	// Bursts counts the times that the decoder started empty: once for a self-test, and once for
	// each packet of a stream. Each adds the filling of the pipeline to Cycles.
	Bursts uint64
	// MinLatency and MaxLatency are the extremes, in cycles, from a frame's entry to its result.
	MinLatency, MaxLatency int

	// The remaining fields are filled by a self-test only.

	// P is the channel's exact error rate: the nearest to SelfTest.P that the device can make, or for
	// SelfTest.Channel the probability of a wrong sign, with half that of the value 0.
	P float64
	// FrameErrors counts decoded words that differ from the codeword sent, and BitErrors the
	// coordinates in which they do. Undetected counts the frame errors that the decoder trusts, and
	// Lost the frames that are wrong or not trusted. A hard or soft decoder trusts every codeword.
	FrameErrors, BitErrors, Undetected, Lost uint64
	// Signature depends on the first SignedFrames results and on their order. Of several cores
	// it is the XOR of theirs.
	Signature, SignedFrames uint64
}

// addBurst adds the timing of frames that the decoder took in one go.
func (c *Counters) addBurst(frames uint64, timing wire.Timing) error {
	// Only what holds of every decoder is checked: wrong results are for the caller to judge.
	// Cycles are counted only while the decoder holds a frame, so the latencies cover every one.
	if longest := uint64(timing.MaxLatency); timing.MinLatency > timing.MaxLatency || longest > timing.Cycles ||
		timing.Cycles < max(frames, timing.Passes) || (timing.Cycles-1)/max(frames, 1) >= longest {
		return fmt.Errorf("%w: it claims %d frames and %d passes in %d cycles, with latencies of %d to %d cycles",
			ErrProtocol, frames, timing.Passes, timing.Cycles, timing.MinLatency, timing.MaxLatency)
	}
	if c.Bursts == 0 || int(timing.MinLatency) < c.MinLatency {
		c.MinLatency = int(timing.MinLatency)
	}
	c.MaxLatency = max(c.MaxLatency, int(timing.MaxLatency))
	c.Bursts++
	c.Frames += frames
	c.Passes += timing.Passes
	c.Cycles += timing.Cycles
	return nil
}
