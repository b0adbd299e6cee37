package verify

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/rm"
)

// selfTestStages check the decoder at full speed, and then the logic on which the figures of sweep and
// bench rest: the channel, the limits, the counters and the timing.
func selfTestStages(d design.Design, suite traffic.Suite, seed uint64) (stages []stage) {
	cores := uint64(d.CoreCount())
	signed := func(channel traffic.Channel, frames uint64) host.SelfTest {
		test := host.SelfTest{Seed: seed + uint64(len(stages)), Frames: frames * cores, SignedFrames: frames * cores}
		test.P, test.Channel = channel.For(d.Design).Table()
		return test
	}
	add := func(name string, test host.SelfTest, frames uint64, check func(probe, context.Context, host.SelfTest) error) {
		stages = append(stages, stage{name: "self-test" + name, frames: frames * cores,
			run: func(ctx context.Context, c *Checker, result *StageResult) error {
				return check(probe{c, result, cores}, ctx, test)
			}})
	}
	for _, run := range suite.Runs {
		add(", "+run.Channel.String(), signed(run.Channel, run.Frames), run.Frames, probe.whole)
	}
	add(", short runs", signed(suite.Noisy, 0), shortRuns*(shortRuns+1)/2, probe.shortRuns)
	add(", slowest frame", signed(suite.Noisy, 1), 2*slowRuns(d), probe.slowestFrames)
	if d.ValueBits() == 1 {
		add(", edges of p", signed(traffic.BSC(0), 1), 2*edges, probe.edges)
	} else {
		erased := signed(traffic.BSC(0), erasedFrames)
		erased.Channel = erasures(d.Design)
		add(", erased frames", erased, erasedFrames, probe.whole)
	}
	add(" to a limit", signed(traffic.BSC(1), errorLimit), uint64(len(segments))*errorLimit, probe.limits)
	add(", long count", signed(traffic.BSC(1), errorLimit), errorLimit, probe.longCount)
	if d.ValueBits() > 1 {
		add(", channel table", signed(traffic.BSC(0), 0), 0, probe.channelTable)
	}
	return stages
}

// erasures returns a channel that gives only zeros in about a third of the frames. The ensemble decoder
// does not trust those, whatever its parameters, so they are lost without being undetected errors.
func erasures(d rm.Design) []float64 {
	probabilities, zero, others := make([]float64, 1<<d.LLRBits), 1<<(d.LLRBits-1), 1/float64(d.Code().N())
	probabilities[zero], probabilities[zero+1] = 1-others, others
	return probabilities
}

const (
	erasedFrames  = 100
	shortRuns     = 20
	slowRunFrames = 160
	edges         = 8
	errorLimit    = 20
	// A core that has reached its error limit still finishes the frames that it has made.
	mostFramesAfterLimit = 1500
)

// segments are the counts at which the device's counters carry from one part to the next.
var segments = []uint64{1 << 16, 1 << 32, 1 << 48}

// A probe runs the self-tests of one stage.
type probe struct {
	*Checker
	result *StageResult
	cores  uint64
}

// try runs a self-test, and reports whether the stage should go on.
func (p probe) try(ctx context.Context, test host.SelfTest) (counters host.Counters, goOn bool, err error) {
	counters, err = p.selfTest(ctx, test, p.result)
	return counters, err == nil && !p.result.Failed(), err
}

func (p probe) fail(format string, args ...any) {
	p.result.Problem = fmt.Sprintf(format, args...)
	p.report.add(p.result, Counts{Mismatches: 1})
}

// whole runs a self-test to its end. It sets an error limit that the run cannot reach, so a device that
// drops the limit's upper bits stops early.
func (p probe) whole(ctx context.Context, test host.SelfTest) error {
	test.MaxFrameErrors = (test.Frames/segments[0]+1)*segments[0] + 1
	_, _, err := p.try(ctx, test)
	return err
}

func (p probe) shortRuns(ctx context.Context, test host.SelfTest) error {
	test.SignedFrames = shortRuns * p.cores
	_, err := p.lengthen(ctx, test, 1, shortRuns)
	return err
}

func slowRuns(d design.Design) uint64 { return min(24, d.Effort()/400) }

// slowestFrames ends a run on its slowest frame, and then on the next. That result leaves a cycle
// later and has waited nearly as long, which is the hardest case for the record of the longest latency.
func (p probe) slowestFrames(ctx context.Context, test host.SelfTest) error {
	for run := range slowRuns(p.design) {
		test.Seed += 1 << 32
		next, err := p.device.SelfTestFrames(test, int(run%p.cores))
		if err != nil {
			return err
		}
		frames := make([]rm.Frame, slowRunFrames)
		for i := range frames {
			_, frames[i] = next()
		}
		results, err := p.golden.DecodeFrames(frames)
		if err != nil {
			return err
		}
		slowest := 0
		for i, result := range results {
			if slowness(result) > slowness(results[slowest]) {
				slowest = i
			}
		}
		if goOn, err := p.lengthen(ctx, test, uint64(slowest)+1, uint64(slowest)+2); !goOn {
			return err
		}
	}
	return nil
}

// slowness ranks results by their time in the decoder. The hard decoder may skip the last pass of a
// frame that has become a codeword.
func slowness(result rm.Result) int {
	if result.Codeword {
		return 2*result.Iterations - 1
	}
	return 2 * result.Iterations
}

