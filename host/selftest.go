package host

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/rmfpga/rmfpga/internal/wire"
	"github.com/rmfpga/rmfpga/rm"
)

// Polls come at a fraction of the time run so far, so that the end is seen promptly.
const (
	minPoll = time.Millisecond
	maxPoll = 100 * time.Millisecond
)

// SelfTest describes a run on traffic that the device makes itself: random codewords through a
// channel, offered to each decoder at one frame a cycle. The cores start together, each on frames of
// its own, and take equal shares of Frames and of SignedFrames.
type SelfTest struct {
	// Seed picks the frames. The same seed, code and channel give the same frames on every device
	// that takes the same kind of frame.
	Seed uint64
	// P is the error rate of a binary symmetric channel: 0, or from 1e-6 to 1. A soft decoder gets
	// its bits as [rm.Frame.Soft] makes them.
	P float64
	// Channel, unless nil, takes the place of P on a soft device. With Q for LLRBits, it has 2^Q
	// entries: Channel[i] is the probability of receiving the value i - 2^(Q-1) when the bit 0 is sent.
	// The bit 1 gives the negated values, so Channel[0] must be 0.
	Channel []float64
	// Table, unless nil, is loaded as the channel's table in place of either, in the form that
	// docs/protocol.md gives. It serves to test the table itself, so every core then makes the same frames.
	Table []uint32
	// Frames is the length of the run, at least 1.
	Frames uint64
	// SignedFrames is how many of the first results enter the signature; at most 2^32-1 of a core do.
	SignedFrames uint64
	// MaxFrameErrors, unless 0, ends the run once that many frames have failed; it is at most 2^32-1.
	// The frames already made are still decoded and counted: about 140 in a hard decoder, up to
	// about 1,000 in a soft one and 4,000 in an ensemble. Several cores stop when the host next adds up their errors, so the
	// length of their run varies.
	MaxFrameErrors uint64
	// Progress, unless nil, gets the counters so far, at least every few tenths of a second.
	// Their latencies and signature are zero. They fall back to zero if the line forces a restart.
	Progress func(Counters)
}

// SelfTest runs a self-test to its end, and returns the sum of the cores' counters. With an error it
// returns the counters last seen by Progress. [Device.CheckSelfTest] then checks the counters.
func (d *Device) SelfTest(ctx context.Context, test SelfTest) (Counters, error) {
	var counters Counters
	err := d.conn.Retry(ctx, func() (err error) {
		counters, err = d.attemptSelfTest(ctx, test)
		return err
	})
	return counters, err
}

func (d *Device) attemptSelfTest(ctx context.Context, test SelfTest) (Counters, error) {
	d.run = nil
	run, err := d.plan(test)
	if err != nil {
		return Counters{}, err
	}
	d.run, d.testing = run, true
	if err := d.start(ctx, run); err != nil {
		return Counters{}, err
	}
	var counters Counters
	for began := time.Now(); ; {
		if err := d.poll(ctx, run); err != nil {
			return counters, err
		}
		if run.over() {
			d.testing = false
			return run.total(), nil
		}
		if counters = run.total(); test.Progress != nil {
			test.Progress(counters)
		}
		if len(run.cores) > 1 && !run.finishing && test.MaxFrameErrors != 0 && counters.FrameErrors >= test.MaxFrameErrors {
			run.finishing = true
			if err := d.tellEveryCore(ctx, wire.Finish); err != nil {
				return counters, err
			}
		}
		select {
		case <-ctx.Done():
			return counters, ctx.Err()
		case <-time.After(min(max(time.Since(began)/64, minPoll), maxPoll)):
		}
	}
}

// CoreCounters returns each core's counters of the latest self-test.
func (d *Device) CoreCounters() []Counters {
	if d.run == nil {
		return nil
	}
	counters := make([]Counters, len(d.run.cores))
	for i, core := range d.run.cores {
		counters[i] = core.counters
	}
	return counters
}

// Channel returns the channel that a soft device really makes for the test, in the form of
// SelfTest.Channel. Each probability is a multiple of 2^-24, and within that of the one asked for.
// For a hard device it returns nil: Counters.P says all of its channel.
func (d *Device) Channel(test SelfTest) ([]float64, error) {
	channel, err := d.channelOf(test)
	if err != nil || channel.Table == nil {
		return nil, err
	}
	return channel.Table.Probabilities(), nil
}

