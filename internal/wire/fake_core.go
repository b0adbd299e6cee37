package wire

import (
	"encoding/binary"
	"slices"

	"github.com/rmfpga/rmfpga/rm"
)

const (
	// fakeLatency is what the fake claims for every frame. It models no timing.
	fakeLatency = 20
	// framesPerPoll is how far a self-test gets between two polls.
	framesPerPoll = 1000
)

// A fakeCore is one decoder of a Fake, with its self-test.
type fakeCore struct {
	device *Fake
	index  int

	channel  Channel
	settings Settings
	frames   Frames // nil outside a self-test
	held     bool   // it waits for Go
	tally    Tally
	score    Score
}

func newFakeCore(device *Fake, index int) fakeCore {
	c := fakeCore{device: device, index: index}
	if device.ValueBits() > 1 {
		c.channel.Table = make(AliasTable, 1<<device.LLRBits)
	}
	return c
}

func (c *fakeCore) serve(kind Kind, body []byte) (Status, []byte) {
	switch {
	case kind == Open, kind == Stop:
		c.frames = nil
	case kind == Table && len(body) == 4 && int(body[0]) < len(c.channel.Table):
		c.channel.Table[body[0]] = binary.LittleEndian.Uint32(body) >> 8
	case kind == Start:
		return c.start(body), nil
	case kind == Go:
		c.held = false
	case kind == Finish:
		c.settings.Frames = c.tally.Frames
	case kind == Poll:
		return c.poll()
	case kind != Echo && kind != Decode, len(body)%FrameBytes(c.device.Design) != 0:
		return StatusMalformed, nil
	case c.frames != nil:
		return StatusBusy, nil
	case kind == Echo:
		return StatusOK, body
	default:
		return StatusOK, c.burst(body)
	}
	return StatusOK, nil
}

func (c *fakeCore) burst(body []byte) []byte {
	var frames []rm.Frame
	for frame := range slices.Chunk(body, FrameBytes(c.device.Design)) {
		frames = append(frames, ParseFrame(frame, c.device.Design))
	}
	var results []byte
	var iterations uint64
	for _, result := range c.decode(frames) {
		results = c.device.layout.Append(results, result)
		iterations += uint64(result.Iterations)
	}
	return append(Marshal(c.timing(uint64(len(frames)), iterations)), results...)
}

func (c *fakeCore) start(body []byte) Status {
	var err error
	if c.settings, err = Unmarshal[Settings](body); err != nil {
		return StatusMalformed
	}
	c.channel.Threshold = c.settings.Threshold
	c.frames = must(c.channel.Frames(c.device.Design, c.settings.Key))
	c.tally, c.score, c.held = Tally{}, Score{}, c.device.Version != FirstVersion
	return StatusOK
}

func (c *fakeCore) poll() (Status, []byte) {
	switch {
	case c.frames == nil:
		return StatusOK, c.marshalScore()
	case c.held:
		return StatusRunning, c.marshalScore()
	}
	sent, received := c.frames.take(min(framesPerPoll, c.settings.Frames-c.tally.Frames))
	t, signature := &c.tally, c.score.Signature
	for i, result := range c.decode(received) {
		if t.Add(c.device.layout, sent[i], result); t.Frames <= uint64(c.settings.SignedFrames) {
			signature = t.Signature
		}
	}
	c.score.Lost, c.score.Report = t.Lost, Report{
		Timing: c.timing(t.Frames, t.Iterations), Frames: t.Frames, FrameErrors: t.FrameErrors, BitErrors: t.BitErrors,
		Undetected: t.Undetected, Iterations: t.Iterations, Signature: signature,
	}
	limit := uint64(c.settings.MaxFrameErrors)
	if t.Frames < c.settings.Frames && (limit == 0 || t.FrameErrors < limit) {
		return StatusRunning, c.marshalScore()
	}
	c.frames = nil
	return StatusOK, c.marshalScore()
}

func (c *fakeCore) marshalScore() []byte {
	if c.device.Version == Version {
		return Marshal(c.score)
	}
	return Marshal(c.score.Report)
}

func (c *fakeCore) decode(frames []rm.Frame) []rm.Result {
	results := must(c.device.golden.DecodeFrames(frames))
	for i := range results {
		if c.device.Fault != nil {
			c.device.Fault(c.index, &results[i])
		}
	}
	return results
}

// timing claims as few passes as the iterations allow, and a pass a cycle.
func (c *fakeCore) timing(frames, iterations uint64) Timing {
	passes := iterations
	if c.device.ValueBits() == 1 {
		passes = max(iterations, 2*frames) - frames
	}
	return Timing{Cycles: passes + fakeLatency - 1, Passes: passes, MinLatency: fakeLatency,
		MaxLatency: uint32(fakeLatency + min(passes-frames, 255))}
}
