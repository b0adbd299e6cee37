// Package host drives an rmfpga decoder, on a board or in its Verilator model, over any byte stream.
//
// [Connect] starts the model or opens a board's port, and [Open] takes any other stream. Both ask
// the device what it is. [Device.StreamFrames] then sends it frames and returns its results,
// and [Device.SelfTest] has it make its own traffic, at full speed. Whatever the line loses, damages,
// repeats or delays costs at most a retry, and changes no result.
// Package rm holds the golden decoder to compare with.
package host

import (
	"context"
	"fmt"
	"io"
	"time"

	"github.com/rmfpga/rmfpga/internal/wire"
	"github.com/rmfpga/rmfpga/rm"
)

// Errors that come from the device or the link wrap one of these. After any of them, close the
// Device. A cancelled call returns its context's error and leaves the Device usable.
var (
	// ErrTimeout means that nothing useful came from the device for Options.Timeout.
	ErrTimeout = wire.ErrTimeout
	// ErrLost means that the port failed or was closed.
	ErrLost = wire.ErrLost
	// ErrReset means that the device was reset, or opened by another program, after Open.
	ErrReset = wire.ErrReset
	// ErrProtocol means that an intact reply held something impossible, or another protocol version.
	ErrProtocol = wire.ErrProtocol
	// ErrDecoder means that the link is sound, but the decoder hung or gave a result for no frame.
	ErrDecoder = wire.ErrDecoder
)

const defaultTimeout = 6 * time.Second

// Options describes the link. The zero value suits a socket.
type Options struct {
	// Baud is the rate of a UART, which sets how soon a reply can be expected.
	Baud int
	// Timeout is how long the device may give no sign of progress; 0 means 6 s.
	// It need not cover decoding, during which the device shows that it is alive.
	Timeout time.Duration
}

// Identity is what a device says of itself. [Device.Design] describes its decoder.
type Identity struct {
	// Protocol is the version of the packet protocol.
	Protocol int

	// Deprecated: Use [Device.Design], which has every parameter of every decoder.
	M, R, Nmax, Lanes, LLRBits, Accept, Agree int
	// Deprecated: Use [Device.Design].
	Tie rm.Tie
	// Deprecated: Use [Device.Design]. Soft is true of any decoder that takes soft values.
	Soft, ROM, Share, Interleave bool

	// Cores is the number of decoders, or 0 under protocol 1, which has one. See [Device.Cores].
	Cores int
	// ClockHz is the clock that the device was built for. It does not measure it.
	ClockHz int64
	// RTLHash identifies the sources that the device was built from.
	RTLHash uint64
	// Simulated is true of a model.
	Simulated bool
}

// LinkStats counts the traffic since Open.
type LinkStats struct {
	// BytesSent and BytesReceived count all bytes on the line, framing and retries included.
	BytesSent, BytesReceived uint64
	// Requests counts packets sent, and Retries those that were lost or whose reply was.
	Requests, Retries uint64
	// Damaged counts the stretches of received bytes that were not an intact packet.
	Damaged uint64
}

// A Device is an open decoder. It runs one Stream, SelfTest or Echo at a time;
// Identity, Design, Code, Cores, LinkStats and Close may be called from any goroutine.
type Device struct {
	conn     *wire.Conn
	name     string
	sources  sources
	profile  wire.Profile
	streamed Counters
	run      *selfTestRun     // the latest
	testing  bool             // a self-test may still be running on the device
	table    *wire.AliasTable // what the device holds, if that is known
}

// Open takes over port and starts a session, whatever an earlier one left on the line or in the
// device. It sends nothing but the identity request until that is answered, so it is safe on a port
// that may belong to another gadget. If Open fails it closes the port.
//
// The port's Read should block until there is data, and its Close must end a pending Read.
// Any error from Read or Write, io.EOF included, means that the link is lost.
func Open(ctx context.Context, port io.ReadWriteCloser, options Options) (*Device, error) {
	if options.Timeout <= 0 {
		options.Timeout = defaultTimeout
	}
	conn, profile, err := wire.Dial(ctx, port, options.Baud, options.Timeout)
	if err != nil {
		return nil, err
	}
	return &Device{conn: conn, name: nameOf(port), profile: profile}, nil
}

// Identity returns what the device said of itself at Open.
func (d *Device) Identity() Identity {
	p := d.profile
	return Identity{
		Protocol: p.Version, Cores: p.Cores, ClockHz: int64(p.ClockHz), RTLHash: p.RTLHash, Simulated: p.Simulated,
		M: p.M, R: p.R, Nmax: p.Nmax, Lanes: p.Lanes, LLRBits: p.LLRBits, Accept: p.Accept, Agree: p.Agree,
		Tie: p.Tie, Soft: p.ValueBits() > 1, ROM: p.ROM, Share: p.Share, Interleave: p.Name == rm.Fast,
	}
}

// Design returns the decoder that each of the device's cores holds.
func (d *Device) Design() rm.Design { return d.profile.Design }

// Code returns the code that the device decodes.
func (d *Device) Code() rm.Code { return d.profile.Code() }

// Cores returns the number of decoders in the device, at least 1.
func (d *Device) Cores() int { return d.profile.CoreCount() }

func (d *Device) checkCore(core int) error {
	if core < 0 || core >= d.Cores() {
		return fmt.Errorf("the device has no core %d: its cores are numbered from 0 to %d", core, d.Cores()-1)
	}
	return nil
}

// corePrefix opens a message about one core, if there are several.
func (d *Device) corePrefix(core int) string {
	if d.Cores() == 1 {
		return ""
	}
	return fmt.Sprintf("core %d: ", core)
}

// LinkStats returns the traffic since Open.
func (d *Device) LinkStats() LinkStats { return LinkStats(d.conn.Stats()) }

// Close closes the port, and ends any call in progress with ErrLost.
func (d *Device) Close() error { return d.conn.Close() }