// SelfTestFrames makes, on the host, the frames that a core decodes in the test. Each call of next
// gives the following codeword and what the channel made of it, without end.
func (d *Device) SelfTestFrames(test SelfTest, core int) (next func() (sent rm.Word, received rm.Frame), err error) {
	if err := d.checkCore(core); err != nil {
		return nil, err
	}
	channel, err := d.channelOf(test)
	if err != nil {
		return nil, err
	}
	return channel.Frames(d.Design(), test.key(core))
}

func (d *Device) channelOf(test SelfTest) (wire.Channel, error) {
	if test.Table == nil {
		return d.profile.NewChannel(test.P, test.Channel)
	}
	if bits := d.profile.ValueBits(); bits == 1 || len(test.Table) != 1<<bits || slices.Max(test.Table) >= 1<<24 {
		return wire.Channel{}, errors.New("the self-test's Table needs a device of soft values, and an entry of 24 bits for each value")
	}
	return wire.Channel{Table: slices.Clone(test.Table)}, nil
}

func (t SelfTest) key(core int) uint64 {
	if t.Table != nil {
		core = 0
	}
	return wire.CoreKey(t.Seed, core)
}

// plan shares a test out among the cores.
func (d *Device) plan(test SelfTest) (*selfTestRun, error) {
	channel, err := d.channelOf(test)
	switch {
	case err != nil:
		return nil, err
	case test.Frames == 0:
		return nil, errors.New("a self-test needs at least one frame")
	case test.MaxFrameErrors > math.MaxUint32:
		return nil, fmt.Errorf("a self-test can stop at up to %d frame errors, not %d",
			uint32(math.MaxUint32), test.MaxFrameErrors)
	}
	run := &selfTestRun{channel: channel, cores: make([]coreRun, d.Cores())}
	for i := range run.cores {
		run.cores[i].settings = wire.Settings{
			Key:            test.key(i),
			Frames:         share(test.Frames, i, d.Cores()),
			Threshold:      channel.Threshold,
			SignedFrames:   uint32(min(share(min(test.SignedFrames, test.Frames), i, d.Cores()), math.MaxUint32)),
			MaxFrameErrors: uint32(test.MaxFrameErrors),
		}
	}
	return run, nil
}

// share returns a core's part of total. The first cores take the remainder.
func share(total uint64, core, cores int) uint64 {
	if uint64(core) < total%uint64(cores) {
		return total/uint64(cores) + 1
	}
	return total / uint64(cores)
}

func (d *Device) start(ctx context.Context, run *selfTestRun) error {
	if err := d.loadTable(ctx, run.channel.Table); err != nil {
		return err
	}
	if err := d.conn.NewSession(ctx); err != nil {
		return err
	}
	bodies := make([][]byte, len(run.cores))
	for i, core := range run.cores {
		bodies[i] = d.profile.Address(i, wire.Marshal(core.settings))
	}
	if err := d.conn.Command(ctx, wire.Start, bodies...); err != nil || d.profile.Version == wire.FirstVersion {
		return err
	}
	return d.tellEveryCore(ctx, wire.Go)
}

func (d *Device) loadTable(ctx context.Context, table wire.AliasTable) error {
	// A stray request may have changed the table that was loaded before.
	if table == nil || d.table != nil && slices.Equal(table, *d.table) && !d.conn.HasStrays() {
		return nil
	}
	bodies := table.Entries()
	for i, entry := range bodies {
		bodies[i] = d.profile.Address(wire.EveryCore, entry)
	}
	d.table = nil // A cancelled call leaves a mixture.
	if err := d.conn.Command(ctx, wire.Table, bodies...); err != nil {
		return err
	}
	d.table = &table
	return nil
}

func (d *Device) tellEveryCore(ctx context.Context, kind wire.Kind) error {
	return d.conn.Command(ctx, kind, d.profile.Address(wire.EveryCore, nil))
}

// endSelfTest stops a self-test that a cancelled call left running.
func (d *Device) endSelfTest(ctx context.Context) error {
	if !d.testing {
		return nil
	}
	err := d.tellEveryCore(ctx, wire.Stop)
	d.testing = err != nil
	return err
}
