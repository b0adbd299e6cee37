package wire

import (
	"errors"
	"fmt"
	"net"

	"github.com/rmfpga/rmfpga/internal/system/exit"
)

// The ways in which a link ends. Package host exports and documents them. The last two come in
// intact replies, so they are verdicts on the design and not trouble that a retry might cure.
var (
	ErrTimeout  = errors.New("no reply from the device")
	ErrLost     = errors.New("the link to the device was lost")
	ErrReset    = errors.New("the device was reset, or another program took it over")
	ErrProtocol = exit.Failf("the device broke the protocol")
	ErrDecoder  = exit.Failf("the decoder broke its handshake")
)

// err returns the error that a status stands for, if any.
func (s Status) err() error {
	switch s {
	case StatusOK, StatusRunning:
		return nil
	case StatusNoSession:
		return fmt.Errorf("%w: check its power and reset button, and that nothing else uses the port", ErrReset)
	case StatusMalformed:
		return fmt.Errorf("%w: it refused a valid request; rebuild it with this release", ErrProtocol)
	case StatusBusy:
		return fmt.Errorf("%w: it claims to be in a self-test that is not running", ErrProtocol)
	case StatusStalled:
		return fmt.Errorf("%w: it stopped giving results; check its valid and ready signals, and timing", ErrDecoder)
	case StatusSpurious:
		return fmt.Errorf("%w: it gave more results than it took frames; check its valid and ready signals, and timing",
			ErrDecoder)
	}
	return fmt.Errorf("%w: it sent the unknown status %d", ErrProtocol, s)
}

// A diagnoser is a port that can say why its device failed, as a model can.
type diagnoser interface{ Diagnose() error }

// diagnosed replaces an error of the link with the model's own reason and exit status, if it gave one.
func (c *Conn) diagnosed(err error) error {
	for _, kind := range []error{ErrTimeout, ErrLost, ErrReset} {
		if !errors.Is(err, kind) || errors.Is(err, net.ErrClosed) {
			continue
		}
		cause := c.notice
		if port, ok := c.line.port.(diagnoser); ok {
			cause = port.Diagnose()
		}
		if cause != nil {
			return fmt.Errorf("%w%.0w", cause, kind) // The kind is there for errors.Is alone.
		}
	}
	return err
}

// timeoutError explains a missed deadline from what was heard while waiting.
func (c *Conn) timeoutError() error {
	received := c.line.bytesReceived.Load()
	heard := received - c.heardBefore
	var cause string
	switch {
	case c.looped:
		cause = "the port sends our own requests back. Remove any loopback, and check that this is the board's port"
	case c.window == 0 && heard == 0:
		cause = "it is silent. Check that the bitstream is loaded and met timing, " +
			"that the baud rate is the bitstream's, and that this is the board's port"
	case c.window == 0:
		cause = fmt.Sprintf("%d bytes came, but no answer among them. Check that the baud rate is the bitstream's, "+
			"that the bitstream is rmfpga's and met timing, and that this is the board's port", heard)
	case heard == 0 || received == c.heardEarly: // It may have stopped in the middle of a reply.
		cause = "it fell silent. Check its power and cable, and that it was not reprogrammed"
	default:
		cause = fmt.Sprintf("%d bytes came, but no request got through. "+
			"Check the cable and the baud rate, and that nothing else uses the port", heard)
	}
	return fmt.Errorf("%w in %v: %s", ErrTimeout, c.timeout, cause)
}
