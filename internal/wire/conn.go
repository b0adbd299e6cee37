package wire

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"time"

	"github.com/rmfpga/rmfpga/internal/system/exit"
)

const (
	// In a silence, the first probe is sent after firstProbe. The wait then doubles, up to lastProbe.
	firstProbe = 20 * time.Millisecond
	lastProbe  = 500 * time.Millisecond
	// probeReserve is the part of the window that requests leave free for probes.
	probeReserve = 512
	// minWindow holds the reserve and three requests of one word of the largest code.
	minWindow = 1024
)

// Stats counts the traffic on a link.
type Stats struct {
	BytesSent, BytesReceived, Requests, Retries, Damaged uint64
}

// A request has been sent and is neither answered nor known to be lost.
type request struct {
	kind     Kind
	sequence uint16
	core     int // -1 unless the device has several, and the request is for one of them
	size     int // on the line
	sentAt   time.Time
	wanted   bool // false for probes, and for the requests of a call that has returned
}

// An outcome is the reply to a wanted request, or the news that it is lost. Outcomes come in the order of the requests.
type outcome struct {
	lost    bool
	status  Status
	data    []byte
	service time.Duration // how long this request alone kept the line and the device busy
}

// A Conn is a session with one device. Only Stats and Close may be called during another call.
//
// The device answers in order, so a reply proves that every earlier unanswered request is lost.
// Nothing else is taken as proof: after a silence we send only a small probe. A slow device is
// therefore never sent a request twice, and the window stays exact. stray.go deals with a line that
// breaks the order.
type Conn struct {
	line      *line
	byteTime  time.Duration
	timeout   time.Duration
	window    int    // 0 until the device has identified itself
	maxMarks  uint64 // the most busy marks that a sound device sends for one request
	manyCores bool
	everyCore []byte // the body of a request for all cores

	firstSession, session uint32 // sessions are numbered in a row
	opening               bool   // the device has not yet confirmed the session
	disturbances          int    // stray replies to requests that change the device's state

	sequence uint16
	flight   []request
	outcomes []outcome
	err      error // once set, the link is dead

	waited      time.Duration // since the last wanted reply or busy mark
	marks       uint64        // since the last wanted reply
	heardBefore uint64        // BytesReceived at the last wanted reply
	heardEarly  uint64        // BytesReceived half-way to the timeout
	lastReply   time.Time
	roundTrip   time.Duration // the shortest seen
	looped      bool          // our own requests have come back
	notice      error         // from the server of a model, since the last sign of life

	requests, retries, strays atomic.Uint64
}

// Dial takes over port, and opens a session once the device has identified itself as one that we
// can drive. baud is 0 for a port that is not a UART. On failure Dial closes the port.
func Dial(ctx context.Context, port io.ReadWriteCloser, baud int, timeout time.Duration) (*Conn, Profile, error) {
	c := &Conn{
		line:      newLine(port),
		session:   1 + rand.Uint32N(1<<31), // A device that has been reset holds session 0.
		timeout:   timeout,
		roundTrip: timeout,
	}
	c.firstSession = c.session
	if baud > 0 {
		c.byteTime = 10 * time.Second / time.Duration(baud)
	}
	identity, err := c.handshake(ctx)
	if err != nil {
		_ = c.Close() // The handshake's error says more.
		return nil, Profile{}, err
	}
	return c, identity, nil
}

func (c *Conn) handshake(ctx context.Context) (Profile, error) {
	replies, err := c.Call(ctx, Identify, nil)
	if err != nil {
		return Profile{}, err
	}
	identity, err := ParseProfile(replies[0].Data)
	if err != nil {
		// It may be a sound device of another release.
		return Profile{}, exit.Devicef("%w", err)
	}
	c.window, c.manyCores = int(identity.Window), identity.CoreCount() > 1
	c.maxMarks = (MaxWords + 1) * identity.StallCycles() / busyMarkCycles
	c.everyCore = identity.Address(EveryCore, nil)
	if err := c.Command(ctx, Open, c.everyCore); err != nil {
		return Profile{}, err
	}
	c.retries.Store(0) // A device that is still starting up says nothing about the line.
	return identity, nil
}

// Close closes the port.
func (c *Conn) Close() error { return c.line.close() }

// Stats returns the traffic so far.
func (c *Conn) Stats() Stats {
	return Stats{
		BytesSent:     c.line.bytesSent.Load(),
		BytesReceived: c.line.bytesReceived.Load(),
		Requests:      c.requests.Load(),
		Retries:       c.retries.Load(),
		Damaged:       c.line.damaged.Load(),
	}
}

// abandon has the replies to the requests in flight thrown away, so that the next call sees none.
func (c *Conn) abandon() {
	for i := range c.flight {
		c.flight[i].wanted = false
	}
	c.outcomes = nil
	c.waited = 0
}

