package host

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/rmfpga/rmfpga/internal/wire"
	"github.com/rmfpga/rmfpga/rm"
)

// A Check is the verdict on a self-test.
type Check struct {
	// Frames counts the signed frames, which the host has decoded again, and FrameErrors those of
	// them that the golden decoder fails.
	Frames, FrameErrors uint64
	// BitErrors sums their wrong bits, and BitErrorSquares the square of each frame's. Wrong bits come
	// in bunches, so a confidence interval of their rate needs both.
	BitErrors, BitErrorSquares uint64
	// FaultyCores lists the cores that disagree with the golden decoder, counted from 0.
	FaultyCores []int
	// Problem says how they disagree. It is empty if none does.
	Problem string
}

// CheckSelfTest makes the signed frames of the latest self-test again, and decodes them with golden,
// which must have the device's options. It compares each core's signature, and its counters of errors
// and iterations: exactly if all its frames were signed, and otherwise as lower bounds. Its
// passes must fit its iterations.
// progress, unless nil, gets the number of frames done so far.
func (d *Device) CheckSelfTest(ctx context.Context, golden rm.FrameDecoder, progress func(done uint64)) (Check, error) {
	switch {
	case d.run == nil || !d.run.over():
		return Check{}, errors.New("there is no self-test to check: the latest must have run to its end")
	case golden == nil || golden.Code() != d.Code():
		return Check{}, fmt.Errorf("checking the self-test needs a golden decoder of %v", d.Code())
	}
	var check Check
	var problems []string
	for i, core := range d.run.cores {
		frames, err := d.run.channel.Frames(d.Design(), core.settings.Key)
		if err != nil {
			return Check{}, err
		}
		signed, err := frames.Tally(ctx, wire.LayoutOf(d.Design()), golden, core.counters.SignedFrames, func(done uint64) {
			if progress != nil {
				progress(check.Frames + done)
			}
		})
		if err != nil {
			return Check{}, err
		}
		check.Frames += signed.Frames
		check.FrameErrors += signed.FrameErrors
		check.BitErrors += signed.BitErrors
		check.BitErrorSquares += signed.BitErrorSquares
		if problem := d.compare(core.counters, signed); problem != "" {
			check.FaultyCores = append(check.FaultyCores, i)
			problems = append(problems, d.corePrefix(i)+problem)
		}
	}
	check.Problem = strings.Join(problems, "; ")
	return check, nil
}

func (d *Device) compare(c Counters, signed wire.Tally) string {
	found := wire.Tally{
		Frames: c.Frames, FrameErrors: c.FrameErrors, BitErrors: c.BitErrors,
		Undetected: c.Undetected, Lost: c.Lost, Iterations: c.Iterations, Signature: c.Signature,
	}.Differences(signed)
	// Only the hard decoder may leave an iteration, a frame's last, to a parity check.
	spared := c.Frames
	if d.profile.ValueBits() > 1 {
		spared = 0
	}
	if c.Passes > c.Iterations || c.Iterations-c.Passes > spared {
		found = append(found, fmt.Sprintf("%d passes for %d iterations", c.Passes, c.Iterations))
	}
	return strings.Join(found, "; ")
}
