package link

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/tarm/serial"

	"github.com/rmfpga/rmfpga/internal/system/exit"
)

const (
	// readTimeout is the shortest that tarm/serial offers. Its Close waits for a Read in progress.
	readTimeout = 100 * time.Millisecond
	// Reads of an unplugged port return at once with no data. So many in a row mean that it is lost.
	earlyTimeout     = readTimeout / 5
	maxEarlyTimeouts = 5
)

// linuxBauds are the rates of tarm/serial on Linux, from 9600 up.
var linuxBauds = []int{9600, 19200, 38400, 57600, 115200, 230400, 460800, 500000, 576000, 921600,
	1000000, 1152000, 1500000, 2000000, 2500000, 3000000, 3500000, 4000000}

// checkSystemBaud refuses a rate that tarm/serial cannot set on this operating system.
func checkSystemBaud(goos string, chip Chip, baud int) error {
	const bsdLimit = 115200
	switch {
	case goos == "windows":
	case goos != "linux" && baud > bsdLimit:
		cure := fmt.Sprintf("give --baud %d, both to build and to the commands that use the board", bsdLimit)
		if chip == CP2103 && USBSupported {
			cure += "; a VC709 or VC707 can also use --port usb"
		}
		return exit.Usagef("on %s the serial library stops at %d baud, and cannot set %d: %s", goos, bsdLimit, baud, cure)
	case !slices.Contains(linuxBauds, baud):
		return exit.Usagef("a serial port cannot be set to %d baud: use --baud %d (the rates are %s)",
			baud, DefaultBaud, joinInts(linuxBauds))
	}
	return nil
}

// CheckHost refuses a rate at which this computer cannot drive the chip, by any kind of port.
func (c Chip) CheckHost(baud int) error { return c.checkHost(runtime.GOOS, baud) }

func (c Chip) checkHost(goos string, baud int) error {
	if c == CP2103 && USBSupported {
		return nil
	}
	return checkSystemBaud(goos, c, baud)
}

func openSerial(path string, chip Chip, baud int) (stream, error) {
	if err := checkSystemBaud(runtime.GOOS, chip, baud); err != nil {
		return nil, err
	}
	if bridge, found := bridgeOf(path); found && bridge.isCP210x() {
		if err := CP2103.CheckBaud(baud); err != nil {
			return nil, err
		}
	}
	// Opening the port through tarm/serial would replace the settings of whoever is using it.
	lock, err := lockSerial(path)
	if err != nil {
		return nil, explainOpen(path, err)
	}
	raw, err := serial.OpenPort(&serial.Config{Name: path, Baud: baud, ReadTimeout: readTimeout})
	if err != nil {
		return nil, errors.Join(explainOpen(path, err), lock.Close())
	}
	// This discards the bytes of an earlier run. It may fail, since the protocol ignores them too.
	_ = raw.Flush()
	return newSerialPort(path, raw, lock), nil
}

var (
	errBusy      = errors.New("in use")
	errNotSerial = errors.New("not a serial port")
)

func explainOpen(path string, err error) error {
	switch {
	case errors.Is(err, errNotSerial):
		return exit.Usagef("--port %s is not a serial port: expected %s", path, forms)
	case errors.Is(err, fs.ErrNotExist):
		return exit.Devicef("there is no port %s\n%s", path, describeAttached())
	case errors.Is(err, errBusy), runtime.GOOS == "windows" && errors.Is(err, fs.ErrPermission):
		users := "another program"
		if found := usersOf(path); len(found) > 0 {
			users = strings.Join(found, ", ")
		}
		return exit.Devicef("%s is in use by %s: close that, or wait for it to finish", path, users)
	case errors.Is(err, fs.ErrPermission):
		return exit.Devicef("no permission to open %s: %s", path, permissionCure(path))
	}
	return exit.Devicef("cannot open %s (%w): %s, and check the name with `rmfpga doctor`", path, err, replug)
}

// rawSerial is a port as tarm/serial gives it: Read times out, and Write and Close may block.
type rawSerial interface {
	io.ReadWriteCloser
	Flush() error
}

type serialPort struct {
	name    string
	raw     rawSerial
	lock    io.Closer
	closed  chan struct{}
	closing sync.Once
	writes  atomic.Int32 // under way
}

func newSerialPort(name string, raw rawSerial, lock io.Closer) *serialPort {
	return &serialPort{name: name, raw: raw, lock: lock, closed: make(chan struct{})}
}

func (p *serialPort) String() string { return p.name }

// Read waits through timeouts, which come as io.EOF on Unix and as no bytes and no error on Windows.
func (p *serialPort) Read(buffer []byte) (int, error) {
	for early := 0; len(buffer) > 0; {
		start := time.Now()
		n, err := p.raw.Read(buffer)
		if time.Since(start) < earlyTimeout {
			early++
		} else {
			early = 0
		}
		switch {
		case n > 0:
			return n, nil
		case p.isClosed():
			return 0, os.ErrClosed
		case err != nil && !errors.Is(err, io.EOF), early == maxEarlyTimeouts:
			return 0, p.lost()
		}
	}
	return 0, nil
}

// Write gives up at Close, even if the other end has stopped reading.
func (p *serialPort) Write(data []byte) (int, error) {
	if p.isClosed() {
		return 0, os.ErrClosed
	}
	done := make(chan error, 1)
	p.writes.Add(1)
	go func(data []byte) {
		_, err := p.raw.Write(data)
		p.writes.Add(-1)
		done <- err
	}(slices.Clone(data))
	select {
	case err := <-done:
		if err != nil {
			return 0, p.lost()
		}
		return len(data), nil
	case <-p.closed:
		return 0, os.ErrClosed
	}
}

func (p *serialPort) lost() error {
	return exit.Devicef("lost %s: the board was unplugged or switched off, or another program (brltty, "+
		"openFPGALoader) took its bridge; `rmfpga doctor` tells which", p.name)
}

func (p *serialPort) isClosed() bool {
	select {
	case <-p.closed:
		return true
	default:
		return false
	}
}

func (p *serialPort) Close() (err error) {
	p.closing.Do(func() {
		close(p.closed)
		if p.writes.Load() > 0 {
			// Discarding its bytes frees a stuck write. After Close, the descriptor could be another file's.
			_ = p.raw.Flush()
		}
		done := make(chan error, 1)
		go func() { done <- p.raw.Close() }()
		select {
		case err = <-done:
		case <-time.After(2 * readTimeout):
			// The write is still stuck, and the end of the process will free it.
		}
		err = errors.Join(err, p.lock.Close())
	})
	return err
}
