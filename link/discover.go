package link

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rmfpga/rmfpga/internal/system/exit"
)

// A bridge is an attached USB-UART chip of a kind that some board carries. Other gadgets use the
// same chips, so it need not be a board.
type bridge struct {
	*family
	Path     string // the USB port path, such as 1-4.2, which survives a replug; "" on Windows
	Product  string
	Serial   string
	tty      string // its serial port; "" if no kernel driver provides one
	byPath   string // a link to tty that survives a replug, if udev made one
	driver   string // the kernel driver that holds it
	node     string // the file through which libusb reaches it
	bus, dev int
}

// isCP210x reports whether the user-space driver can run the bridge.
func (b bridge) isCP210x() bool { return b.family == cp210x }

// portName returns the value of --port that reaches this bridge, and survives a replug where one can.
func (b bridge) portName() string {
	if b.Path != "" && (b.tty == "" || USBSupported || !b.isCP210x()) {
		return usbPrefix + b.Path
	}
	return cmp.Or(b.byPath, b.tty)
}

func (b bridge) String() string {
	text := b.portName()
	if b.tty != "" && b.tty != text {
		text += " (now " + b.tty + ")"
	}
	text += ": " + b.name
	if b.Product != "" {
		text += fmt.Sprintf(" %q", b.Product)
	}
	if b.Serial != "" {
		text += fmt.Sprintf(", serial number %q", b.Serial)
	}
	return text
}

// whyNoTTY explains a bridge that is attached but has no serial port, and gives the cure.
func (b bridge) whyNoTTY() string {
	brltty := "brltty (the braille service) may have taken it"
	if isRunning("brltty") {
		brltty = "brltty (the braille service) is running, and takes such bridges"
	}
	text := fmt.Sprintf("the %s at %s%s has no serial port", b.name, usbPrefix, b.Path)
	if b.driver == "usbfs" {
		text += ", because a program holds it through libusb"
	}
	return text + ":\n  - " + brltty + ": remove it (sudo apt remove brltty)" +
		"\n  - a killed run over USB, or a programmer, may have left the kernel driver detached" +
		"\n  - the kernel may lack the driver: sudo modprobe " + b.kernelModule() +
		fmt.Sprintf("\nThen attach the driver again, which keeps the bitstream: echo %s:1.%d | sudo tee /sys/bus/usb/drivers_probe",
			b.Path, b.uart)
}

func (b bridge) kernelModule() string {
	if b.isCP210x() {
		return "cp210x"
	}
	return "ftdi_sio"
}

// listBridges returns the attached bridges, in the order of their port paths. It opens none of them.
func listBridges() []bridge {
	bridges := listSystem()
	if !hasSystemList() {
		// Only libusb can see them on macOS. Its error is ignored here, and --port usb reports it.
		seen, _ := listLibusb()
		bridges = append(bridges, seen...)
	}
	slices.SortFunc(bridges, func(a, b bridge) int { return cmp.Or(cmp.Compare(a.Path, b.Path), cmp.Compare(a.tty, b.tty)) })
	return bridges
}

// bridgeOf returns the bridge behind a serial port, under any of the port's names.
func bridgeOf(path string) (bridge, bool) {
	for _, b := range listSystem() {
		if b.tty != "" && resolve(b.tty) == resolve(path) {
			return b, true
		}
	}
	return bridge{}, false
}

func resolve(path string) string {
	resolved, _ := filepath.EvalSymlinks(path)
	return cmp.Or(resolved, path)
}

// choose returns the only bridge of a kind, or the one at a port path if that is given.
func choose(attached []bridge, kind *family, path string) (bridge, error) {
	matches := slices.DeleteFunc(slices.Clone(attached), func(b bridge) bool {
		if path != "" {
			return b.Path != path
		}
		return b.family != kind
	})
	switch {
	case len(matches) == 1:
		return matches[0], nil
	case len(matches) > 1:
		return bridge{}, exit.Usagef("found %d %s bridges: choose one with --port%s", len(matches), matches[0].name, bullets(matches))
	case kind != cp210x && !hasSystemList():
		return bridge{}, exit.Devicef("on this system rmfpga cannot look for an %s bridge, nor reach it with --port usb: "+
			"name its serial port, such as --port /dev/cu.usbserial-1234", kind.name)
	case path != "":
		return bridge{}, exit.Devicef("no board found at %s%s\n%s", usbPrefix, path, describe(attached))
	}
	return bridge{}, exit.Devicef("no board found: no %s bridge (USB %04x:%04x) is attached\n%s",
		kind.name, kind.vid, kind.pid, describe(attached))
}

func describeAttached() string { return describe(listSystem()) }

// describe tells someone who has not found their board what is there, and what to try.
func describe(attached []bridge) string {
	text := "  - switch the board on, and connect its USB-UART socket (on a VC709 or VC707, not the JTAG one) with a data cable" +
		"\n  - in a container, virtual machine or WSL, pass the USB device through" +
		"\n  - name the port with --port, or use --board sim, which needs no board" +
		"\n  - `rmfpga doctor` checks ports and permissions"
	if len(attached) > 0 {
		text += "\nThese bridges are attached:" + bullets(attached)
	}
	for _, b := range attached {
		if b.tty == "" {
			text += "\nNote that " + b.whyNoTTY()
		}
	}
	return text
}

func bullets(bridges []bridge) string {
	var text strings.Builder
	for _, b := range bridges {
		text.WriteString("\n  --port " + b.String())
	}
	return text.String()
}

func openOnlyBridge(o Options) (stream, error) {
	bridge, err := choose(listBridges(), families[o.Bridge], "")
	if err != nil {
		return nil, err
	}
	_, _ = fmt.Fprintf(o.Log, "Using the only such bridge, %s\n", bridge)
	if bridge.tty != "" || !bridge.isCP210x() || !USBSupported {
		return openTTYOf(bridge, o)
	}
	_, _ = fmt.Fprintf(o.Log, "Going through libusb, since %s\n", bridge.whyNoTTY())
	return openCP210x(bridge.Path, o.Baud)
}

// openByUSBPath runs a CP210x through libusb. An FTDI bridge shares its chip with the board's JTAG
// port, so it is left to the kernel's driver, and its path only selects the serial port.
func openByUSBPath(path string, o Options) (stream, error) {
	if strings.Trim(path, "0123456789-.") != "" {
		return nil, exit.Usagef("--port %s%s: expected a USB port path such as usb:1-4.2; `rmfpga doctor` lists them", usbPrefix, path)
	}
	bridge, err := choose(listSystem(), families[o.Bridge], path)
	switch {
	case err == nil && !bridge.isCP210x():
		return openTTYOf(bridge, o)
	case o.Bridge != CP2103 && err != nil:
		return nil, err
	}
	return openCP210x(path, o.Baud)
}

func openTTYOf(bridge bridge, o Options) (stream, error) {
	if bridge.tty == "" {
		return nil, exit.Devicef("%s", bridge.whyNoTTY())
	}
	return openSerial(bridge.tty, o.Bridge, o.Baud)
}
