package verify

import (
	"context"
	"fmt"

	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/system/progress"
	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/rm"
)

const (
	defaultFrames   = 10_000
	maxSyndromeBits = 26
)

// Traffic says what to send. With nothing set but the seed, that is the suite. At most one of P, EbN0,
// Weight, Vectors, Own and Exhaustive may be set, and Frames goes only with the first three.
type Traffic struct {
	// Seed picks the random frames. The command's default is 1.
	Seed uint64
	// Frames is a number of random codewords to send through a channel. P is the chance that the
	// channel flips a bit, EbN0 the level of its Gaussian noise in dB, and Weight an exact number of
	// bits to flip. With none of those, a few frames in 100 fail.
	Frames  *uint64
	P, EbN0 *float64
	Weight  *int
	// Channel is the kind of noise whose level EbN0 gives: "awgn", which an empty string also means, or
	// "rayleigh", where each bit also fades by a random gain that the receiver knows.
	Channel string
	// Vectors names a file of frames, which may hold the answers too, and Input says how it is written.
	Vectors string
	Input   Input
	// Own are frames to send as they are.
	Own []rm.Frame
	// Exhaustive sends one word from every coset of the code.
	Exhaustive bool
}

// A stage is one kind of traffic: streamed frames, or runs of the device's self-test.
type stage struct {
	name   string
	frames uint64 // zero if that is not known beforehand
	run    func(context.Context, *Checker, *StageResult) error
	// shows says what a pass of the stage establishes, where that needs saying.
	shows string
}

// stages checks the traffic against a design, and returns its stages.
func (t Traffic) stages(ctx context.Context, d design.Design) ([]stage, error) {
	channel := t.P != nil || t.EbN0 != nil || t.Channel != "" || t.Weight != nil
	kinds := 0
	for _, set := range []bool{t.P != nil, t.EbN0 != nil || t.Channel != "", t.Weight != nil, t.Frames != nil && !channel,
		t.Vectors != "", t.Own != nil, t.Exhaustive} {
		if set {
			kinds++
		}
	}
	var only stage
	var err error
	switch {
	case kinds == 0:
		return suite(d, t.Seed), nil
	case kinds > 1:
		err = exit.Usagef("the Traffic describes %d kinds of frame: set one of P, EbN0, Weight, Vectors, Own and Exhaustive", kinds)
	case t.Vectors != "":
		only, err = t.vectorStage(ctx, d)
	case t.Own != nil:
		only, err = t.ownStage(d)
	case t.Exhaustive:
		only, err = t.cosetStage(d)
	default:
		only, err = t.channelStage(d)
	}
	return []stage{only}, err
}

func suite(d design.Design, seed uint64) (stages []stage) {
	planned := d.Suite(seed)
	for _, batch := range planned.Batches {
		stages = append(stages, batchStage(batch))
	}
	return append(stages, selfTestStages(d, planned, seed)...)
}

func batchStage(batch traffic.Batch) stage {
	return stage{name: batch.Name, frames: batch.Frames, run: func(ctx context.Context, c *Checker, result *StageResult) error {
		next, err := batch.Open(ctx)
		if err != nil {
			return err
		}
		return c.streamStage(ctx, result, counted(batch.Frames, func(i int) frame { return frame{Case: next(i)} }))
	}}
}

func (t Traffic) channelStage(d design.Design) (stage, error) {
	frames := min(defaultFrames, d.Effort())
	if t.Frames != nil {
		frames = *t.Frames
	}
	if frames == 0 {
		return stage{}, exit.Usagef("--frames is 0, and a run that checks nothing cannot pass: give at least 1")
	}
	channel, err := traffic.Choice{P: t.P, EbN0: t.EbN0, Weight: t.Weight, Name: t.Channel}.For(d.Design)
	if err != nil {
		return stage{}, exit.Usagef("%w", err)
	}
	return batchStage(channel.Batch(frames, t.Seed)), nil
}

func (t Traffic) ownStage(d design.Design) (stage, error) {
	// The golden decoder knows what a frame may hold.
	golden, err := d.Golden(0)
	if err == nil {
		_, err = golden.DecodeFrames(t.Own)
	}
	if err != nil {
		return stage{}, exit.Usagef("%w", err)
	}
	return batchStage(traffic.Batch{Name: "own frames", Frames: uint64(len(t.Own)),
		Open: func(context.Context) (func(int) traffic.Case, error) {
			return func(i int) traffic.Case { return traffic.Case{Received: t.Own[i]} }, nil
		}}), nil
}

func (t Traffic) cosetStage(d design.Design) (stage, error) {
	code := d.Code()
	if syndromeBits := code.N() - code.K(); syndromeBits > maxSyndromeBits {
		return stage{}, exit.Usagef("--exhaustive takes codes of up to %d syndrome bits, and %v has %d: "+
			"leave it out for the suite, or give --frames", maxSyndromeBits, code, syndromeBits)
	}
	cosets := batchStage(traffic.CosetBatch(code, t.Seed))
	cosets.shows = fmt.Sprintf("One word from each of the %s cosets was checked. ", progress.Count(cosets.frames))
	switch {
	case d.Soft():
		cosets.shows += "All its values had one magnitude,\nso this is only a sample of what this decoder takes."
	case d.Tie == rm.TieSmallest:
		cosets.shows += "With tie rule smallest the golden decoder's\ncorrection depends on the coset alone, " +
			"so these are all the corrections it makes. Each was\ntried on one random codeword: " +
			"a fault that needs another codeword is not ruled out."
	default:
		cosets.shows += fmt.Sprintf("With tie rule first the correction also\ndepends on the codeword, "+
			"so this is a sample: one of the 2^%d words of each coset.", code.K())
	}
	return cosets, nil
}
