package bench

import (
	"context"
	"math"
	"time"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/internal/wire"
)

const (
	roundTrips  = 8
	echoSeconds = 0.25

	clockTolerance    = 0.05
	clockSeconds      = 1.0
	clockAttempts     = 3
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
// that the bitstream claims.
func (s *session) checkClock(ctx context.Context) error {
	if s.report.Simulated {
		return nil
	}
	check := &ClockCheck{ClaimedMHz: float64(s.device.Identity().ClockHz) / 1e6}
	lowest, highest := check.ClaimedMHz*(1-clockTolerance), check.ClaimedMHz*(1+clockTolerance)
	frames := max(1, s.boardFrames()/1000)
	for attempts := 0; attempts < clockAttempts; {
		polls, err := s.timePolls(ctx, frames)
		if err != nil {
			return err
		}
		last := len(polls) - 1
		if last < 3 || polls[last].seconds-polls[1].seconds < clockSeconds {
			if frames *= 4; frames > 1<<44 {
				break
			}
			continue
		}
		// The device read its counter at some time between a poll and the one before. Only a clock that
		// is wrong for all such times is the device's fault, and not a delay on the line.
		megacycles := float64(polls[last].cycles-polls[1].cycles) / 1e6
		atLeast, atMost := megacycles/(polls[last].seconds-polls[0].seconds), megacycles/(polls[last-1].seconds-polls[1].seconds)
		check.MeasuredMHz = megacycles / (polls[last].seconds - polls[1].seconds)
		check.Agrees = lowest <= check.MeasuredMHz && check.MeasuredMHz <= highest
		if s.report.ClockCheck = check; check.Agrees {
			return nil
		}
		if atMost < lowest || atLeast > highest {
			return exit.Failf("%s claims a clock of %.4g MHz, but by the host's clock it runs at %.4g MHz: "+
				"check the board's oscillator, and the clock that the bitstream was built for",
				s.device, check.ClaimedMHz, check.MeasuredMHz)
		}
		attempts++
		frames *= 2
	}
	return exit.Devicef("the clock of %s could not be checked, since its replies came too unevenly: "+
		"try a less busy host, or a more direct link", s.device)
}

// A poll is a reading of the device's count of cycles, and the time at which it reached the host.
type poll struct {
	seconds float64
	cycles  uint64
}

func (s *session) timePolls(ctx context.Context, frames uint64) (polls []poll, err error) {
	began := time.Now()
	test := host.SelfTest{Seed: s.job.Traffic.Seed, Frames: frames, SignedFrames: clockSignedFrames}
	test.P, test.Channel = traffic.Default(s.design.Design).For(s.design.Design).Table()
	test.Progress = func(c host.Counters) {
		if len(polls) > 0 && c.Cycles < polls[len(polls)-1].cycles { // The line forced a restart.
			polls = nil
		}
		polls = append(polls, poll{time.Since(began).Seconds(), c.Cycles})
	}
	_, err = s.checker.SelfTest(ctx, "clock", test)
	return polls, err
}