// send sends a request if the device has room for it.
func (c *Conn) send(kind Kind, body []byte, wanted bool) bool {
	data := Packet{Kind: kind, Session: c.session, Sequence: c.sequence, Body: body}.Encode()
	room := c.window - c.bytesInFlight()
	if wanted {
		room -= probeReserve
	}
	if c.err != nil || (c.window != 0 && len(data) > room) {
		return false
	}
	core := -1
	if c.manyCores && len(body) > 0 && body[0] != EveryCore {
		core = int(body[0])
	}
	c.flight = append(c.flight, request{kind, c.sequence, core, len(data), time.Now(), wanted})
	c.sequence++
	c.requests.Add(1)
	c.line.write(data)
	return true
}

func (c *Conn) sendWhenRoom(ctx context.Context, kind Kind, body []byte) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	return c.waitUntil(ctx, func() bool { return c.send(kind, body, true) })
}

func (c *Conn) bytesInFlight() int {
	total := 0
	for _, r := range c.flight {
		total += r.size
	}
	return total
}

// next waits for the outcome of the oldest wanted request.
func (c *Conn) next(ctx context.Context) (outcome, error) {
	if err := c.waitUntil(ctx, func() bool { return len(c.outcomes) > 0 }); err != nil {
		return outcome{}, err
	}
	o := c.outcomes[0]
	c.outcomes = c.outcomes[1:]
	return o, nil
}

// waitUntil takes in replies until done reports true. Only time spent here counts towards the
// timeout, and a wait that overruns its timer counts as the timer's length. So a slow caller or a
// suspended host is not mistaken for a silent device.
func (c *Conn) waitUntil(ctx context.Context, done func() bool) error {
	patience := firstProbe
	for !done() {
		if c.err != nil {
			return c.err
		}
		pause := min(patience+time.Duration(c.bytesInFlight())*c.byteTime, c.timeout-c.waited)
		began, heard := time.Now(), c.line.bytesReceived.Load()
		timer := time.NewTimer(pause)
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-c.line.closed:
			c.err = fmt.Errorf("%w: the port is closed", ErrLost)
		case a := <-c.line.arrivals:
			c.waited += min(time.Since(began), pause)
			c.err = c.diagnosed(c.receive(a))
		case <-timer.C:
			c.waited += pause
			// Bytes may be a long reply on its way, or noise: they only put the probe off.
			if c.line.bytesReceived.Load() == heard || patience == lastProbe {
				c.send(Identify, nil, false)
			}
			patience = min(2*patience, lastProbe)
		}
		timer.Stop()
		if c.waited < c.timeout/2 {
			c.heardEarly = c.line.bytesReceived.Load()
		}
		if c.err == nil && c.waited >= c.timeout {
			c.err = c.diagnosed(c.timeoutError())
		}
	}
	return nil
}

func (c *Conn) receive(a arrival) error {
	if a.err != nil {
		return a.err
	}
	c.marks += a.busyMarks
	if a.busyMarks > 0 && c.marks <= c.maxMarks && c.decoding() {
		c.waited = 0
	}
	if a.busyMarks > 0 {
		c.notice = nil
	}
	var err error
	for _, p := range a.packets {
		switch {
		case p.isNotice():
			c.notice = p.verdict()
		case p.Session < c.firstSession || p.Session > c.session: // An earlier run left it on the line.
		case p.Kind&ReplyFlag == 0:
			c.looped = true
		default:
			err = cmp.Or(err, c.retire(p, a.at))
		}
	}
	return err
}

func (c *Conn) decoding() bool {
	return slices.ContainsFunc(c.flight, func(r request) bool { return r.kind == Decode })
}

// retire ends the request that a reply answers, and the lost ones before it.
func (c *Conn) retire(reply Packet, at time.Time) error {
	i := slices.IndexFunc(c.flight, func(r request) bool { return r.sequence == reply.Sequence })
	switch {
	case i < 0 && uint64(reply.Sequence) >= c.requests.Load():
		return fmt.Errorf("%w: it answered request %d, which was never sent", ErrProtocol, reply.Sequence)
	case i < 0:
		c.noteStray(reply)
		return nil
	}
	answered := c.flight[i]
	if reply.Kind != answered.kind|ReplyFlag || len(reply.Body) == 0 {
		return fmt.Errorf("%w: it answered a request of kind %d with %d bytes of kind %d",
			ErrProtocol, answered.kind, len(reply.Body), reply.Kind&^ReplyFlag)
	}
	status := Status(reply.Body[0])
	if err := status.err(); err != nil && answered.wanted {
		// The replies after this one may still be read, and must not pass it off as lost.
		c.abandon()
		if answered.core >= 0 {
			err = fmt.Errorf("core %d: %w", answered.core, err)
		}
		return err
	}
	for _, r := range c.flight[:i] {
		if r.wanted {
			c.retries.Add(1)
			c.outcomes = append(c.outcomes, outcome{lost: true})
		}
	}
	c.flight = c.flight[i+1:]

	c.roundTrip = min(c.roundTrip, at.Sub(answered.sentAt))
	service := min(at.Sub(answered.sentAt)-c.roundTrip, at.Sub(c.lastReply))
	c.lastReply, c.notice = at, nil
	if answered.wanted {
		c.outcomes = append(c.outcomes, outcome{status: status, data: reply.Body[1:], service: service})
	}
	if answered.wanted || answered.kind != Identify {
		c.waited, c.marks, c.heardBefore = 0, 0, c.line.bytesReceived.Load()
	}
	return nil
}
