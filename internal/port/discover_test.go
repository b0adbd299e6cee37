package port_test

import (
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/board"
	"github.com/rmfpga/rmfpga/internal/fault"
	"github.com/rmfpga/rmfpga/internal/port"
	"github.com/rmfpga/rmfpga/internal/port/porttest"
)

func optionsFor(t *testing.T, name string) port.Options {
	b, err := board.Lookup(name)
	check(t, err)
	return port.Options{Bridge: b.Bridge}
}

func terminalName(t *testing.T) string {
	_, name := newTerminal(t)
	return name
}

func TestNoBridgeGivesAdvice(t *testing.T) {
	machine := porttest.NewMachine(t).Use()
	machine.Attach("1-1", "046d:c077") // a mouse
	wantRefusal(t, "", optionsFor(t, "vc709"), fault.Device, "no board found", "CP2103", "switch the board on", "--board sim")

	machine.Attach("1-2", "0403:6015", terminalName(t))
	wantRefusal(t, "", optionsFor(t, "vc709"), fault.Device, "no board found", "--port usb:1-2 (now ", "FT231X")
	wantRefusal(t, "usb:1-3", optionsFor(t, "ulx3s-85f"), fault.Device, "no board found at usb:1-3", "--port usb:1-2")
	wantRefusal(t, machine.Root+"/dev/ttyUSB9", port.Options{}, fault.Device, "there is no port", "--port usb:1-2")
}

func TestEachBoardFindsItsOnlyBridgeAndNamesIt(t *testing.T) {
	machine := porttest.NewMachine(t).Use()
	for name, want := range map[string]string{
		"vc709":        machine.Attach("1-4.2", cp210x, terminalName(t))[0],
		"arty-a7-100t": machine.Attach("1-4.3", "0403:6010", terminalName(t), terminalName(t))[1], // the first is JTAG
		"ulx3s-85f":    machine.Attach("2-1", "0403:6015", terminalName(t))[0],
	} {
		var log strings.Builder
		o := optionsFor(t, name)
		o.Log = &log
		if got := open(t, "", o).String(); got != want || !strings.Contains(log.String(), want) {
			t.Errorf("%s: opened %s, want %s; the log is %q", name, got, want, &log)
		}
	}
}

func TestSeveralBridgesAreListedByNamesThatSurviveAReplug(t *testing.T) {
	left, right := terminalName(t), terminalName(t)
	machine := porttest.NewMachine(t).Use()
	machine.Attach("1-4.1", "0403:6015", left)
	machine.Attach("1-4.2", "0403:6015", right)
	wantRefusal(t, "", optionsFor(t, "ulx3s-85f"), fault.Usage, "found 2", "--port usb:1-4.1", "--port usb:1-4.2")

	// Plugged in again in the other order, the two swap their serial ports.
	machine = porttest.NewMachine(t).Use()
	want := machine.Attach("1-4.2", "0403:6015", right)[0]
	machine.Attach("1-4.1", "0403:6015", left)
	if got := open(t, "usb:1-4.2", port.Options{}).String(); got != want {
		t.Errorf("opened %s, want %s", got, want)
	}

	machine.Attach("2-1", cp210x, terminalName(t))
	machine.Attach("2-2", cp210x, terminalName(t))
	stable := map[bool]string{true: "--port usb:2-2", false: "by-path/usb-2-2:1.0"}[port.USBSupported]
	wantRefusal(t, "", optionsFor(t, "vc709"), fault.Usage, "found 2", stable)
}

func TestBridgeWithNoSerialPortIsDiagnosed(t *testing.T) {
	machine := porttest.NewMachine(t).Use()
	machine.Attach("1-1", "0403:6015", "")
	wantRefusal(t, "", optionsFor(t, "ulx3s-85f"), fault.Device, "usb:1-1 has no serial port", "brltty", "detached", "ftdi_sio")

	machine.Attach("1-2", cp210x, "")
	machine.Run(7, "brltty")
	wantRefusal(t, machine.Root+"/dev/ttyUSB0", port.Options{}, fault.Device,
		"usb:1-2 has no serial port", "brltty (the braille service) is running", "detached", "modprobe cp210x")
}

func TestMillionBaudIsRefusedOnlyOnACP210x(t *testing.T) {
	machine := porttest.NewMachine(t).Use()
	o := port.Options{Baud: 1_000_000}
	wantRefusal(t, machine.Attach("1-1", cp210x, terminalName(t))[0], o, fault.Usage, "CP2103", "--baud 921600")
	open(t, machine.Attach("1-2", "0403:6015", terminalName(t))[0], o)
}

func TestBinaryWithoutUSBSaysHowToGetIt(t *testing.T) {
	if port.USBSupported {
		wantRefusal(t, "usb", port.Options{Baud: 1_000_000}, fault.Usage, "--baud 921600")
		return
	}
	porttest.NewMachine(t).Use()
	wantRefusal(t, "usb", port.Options{}, fault.Device, "without USB support", "libusb", "make")
}
