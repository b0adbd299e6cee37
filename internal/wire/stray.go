package wire

import (
	"context"
	"errors"

	"github.com/rmfpga/rmfpga/internal/system/exit"
)

// A line may repeat a packet, or deliver it after later ones. A stray reply is simply ignored. A stray
// request is worse, because the device obeys it: a late Start restarts a self-test, and a late Table
// changes its channel. There are two defences. Each self-test has a session of its own, so that the
// device refuses every earlier request but Open. And work that goes wrong after a stray request is
// done again.

// maxAttempts bounds how often work is done again.
const maxAttempts = 20

var errDisturbed = exit.Devicef("the line keeps repeating requests or changing their order: " +
	"check the cable, and any program that relays the port")

// noteStray counts a reply whose request is no longer in flight. It may be a copy of a reply, or the
// answer to a request that came twice or late.
func (c *Conn) noteStray(reply Packet) {
	c.strays.Add(1)
	switch reply.Kind &^ ReplyFlag {
	case Open, Start, Stop, Decode:
		c.disturbances++
	}
}

// HasStrays reports whether the line has ever repeated a packet or delivered one late.
func (c *Conn) HasStrays() bool { return c.strays.Load() > 0 }

// NewSession ends any self-test, and has the device refuse all requests that were sent before.
func (c *Conn) NewSession(ctx context.Context) error {
	// Open alone would hide that the device has been reset, or taken over by another program.
	if err := c.Command(ctx, Stop, c.everyCore); err != nil {
		return err
	}
	return c.openNext(ctx)
}

func (c *Conn) openNext(ctx context.Context) error {
	c.session++
	c.opening = true
	return c.finishOpening(ctx)
}

// finishOpening sends the Open that is due, if any. One stays due if its call is cancelled.
func (c *Conn) finishOpening(ctx context.Context) error {
	if !c.opening {
		return nil
	}
	c.opening = false
	err := c.Command(ctx, Open, c.everyCore)
	c.opening = err != nil
	return err
}

// Retry calls work again, in a new session, for as long as a stray request can explain its failure.
// It returns a verdict on the device only from an attempt that the line did not disturb.
func (c *Conn) Retry(ctx context.Context, work func() error) error {
	before := c.disturbances
	err := work()
	for attempt := 1; errors.Is(err, ErrProtocol) || errors.Is(err, ErrReset); attempt++ {
		// The reply to a stray request may itself be late. One more exchange lets it arrive.
		fatal := c.err
		c.err = nil
		if _, callErr := c.Call(ctx, Identify, nil); callErr != nil {
			c.err = fatal
			return err
		}
		// It may also be lost, so a line that has had strays before earns one repeat without it.
		if c.disturbances == before && (attempt > 1 || !c.HasStrays() || errors.Is(err, ErrReset)) {
			c.err = fatal
			return err
		}
		if attempt == maxAttempts {
			c.err = errDisturbed
			return c.err
		}
		c.retries.Add(1)
		before = c.disturbances
		if err = c.openNext(ctx); err == nil {
			err = work()
		}
	}
	return err
}
