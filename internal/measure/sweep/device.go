package sweep

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"time"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/internal/wire"
	"github.com/rmfpga/rmfpga/rm"
)

// The host recomputes every counter of these self-tests, so that the errors of a faulty device are not
// mistaken for errors that the channel caused.
const (
	checkedFrames = 20_000 // the start of each point
	noisyFrames   = 2_000  // once a run
	leastPerCore  = 250
)

// checkProbabilities refuses, before a device is opened, each p that no self-test can make.
func checkProbabilities(channels []Channel) error {
	for _, channel := range channels {
		if channel.P == nil {
			continue
		}
		if _, err := wire.Threshold(*channel.P); err != nil {
			return exit.Usagef("%w", err)
		}
	}
	return nil
}

// bind makes the report that of a device.
func (r *Report) bind(device *host.Device) {
	r.Device, r.Simulated = device.Describe(), device.Identity().Simulated
}

// checkMade returns an error if a device's rounding of the point's channel could move its error rates.
// Software draws with 64 bits, which no run could tell from the exact channel.
func (r *Report) checkMade(point Point) error {
	if r.Method != Device {
		return nil
	}
	return r.transmission(point.Channel).CheckMade(wire.Rounded)
}

// checkChannels refuses to count frames on a channel that would not really be made.
func (r *Report) checkChannels() error {
	for _, point := range r.Points {
		if cmp.Or(point.Stop, r.quota(point.Channel).reached(point.Counts)) != "" {
			continue
		}
		if err := r.checkMade(point); err != nil {
			return exit.Usagef("%w. Leave that point out, or sweep it in software", err)
		}
	}
	return nil
}

// caveats warns of the points that an earlier release counted on a channel that was not really made.
func (r *Report) caveats() (notes []string) {
	for _, point := range r.Points {
		if err := r.checkMade(point); err != nil {
			notes = append(notes, fmt.Sprintf("note: do not rely on this point's rates, since %v", err))
		}
	}
	return notes
}

// selfTest returns a self-test of the channel, as the report's decoder takes it.
func (r *Report) selfTest(channel traffic.Channel) host.SelfTest {
	p, values := channel.For(r.design).Table()
	return host.SelfTest{P: p, Channel: values}
}

// fodsPerPass decodes one frame to count the first-order decodes of a pass, which a device does not report.
func fodsPerPass(d rm.Design) (uint64, error) {
	golden, err := d.Golden(1)
	if err != nil {
		return 0, err
	}
	results, err := golden.DecodeFrames([]rm.Frame{{Bits: rm.NewWord(d.Code().N())}})
	if err != nil {
		return 0, err
	}
	return uint64(results[0].FODs) / uint64(results[0].Iterations), nil
}

// exerciseCounters checks the device on a channel where many frames fail, once a run. The checked
// start of a quiet point may hold no error, and would then say nothing of the counters of errors.
func (job *run) exerciseCounters(ctx context.Context) error {
	if job.Device == nil || job.exercised {
		return nil
	}
	r := job.report
	test := r.selfTest(traffic.BSC(min(0.5, 2*traffic.DefaultP(r.Code()))))
	test.Seed, test.Frames, job.exercised = r.Seed, math.MaxUint64, true
	job.Progress.Update("checking the device's counters")
	_, err := job.checkStart(ctx, test, noisyFrames, func(host.Counters, host.Check) {})
	return exit.Blame(ctx, job.Device, err)
}

