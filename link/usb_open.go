//go:build usb

package link

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"runtime"
	"strings"
	"sync"
	"time"

	"github.com/google/gousb"

	"github.com/rmfpga/rmfpga/internal/system/exit"
)

// USBSupported reports whether this binary has the user-space CP210x driver.
const USBSupported = true

// controlTimeout is short enough that closing a hung bridge does not hold up Ctrl-C.
const controlTimeout = 250 * time.Millisecond

// quietLog drops the line that gousb 1.1.1 logs whenever a signal interrupts its event loop.
type quietLog struct{ io.Writer }

func (q quietLog) Write(line []byte) (int, error) {
	if bytes.Contains(line, []byte(gousb.ErrorInterrupted.Error())) {
		return len(line), nil
	}
	return q.Writer.Write(line)
}

var quietenGousb = sync.OnceFunc(func() { log.SetOutput(quietLog{log.Writer()}) })

func newLibusb() (libusb *gousb.Context, err error) {
	quietenGousb()
	defer func() {
		if cause := recover(); cause != nil {
			err = exit.Devicef("libusb cannot start (%v): in a container, pass /dev/bus/usb through; "+
				"or name the board's serial port with --port", cause)
		}
	}()
	return gousb.NewContext(), nil
}

func listLibusb() ([]bridge, error) {
	libusb, err := newLibusb()
	if err != nil {
		return nil, err
	}
	return enumerate(libusb), libusb.Close()
}

// enumerate lists the CP210x bridges that libusb sees, without opening any.
func enumerate(libusb *gousb.Context) (bridges []bridge) {
	known := listSystem()
	// An error here is about some device whose descriptors are broken, and need not stop us.
	_, _ = libusb.OpenDevices(func(desc *gousb.DeviceDesc) bool {
		if uint16(desc.Vendor) != cp210x.vid || uint16(desc.Product) != cp210x.pid {
			return false
		}
		// This gousb gives only the last step of the port path; Linux has all of it.
		found := bridge{family: cp210x, Path: fmt.Sprintf("%d-%d", desc.Bus, desc.Port), bus: desc.Bus, dev: desc.Address}
		for _, b := range known {
			if b.bus == desc.Bus && b.dev == desc.Address {
				found = b
			}
		}
		bridges = append(bridges, found)
		return false
	})
	return bridges
}

// openCP210x opens the bridge at a port path, or the only one if the path is empty.
func openCP210x(path string, baud int) (stream, error) {
	if err := CP2103.CheckBaud(baud); err != nil {
		return nil, err
	}
	libusb, err := newLibusb()
	if err != nil {
		return nil, err
	}
	p := newUSBPort()
	p.onClose(libusb.Close)
	bridge, err := choose(enumerate(libusb), cp210x, path)
	if err == nil {
		p.name = usbPrefix + bridge.Path
		err = p.claim(libusb, bridge, baud)
	}
	if err != nil {
		_ = p.Close()
		return nil, err
	}
	return p, nil
}

func (p *usbPort) claim(libusb *gousb.Context, bridge bridge, baud int) error {
	// Detaching the kernel's driver would pull the serial port from under whoever is using it.
	if bridge.tty != "" {
		lock, err := lockSerial(bridge.tty)
		if errors.Is(err, errBusy) {
			return explainOpen(bridge.tty, err)
		}
		if err == nil {
			_ = lock.Close()
		}
	}

	devices, err := libusb.OpenDevices(func(desc *gousb.DeviceDesc) bool {
		return desc.Bus == bridge.bus && desc.Address == bridge.dev
	})
	for _, device := range devices {
		p.onClose(device.Close)
	}
	if len(devices) == 0 {
		return p.explain(cmp.Or[error](err, gousb.ErrorNoDevice))
	}
	device := devices[0]
	device.ControlTimeout = controlTimeout
	if err := device.SetAutoDetach(mayDetachDriver(runtime.GOOS, os.Geteuid())); err != nil {
		return p.explain(err)
	}
	uart, release, err := device.DefaultInterface()
	if err != nil {
		return p.explain(err)
	}
	p.onClose(func() error {
		release()
		return nil
	})
	// A bridge that has been unplugged cannot be disabled, and need not be.
	p.onClose(func() error {
		_ = disableUART(device)
		return nil
	})
	if err := enableUART(device, baud); err != nil {
		return p.explain(err)
	}
	if err := p.start(uart); err != nil {
		return p.explain(err)
	}
	return nil
}

// explain adds the cure to a failure to open. gousb keeps only the text of most libusb errors.
func (p *usbPort) explain(err error) error {
	text := strings.ReplaceAll(err.Error(), "\n", "; ")
	is := func(code gousb.Error) bool { return strings.Contains(text, code.Error()) }
	switch {
	case is(gousb.ErrorAccess):
		return exit.Devicef("no permission to open %s (%v): %s", p.name, gousb.ErrorAccess, usbAccessCure(runtime.GOOS))
	case is(gousb.ErrorBusy):
		return exit.Devicef("%s is busy (%v): another run or brltty holds it; close that, or "+replug,
			p.name, gousb.ErrorBusy)
	case is(gousb.ErrorNoDevice):
		return exit.Devicef("%s went away while it was being opened: check its cable, and try again", p.name)
	case is(gousb.ErrorNotSupported) && runtime.GOOS == "windows":
		return exit.Devicef("%s has Silicon Labs' driver, which libusb cannot use: name its COM port with --port", p.name)
	}
	return exit.Devicef("cannot open %s (%s): name its serial port with --port, or %s", p.name, text, replug)
}
