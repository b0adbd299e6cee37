// Package bench measures a device: the decoder by the device's own counters, and the host and the
// link by the wall clock. It checks the results too, since a wrong decoder's speed means nothing.
package bench

import (
	"context"
	"time"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/system/progress"
	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/internal/wire"
	"github.com/rmfpga/rmfpga/rm"
	"github.com/rmfpga/rmfpga/verify"
)

// A Job is one run of bench.
type Job struct {
	verify.Job
	// ClockMHz is the clock at which rates are stated. Zero means the one that the device claims.
	ClockMHz float64
	// Baseline, unless nil, fails a run whose figures are more than TolerancePercent worse than its own.
	Baseline         *Baseline
	TolerancePercent float64
}

// A session holds the state of one run.
type session struct {
	device  *host.Device
	design  design.Design
	job     Job
	checker *verify.Checker
	status  *progress.Line
	report  *Report
}

// Run carries out the job. There is always a report, with whatever was measured before an error.
func Run(ctx context.Context, job Job) (*Report, error) {
	checker := verify.NewChecker("bench", job.Job)
	s := &session{job: job, checker: checker, status: progress.New(job.Target.Log), report: &Report{Report: checker.Report()}}
	err := s.open(ctx)
	if err == nil {
		err = s.measure(ctx)
	}
	if err == nil && job.Baseline != nil {
		s.report.Baseline, err = job.Baseline.compare(s.report, job.TolerancePercent)
	}
	s.status.Clear()
	return s.report, checker.Finish(ctx, err)
}

func (s *session) open(ctx context.Context) (err error) {
	if s.job.Traffic.P != nil {
		if _, err := wire.Threshold(*s.job.Traffic.P); err != nil {
			return exit.Usagef("%w", err)
		}
	}
	if err := s.checker.Open(ctx); err != nil {
		return err
	}
	s.device = s.checker.Device()
	s.design = design.New(s.device.Design(), s.device.Cores())
	if s.job.Baseline != nil {
		return s.job.Baseline.checkDesign(s.design)
	}
	return nil
}

func (s *session) measure(ctx context.Context) error {
	s.report.ClockMHz = s.job.ClockMHz
	if s.report.clockGiven = s.job.ClockMHz != 0; !s.report.clockGiven {
		s.report.ClockMHz = float64(s.device.Identity().ClockHz) / 1e6
	}
	var err error
	if s.job.Traffic.Weight != nil || s.job.Traffic.Vectors != "" {
		err = s.measureStreamed(ctx)
	} else {
		err = s.measureSelfTest(ctx)
	}
	if err != nil {
		return err
	}
	echo := func(ctx context.Context) error { return exit.Blame(ctx, s.device, s.measureLink(ctx)) }
	for _, step := range []func(context.Context) error{s.measureLatency, s.measureWorstCase, echo, s.checkClock} {
		if err := step(ctx); err != nil {
			return err
		}
	}
	return nil
}

// measureSelfTest lets the device make its own frames, which no link could deliver fast enough,
// and then streams some for the host's rate.
func (s *session) measureSelfTest(ctx context.Context) error {
	effort := s.design.Effort()
	cores := uint64(s.design.CoreCount())
	frames := effort * cores
	if s.job.Traffic.Frames != nil {
		frames = *s.job.Traffic.Frames
	} else if !s.report.Simulated {
		frames = s.boardFrames()
	}
	channel, err := s.channel()
	if err != nil {
		return err
	}
	p, _ := channel.For(s.design.Design).Crossover()
	asked, stage := Throughput{P: &p}, "self-test, "+channel.String()
	if name, level := channel.Flag(); name == "ebn0" {
		asked.EbN0, asked.Channel = &level, channel.Name()
	}
	if err := s.checkChannel(asked, stage); err != nil {
		return err
	}
	counters, err := s.selfTest(ctx, stage, channel, frames, 10*effort)
	s.report.setThroughput(s.design.Design, counters, "self-test")
	if err != nil {
		return err
	}
	s.report.Throughput.P, s.report.Throughput.FrameErrors = &counters.P, counters.FrameErrors
	s.report.Throughput.EbN0, s.report.Throughput.Channel = asked.EbN0, asked.Channel
	s.report.SignedFrames = counters.SignedFrames

	streamed := s.job.Traffic
	streamed.Frames = new(min(frames, effort/2))
	return s.measureHost(ctx, streamed)
}

