package verify

import (
	"context"
	"errors"
	"io"
	"reflect"
	"time"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/files"
	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/rm"
)

// Results are compared in batches, which the golden decoder needs for its speed, but often enough
// for progress to be live on a slow device.
const (
	batchFrames   = 2048
	batchInterval = 200 * time.Millisecond
)

// A frame is a decoder's input, with whatever else is known of it.
type frame struct {
	traffic.Case
	answers files.Answers // what a vector file demands
	line    int           // in that file
}

// A source returns the next frame, or io.EOF.
type source func() (frame, error)

func counted(frames uint64, next func(i int) frame) source {
	var done uint64
	return func() (frame, error) {
		if done == frames {
			return frame{}, io.EOF
		}
		done++
		return next(int(done - 1)), nil
	}
}

// An outcome is a frame with the golden decoder's result and the device's.
type outcome struct {
	frame
	expected    rm.Result
	actual      rm.Result // from the first faulty core, if there is one
	faultyCores []int
	unmet       files.Answers
}

func (o outcome) isMismatch() bool { return o.faultyCores != nil }

func (o outcome) failed() bool { return o.isMismatch() || o.unmet != nil }

// compare adds one core's result.
func (o *outcome) compare(core int, got rm.Result, d rm.Design) {
	if !o.isMismatch() {
		o.actual, o.unmet = got, o.answers.Unmet(d, got)
	}
	if !agrees(got, o.expected) {
		o.faultyCores = append(o.faultyCores, core)
	}
}

// agrees compares whole results, so that a field that is added to them cannot be left out. A device
// counts no first-order decodes, and must give a message of zeros where the golden decoder gives none.
func agrees(got, want rm.Result) bool {
	if want.FODs = 0; want.Message == nil {
		want.Message = make(rm.Word, len(got.Message))
	}
	return reflect.DeepEqual(got, want)
}

func (c *Checker) streamStage(ctx context.Context, result *StageResult, next source) error {
	return c.stream(ctx, next, func(o outcome) { c.report.count(result, o) })
}

// stream sends each frame to every core, and judges all that came back, even if the stream then broke.
func (c *Checker) stream(ctx context.Context, next source, judge func(outcome)) error {
	cores := c.design.CoreCount()
	if cores == 1 {
		return c.streamTo(ctx, 0, next, judge)
	}
	// A source can be read only once, so the cores take turns on a batch at a time.
	for ended := false; !ended; {
		var batch []outcome
		read := 0
		err := c.streamTo(ctx, 0, func() (frame, error) {
			if read++; read > batchFrames {
				return frame{}, io.EOF
			}
			return next()
		}, func(o outcome) { batch = append(batch, o) })
		ended = read <= batchFrames
		for core := 1; core < cores && err == nil; core++ {
			err = c.repeatOn(ctx, core, batch)
		}
		for _, o := range batch {
			if err == nil || o.failed() {
				judge(o)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// repeatOn sends frames that one core has had to another.
func (c *Checker) repeatOn(ctx context.Context, core int, batch []outcome) error {
	sent, returned := 0, 0
	return c.device.StreamFrames(ctx, core, func() (rm.Frame, bool) {
		if sent++; sent > len(batch) {
			return rm.Frame{}, false
		}
		return batch[sent-1].Received, true
	}, func(_ rm.Frame, got host.Result) error {
		batch[returned].compare(core, rm.Result(got), c.design.Design)
		returned++
		return nil
	})
}

func (c *Checker) streamTo(ctx context.Context, core int, next source, judge func(outcome)) error {
	var inFlight []frame
	var inputs []rm.Frame // as the decoder took them
	var results []rm.Result
	checkedAt := time.Now()
	check := func() error {
		expected, err := c.golden.DecodeFrames(inputs)
		for i := range expected {
			o := outcome{frame: inFlight[i], expected: expected[i]}
			o.Received = inputs[i]
			o.compare(core, results[i], c.design.Design)
			judge(o)
		}
		inFlight, inputs, results = append(inFlight[:0], inFlight[len(results):]...), inputs[:0], results[:0]
		checkedAt = time.Now()
		c.showProgress(c.report.Stages[len(c.report.Stages)-1].Name, 0)
		return err
	}
	var sourceErr error
	streamErr := c.device.StreamFrames(ctx, core, func() (rm.Frame, bool) {
		if sourceErr != nil {
			return rm.Frame{}, false
		}
		var f frame
		if f, sourceErr = next(); sourceErr != nil {
			return rm.Frame{}, false
		}
		inFlight = append(inFlight, f)
		return f.Received, true
	}, func(input rm.Frame, got host.Result) error {
		inputs, results = append(inputs, input), append(results, rm.Result(got))
		if len(results) < batchFrames && time.Since(checkedAt) < batchInterval {
			return nil
		}
		return check()
	})
	if err := check(); err != nil {
		return err
	}
	if streamErr != nil || errors.Is(sourceErr, io.EOF) {
		return streamErr
	}
	return sourceErr
}
