// Package port finds and opens the byte streams that lead to a device: TCP, a serial port, or a
// CP210x bridge driven through libusb.
package port

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/rmfpga/rmfpga/internal/board"
	"github.com/rmfpga/rmfpga/internal/fault"
)

const (
	tcpPrefix = "tcp://"
	usbPrefix = "usb:"
	forms     = "a serial port (/dev/ttyUSB0, COM4), tcp://HOST:PORT, usb or usb:PORTPATH"

	dialTimeout = 5 * time.Second
)

// A Port is a byte stream to a device. Read blocks until a byte arrives or the link is lost, and
// Close makes a Read or Write in progress return.
type Port interface {
	io.ReadWriteCloser
	// String returns the name that opens this port again.
	fmt.Stringer
}

// Options say how to open a port.
type Options struct {
	Baud   int          // 0 is the default rate; TCP has none
	Bridge board.Bridge // the chip to look for; the zero value is a CP210x
	Log    io.Writer    // notes, such as the port that was chosen
}

// IsTCP reports whether a port's name is a network address.
func IsTCP(name string) bool { return strings.HasPrefix(strings.ToLower(name), tcpPrefix) }

// Open opens the port that --port names or, for an empty name, the only bridge attached.
// It sends nothing.
func Open(ctx context.Context, name string, o Options) (Port, error) {
	if o.Baud < 0 {
		return nil, fault.Usagef("--baud must be above zero, not %d", o.Baud)
	}
	o.Baud = cmp.Or(o.Baud, board.DefaultBaud)
	if o.Bridge.VID == 0 {
		o.Bridge = cp210x
	}
	if o.Log == nil {
		o.Log = io.Discard
	}
	switch lower := strings.ToLower(name); {
	case name == "":
		return openOnlyBridge(o)
	case IsTCP(name):
		return dial(ctx, strings.TrimSuffix(name[len(tcpPrefix):], "/"))
	case lower == "usb", strings.HasPrefix(lower, usbPrefix):
		return openByUSBPath(strings.TrimPrefix(name[len("usb"):], ":"), o)
	case strings.Contains(name, "://"):
		return nil, fault.Usagef("--port %s: expected %s", name, forms)
	case isAddress(name) && !strings.ContainsAny(name, `/\`):
		return nil, fault.Usagef("--port %s looks like a network address: write --port %s%[1]s", name, tcpPrefix)
	}
	return openSerial(name, o.Baud)
}

func isAddress(text string) bool {
	_, service, err := net.SplitHostPort(text)
	number, _ := strconv.ParseUint(service, 10, 64)
	return err == nil && number >= 1 && number <= 65535
}

type tcpPort struct {
	net.Conn
	name string
}

func dial(ctx context.Context, address string) (Port, error) {
	name := tcpPrefix + address
	if !isAddress(address) {
		return nil, fault.Usagef("--port %s: expected tcp://HOST:PORT, with a port from 1 to 65535", name)
	}
	conn, err := (&net.Dialer{Timeout: dialTimeout}).DialContext(ctx, "tcp", address)
	if ctx.Err() != nil && err != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, fault.Devicef("cannot connect to %s (%v): check the address, and that `rmfpga sim --listen` is running there", name, err)
	}
	return tcpPort{conn, name}, nil
}

func (p tcpPort) Read(buffer []byte) (int, error) {
	n, err := p.Conn.Read(buffer)
	if errors.Is(err, io.EOF) || errors.Is(err, syscall.ECONNRESET) {
		err = fault.Devicef("%s closed the connection: it has stopped, or is serving another run", p.name)
	}
	return n, err
}

func (p tcpPort) String() string { return p.name }