// checkStart runs the first frames of a test and recomputes all their counters. Under a time limit
// it starts with a few frames, and runs them again with more for as long as that is quick.
func (job *run) checkStart(ctx context.Context, test host.SelfTest, frames uint64, checked func(host.Counters, host.Check),
) (host.Counters, error) {
	const growth, fewest = 8, 40
	golden, err := job.Device.Design().Golden(len(job.workers))
	if err != nil {
		return host.Counters{}, err
	}
	cores, limit, began := uint64(job.Device.Cores()), job.report.Limits.duration(), time.Now()
	frames = min(test.Frames, max(frames, leastPerCore*cores))
	if test.Frames = frames; limit > 0 {
		test.Frames = min(frames, max(fewest, cores))
	}
	for ; ; test.Frames = min(frames, growth*test.Frames) {
		test.SignedFrames = test.Frames
		counters, err := job.Device.SelfTest(ctx, test)
		if err != nil {
			return counters, err
		}
		check, err := job.Device.CheckSelfTest(ctx, golden, nil)
		if err != nil {
			return counters, err
		}
		job.noteFault(check.Problem)
		checked(counters, check)
		if test.Frames == frames || counters.Frames < test.Frames || job.faulty || time.Since(began) > limit/(2*growth) {
			return counters, nil
		}
	}
}

func (job *run) noteFault(problem string) {
	if problem != "" && !job.faulty {
		job.faulty = true
		job.Progress.Notef("the device's self-test disagrees with the golden decoder: %s", problem)
	}
}

// measureOnDevice continues a point. The host checks its first frames before it keeps any count. A device
// cannot start in the middle of a sequence, so those frames run once for the check, and again with the rest.
func (job *run) measureOnDevice(ctx context.Context, point *Point, update func()) (err error) {
	r, before := job.report, *point
	q, test := r.quota(point.Channel), r.selfTest(point.traffic())
	test.Seed, test.Frames = deviceSeed(r, point), q.frames-before.Frames
	if missing := q.errors - before.FrameErrors; missing <= math.MaxUint32 {
		test.MaxFrameErrors = missing
	}
	if point.ValueProbabilities, err = job.Device.Channel(test); err != nil {
		return err
	}
	fods, err := fodsPerPass(r.design)
	if err != nil {
		return err
	}
	record := func(c host.Counters) {
		point.Counts, point.Crossover = before.Counts, &c.P
		point.add(Counts{
			Frames: c.Frames, FrameErrors: c.FrameErrors, Undetected: c.Undetected, BitErrors: c.BitErrors,
			Iterations: c.Iterations, FODs: c.Iterations * fods, rejected: c.Lost - c.FrameErrors,
		})
		update()
	}
	judge := func() {
		if point.Stop = q.reached(point.Counts); job.faulty {
			point.Stop, point.Mismatch = stopMismatch, true
		}
	}
	start, err := job.checkStart(ctx, test, checkedFrames, func(c host.Counters, check host.Check) {
		point.CheckedFrames, point.CheckedBursts = new(before.checked()+check.Frames), before.CheckedBursts
		point.CheckedBursts.add(Bursts{check.FrameErrors, check.BitErrors, check.BitErrorSquares})
		point.Mismatch = point.Mismatch || job.faulty
		record(c)
	})
	if err != nil {
		return exit.Blame(ctx, job.Device, err)
	}
	if judge(); point.Stop != "" {
		return nil
	}

	test.SignedFrames = start.Frames
	test.Progress = func(c host.Counters) {
		if c.Frames >= start.Frames {
			record(c)
		}
	}
	whole, err := job.Device.SelfTest(ctx, test)
	if err != nil {
		return exit.Blame(ctx, job.Device, err)
	}
	if whole.SignedFrames == start.Frames && whole.Signature != start.Signature {
		job.noteFault("the same frames gave other results the second time")
	}
	test.Progress(whole)
	judge()
	// Several cores stop at slightly different frames each time, so the whole may have fewer than its start had.
	point.Stop = cmp.Or(point.Stop, stopErrors)
	return nil
}

// deviceSeed gives each point, each shard and each resumption frames of its own.
func deviceSeed(r *Report, point *Point) uint64 {
	seed := r.Seed
	for _, part := range []uint64{math.Float64bits(point.value()), uint64(r.Shard.Index), point.Frames} {
		seed = rand.NewPCG(seed, part).Uint64()
	}
	return seed
}