// lengthen makes one run longer by a frame at a time. No golden decoder knows a latency, but one
// more frame cannot lower the longest or raise the shortest.
func (p probe) lengthen(ctx context.Context, test host.SelfTest, shortest, longest uint64) (goOn bool, err error) {
	before := make([]host.Counters, p.cores)
	for frames := shortest; frames <= longest; frames++ {
		test.Frames = frames * p.cores
		if _, goOn, err := p.try(ctx, test); !goOn {
			return false, err
		}
		for core, now := range p.device.CoreCounters() {
			// Where a pass takes many cycles, a later frame can hold up an earlier one.
			was, steady := before[core], frames > shortest && p.design.CyclesPerPass() == 1
			if now.MaxLatency < was.MaxLatency || steady && now.MinLatency > was.MinLatency {
				p.report.blameCores([]int{core})
				p.fail("latencies of %d to %d cycles became %d to %d when frame %d was added",
					was.MinLatency, was.MaxLatency, now.MinLatency, now.MaxLatency, frames)
				return false, nil
			}
			before[core] = now
		}
	}
	return true, nil
}

// edges runs one frame at two neighbouring values of p that give different results. Random traffic
// would take millions of frames to show that the device has lost a low bit of p.
func (p probe) edges(ctx context.Context, test host.SelfTest) error {
	for edge := range uint64(edges) {
		test.Seed += 1 << 32
		// Each search covers another eighth of the range, and so other bits of p.
		below, above, err := p.findEdge(test, int(edge%p.cores), float64(edge)/edges+1e-5, float64(edge+1)/edges)
		if err != nil {
			return err
		}
		for _, test.P = range []float64{below, above} {
			if _, goOn, err := p.try(ctx, test); !goOn {
				return err
			}
		}
	}
	return nil
}

// findEdge narrows a range of p to two values at which a core's first frame is decoded differently,
// if it is at the ends of the range.
func (p probe) findEdge(test host.SelfTest, core int, below, above float64) (_, _ float64, err error) {
	resultAt := func(rate float64) string {
		test.P = rate
		next, nextErr := p.device.SelfTestFrames(test, core)
		if err = errors.Join(err, nextErr); err != nil {
			return ""
		}
		_, received := next()
		var results []rm.Result
		results, err = p.golden.DecodeFrames([]rm.Frame{received})
		return fmt.Sprint(results)
	}
	const finerThanAnyDevice = 1.0 / (1 << 27)
	for first := resultAt(below); above-below > finerThanAnyDevice; {
		if middle := (below + above) / 2; resultAt(middle) == first {
			below = middle
		} else {
			above = middle
		}
	}
	return below, above, err
}

// limits checks that the error limit ends a run of far more frames. Each length is a few frames past a
// carry, so a device that drops the upper bits of the length stops too soon, which the host reports.
func (p probe) limits(ctx context.Context, test host.SelfTest) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	ranOn := func(c host.Counters) bool { return c.Frames > (errorLimit*p.cores+mostFramesAfterLimit)*p.cores }
	test.MaxFrameErrors = errorLimit * p.cores
	test.Progress = func(c host.Counters) {
		if ranOn(c) {
			stop()
		}
	}
	for _, segment := range segments {
		test.Frames = (segment + 5) * p.cores
		counters, goOn, err := p.try(ctx, test)
		if ranOn(counters) {
			p.fail("it ran %d frames, far past its limit of %d frame errors", counters.Frames, test.MaxFrameErrors)
			return nil
		}
		if !goOn {
			return err
		}
	}
	return nil
}

// longCount drives every counter through its carries. Flipping every bit gives another codeword, so
// each total is known without decoding. A model goes as far as it can in some seconds, and a board
// goes past 2^32 if it can in a minute.
func (p probe) longCount(ctx context.Context, test host.SelfTest) error {
	id, frames := p.device.Identity(), segments[0]
	if id.Simulated {
		frames = min(frames, p.design.QuickPasses())
	}
	// An interrupted sweep keeps counts that were read in mid-run.
	test.Progress = func(host.Counters) { p.checkFlipped(false) }
	for ; ; frames *= 16 {
		test.Frames = (frames + 5) * p.cores
		began := time.Now()
		if _, goOn, err := p.try(ctx, test); !goOn {
			return err
		}
		if p.checkFlipped(true); p.result.Failed() {
			return nil
		}
		due := float64(frames) * float64(p.design.CyclesPerPass()) / float64(max(id.ClockHz, 1))
		if id.Simulated || frames >= segments[1] || 16*due > 60 || time.Since(began).Seconds() > 0.25+2*due {
			return nil
		}
	}
}

// checkFlipped holds each core's counters to those of frames with every bit flipped.
func (p probe) checkFlipped(final bool) {
	for core, c := range p.device.CoreCounters() {
		n := c.Frames
		if !p.result.Failed() && (c.FrameErrors != n || c.Undetected != n || c.Lost != n || c.Iterations != n || c.BitErrors != n<<p.design.M ||
			final && c.Passes != n && c.Passes != 0) {
			p.report.blameCores([]int{core})
			p.fail("%d frames with every bit flipped gave %d frame errors, %d undetected, %d lost, %d bit errors, "+
				"%d iterations and %d passes", n, c.FrameErrors, c.Undetected, c.Lost, c.BitErrors, c.Iterations, c.Passes)
		}
	}
}
