// Package link finds and opens the byte streams that lead to a device: TCP, a serial port, or a
// CP210x bridge driven through libusb. Package host speaks to the device at the other end.
//
// The libusb driver is built only with the tag usb, as it needs cgo. No port has met a real board yet.
package link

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

	"github.com/rmfpga/rmfpga/internal/system/exit"
)

const (
	tcpPrefix = "tcp://"
	usbPrefix = "usb:"
	forms     = "a serial port (/dev/ttyUSB0, COM4), tcp://HOST:PORT, usb or usb:PORTPATH"

	dialTimeout = 5 * time.Second
)

// A Port is a byte stream to a device, for host.Open. Read blocks until a byte arrives or the link
// is lost, and Close makes a Read or Write in progress return. String gives the name that opens it again.
type Port struct {
	stream
	// Baud is the rate of the UART, or 0 for a socket.
	Baud int
}

type stream interface {
	io.ReadWriteCloser
	fmt.Stringer
}

// Options say how to open a port.
type Options struct {
	Baud   int       // 0 is the default rate; TCP has none
	Bridge Chip      // the chip to look for; "" is a CP2103
	Log    io.Writer // notes, such as the port that was chosen
}

// isTCP reports whether a port's name is a network address.
func isTCP(name string) bool { return strings.HasPrefix(strings.ToLower(name), tcpPrefix) }

// Open opens a port by the names that --port takes: a serial port such as /dev/ttyUSB0 or COM4,
// tcp://HOST:PORT, usb, or usb:PORTPATH. An empty name is the only bridge attached. It sends nothing.
func Open(ctx context.Context, name string, o Options) (*Port, error) {
	if o.Baud < 0 {
		return nil, exit.Usagef("--baud must be above zero, not %d", o.Baud)
	}
	o.Baud, o.Bridge, o.Log = cmp.Or(o.Baud, DefaultBaud), cmp.Or(o.Bridge, CP2103), cmp.Or(o.Log, io.Discard)
	if _, err := o.Bridge.family(); err != nil {
		return nil, err
	}
	opened, err := open(ctx, name, o)
	if err != nil {
		return nil, err
	}
	if isTCP(name) {
		o.Baud = 0
	}
	return &Port{opened, o.Baud}, nil
}

func open(ctx context.Context, name string, o Options) (stream, error) {
	switch lower := strings.ToLower(name); {
	case name == "":
		return openOnlyBridge(o)
	case isTCP(name):
		return dial(ctx, strings.TrimSuffix(name[len(tcpPrefix):], "/"))
	case lower == "usb", strings.HasPrefix(lower, usbPrefix):
		return openByUSBPath(strings.TrimPrefix(name[len("usb"):], ":"), o)
	case strings.Contains(name, "://"):
		return nil, exit.Usagef("--port %s: expected %s", name, forms)
	case isAddress(name) && !strings.ContainsAny(name, `/\`):
		return nil, exit.Usagef("--port %s looks like a network address: write --port %s%[1]s", name, tcpPrefix)
	}
	return openSerial(name, o.Bridge, o.Baud)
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

func dial(ctx context.Context, address string) (stream, error) {
	name := tcpPrefix + address
	if !isAddress(address) {
		return nil, exit.Usagef("--port %s: expected tcp://HOST:PORT, with a port from 1 to 65535", name)
	}
	conn, err := (&net.Dialer{Timeout: dialTimeout}).DialContext(ctx, "tcp", address)
	if ctx.Err() != nil && err != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, exit.Devicef("cannot connect to %s (%v): check the address, and that `rmfpga sim --listen` is running there", name, err)
	}
	return tcpPort{conn, name}, nil
}

func (p tcpPort) Read(buffer []byte) (int, error) {
	n, err := p.Conn.Read(buffer)
	if errors.Is(err, io.EOF) || errors.Is(err, syscall.ECONNRESET) {
		err = exit.Devicef("%s closed the connection: it has stopped, or is serving another run", p.name)
	}
	return n, err
}

func (p tcpPort) String() string { return p.name }
