package wire

import (
	"context"
	"fmt"
)

// A Reply is the answer to a request that the device carried out.
type Reply struct {
	Status Status
	Data   []byte
}

// Call sends a request with each body, and returns their replies. It sends as many at once as the
// window allows. A request that is lost is sent again, after the others.
func (c *Conn) Call(ctx context.Context, kind Kind, bodies ...[]byte) ([]Reply, error) {
	if err := c.finishOpening(ctx); err != nil {
		return nil, err
	}
	defer c.abandon()
	replies := make([]Reply, len(bodies))
	// unanswered holds indices of bodies. Those before inFlight have been sent, and the others wait for room.
	unanswered, inFlight := make([]int, len(bodies)), 0
	for i := range unanswered {
		unanswered[i] = i
	}
	for len(unanswered) > 0 {
		if inFlight == 0 {
			if err := c.sendWhenRoom(ctx, kind, bodies[unanswered[0]]); err != nil {
				return nil, err
			}
			inFlight++
		}
		for inFlight < len(unanswered) && c.send(kind, bodies[unanswered[inFlight]], true) {
			inFlight++
		}
		o, err := c.next(ctx)
		if err != nil {
			return nil, err
		}
		if o.lost {
			unanswered = append(unanswered, unanswered[0])
		}
		replies[unanswered[0]] = Reply{o.status, o.data}
		unanswered, inFlight = unanswered[1:], inFlight-1
	}
	return replies, nil
}

// Command is Call for requests whose replies hold no data.
func (c *Conn) Command(ctx context.Context, kind Kind, bodies ...[]byte) error {
	replies, err := c.Call(ctx, kind, bodies...)
	for _, reply := range replies {
		if len(reply.Data) != 0 {
			return fmt.Errorf("%w: a reply holds %d bytes where none are due", ErrProtocol, len(reply.Data))
		}
	}
	return err
}
