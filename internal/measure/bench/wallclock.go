package bench

import (
	"context"
	"math"
	"time"

	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/internal/wire"
)

const (
	roundTrips  = 8
	echoSeconds = 0.25

	// The host's figure takes in the start and the last poll of a run, and so reads up to 3% low.
	clockTolerance = 0.05
	clockSeconds   = 1.0
	clockAttempts  = 3
	// Checking these takes a time that the reading counts, so they are few.
	clockSignedFrames = 64
)

// measureLink has the device echo checked bytes, with the decoder idle.
func (s *session) measureLink(ctx context.Context) error {
	s.status.Update("measuring the link")
	alone := LinkAlone{RoundTripMs: math.Inf(1)}
	for range roundTrips {
		began := time.Now()
		if err := s.device.Echo(ctx, 1); err != nil {
			return err
		}
		alone.RoundTripMs = min(alone.RoundTripMs, 1e3*secondsSince(began))
	}
	for size, seconds := 4096, 0.0; seconds < echoSeconds && size < 1<<30; size *= 2 {
		began := time.Now()
		if err := s.device.Echo(ctx, size); err != nil {
			return err
		}
		seconds = secondsSince(began)
		alone.BytesPerSecond = float64(size) / seconds
	}
	// A result is longer than a hard frame, but shorter than a soft one.
	alone.FramesPerSecond = alone.BytesPerSecond / float64(max(wire.LayoutOf(s.design.Design).Bytes(), wire.FrameBytes(s.design.Design)))
	s.report.LinkAlone = &alone
	return nil
}

// checkClock counts a board's cycles against the host's clock, since every rate rests on the clock
// that the bitstream claims. A retry or a busy host only ever lowers the reading, so a low one is
// taken again.
func (s *session) checkClock(ctx context.Context) error {
	if s.report.Simulated {
		return nil
	}
	check := &ClockCheck{ClaimedMHz: float64(s.device.Identity().ClockHz) / 1e6}
	frames := max(1, s.boardFrames()/1000)
	for readings := 0; readings < clockAttempts && check.MeasuredMHz < check.ClaimedMHz*(1-clockTolerance); {
		began := time.Now()
		counters, err := s.selfTest(ctx, "clock", traffic.Default(s.design.Design), frames, clockSignedFrames)
		if err != nil {
			return err
		}
		seconds := secondsSince(began)
		if seconds < clockSeconds && frames < 1<<40 {
			frames = uint64(float64(frames)*min(1.5*clockSeconds/seconds, 16)) + 1
			continue
		}
		check.MeasuredMHz = max(check.MeasuredMHz, float64(counters.Cycles)/seconds/1e6)
		readings++
	}
	check.Agrees = check.ClaimedMHz > 0 && math.Abs(check.MeasuredMHz-check.ClaimedMHz) <= clockTolerance*check.ClaimedMHz
	if s.report.ClockCheck = check; !check.Agrees {
		return exit.Failf("%s claims a clock of %.4g MHz, but by the host's clock it runs at %.4g MHz: "+
			"check the board's oscillator, and the clock that the bitstream was built for",
			s.device, check.ClaimedMHz, check.MeasuredMHz)
	}
	return nil
}