// selfTest runs a self-test, and checks its signed frames, which are the first, against the golden decoder.
func (s *session) selfTest(ctx context.Context, name string, channel traffic.Channel, frames, signed uint64) (host.Counters, error) {
	test := host.SelfTest{Seed: s.job.Traffic.Seed, Frames: frames, SignedFrames: signed}
	test.P, test.Channel = channel.For(s.design.Design).Table()
	return s.checker.SelfTest(ctx, name, test)
}

// boardFrames returns the number of frames that keeps a board busy for about a second.
func (s *session) boardFrames() uint64 {
	return max(1000, uint64(s.device.Identity().ClockHz)/uint64(s.design.CyclesPerPass())) * uint64(s.design.CoreCount())
}

// channel returns the channel that was asked for. One that the device makes only roughly still gives
// the right speed, but not the right error rate.
func (s *session) channel() (traffic.Channel, error) {
	asked := s.job.Traffic
	t, err := traffic.Choice{P: asked.P, EbN0: asked.EbN0, Name: asked.Channel}.For(s.design.Design)
	if err == nil {
		p, values := t.Table()
		_, _, err = wire.Rounded(p, values, s.design.ValueBits())
	}
	if err != nil {
		return t.Channel(), exit.Usagef("%w", err)
	}
	if err := t.CheckMade(wire.Rounded); err != nil {
		s.report.ChannelNote = err.Error()
		s.status.Notef("note: %v. So this run gives only the speed", err)
	}
	return t.Channel(), nil
}

// measureStreamed sends the frames from the host, for traffic that the self-test cannot make.
func (s *session) measureStreamed(ctx context.Context) error {
	err := s.measureHost(ctx, s.job.Traffic)
	s.report.setThroughput(s.design.Design, s.device.StreamCounters(), "stream")
	if s.report.Throughput != nil {
		s.report.Throughput.FrameErrors = s.report.FrameErrors
	}
	if err != nil {
		return err
	}
	return s.checkChannel(Throughput{}, s.report.Stages[0].Name)
}

func (s *session) checkChannel(asked Throughput, stage string) error {
	if s.job.Baseline == nil {
		return nil
	}
	return s.job.Baseline.checkChannel(asked, stage)
}

func (s *session) measureHost(ctx context.Context, streamed verify.Traffic) error {
	frames, began := s.report.Frames, time.Now()
	if err := s.checker.Send(ctx, streamed); err != nil {
		return err
	}
	s.report.HostFramesPerSecond = float64(s.report.Frames-frames) / secondsSince(began)
	return nil
}

// measureLatency times a frame that takes exactly one pass, in an empty decoder. It tries a word with
// one error, and then a codeword, since designs differ in which of the two takes one pass.
func (s *session) measureLatency(ctx context.Context) error {
	codeword := rm.NewWord(s.device.Code().N())
	oneError := codeword.Clone()
	oneError.Flip(0)
	for _, word := range []rm.Word{oneError, codeword} {
		if err := s.checker.Send(ctx, verify.Traffic{Own: []rm.Frame{{Bits: word}}}); err != nil {
			return err
		}
		counters := s.device.StreamCounters()
		if s.report.LatencyCycles = counters.MaxLatency; counters.Passes == 1 {
			break
		}
	}
	return nil
}

// measureWorstCase counts the cycles that a pass takes, on pure noise, which keeps the decoder full.
// From that it works out the rate if every frame needed Nmax passes.
func (s *session) measureWorstCase(ctx context.Context) error {
	// The difference of two runs leaves out the filling and draining of the pipeline.
	cores := uint64(s.design.CoreCount())
	frames := s.design.Effort() / 10 * cores
	short, err := s.selfTest(ctx, "cost of a pass, short run", traffic.BSC(0.5), frames, frames)
	if err != nil {
		return err
	}
	long, err := s.selfTest(ctx, "cost of a pass, long run", traffic.BSC(0.5), 3*frames, 3*frames)
	if err != nil {
		return err
	}
	if long.Passes <= short.Passes || long.Cycles <= short.Cycles {
		return exit.Failf("%s counts no more passes or cycles for %d frames than for %d", s.device, 3*frames, frames)
	}
	worst := WorstCase{Passes: s.design.Nmax, CyclesPerPass: float64(cores*(long.Cycles-short.Cycles)) / float64(long.Passes-short.Passes)}
	if s.design.R == 1 && !s.design.Soft() {
		worst.Passes = 1
	}
	worst.Rates = s.report.rates(s.design.Design, float64(cores)/(float64(worst.Passes)*worst.CyclesPerPass))
	s.report.WorstCase = &worst
	return nil
}

// secondsSince is never zero, even with a coarse system clock.
func secondsSince(began time.Time) float64 { return max(time.Since(began).Seconds(), 1e-6) }
