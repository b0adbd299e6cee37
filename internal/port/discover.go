package port

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rmfpga/rmfpga/internal/board"
	"github.com/rmfpga/rmfpga/internal/fault"
)

// A Bridge is an attached USB-UART chip of a kind that some board carries. Other gadgets use the
// same chips, so it need not be a board.
type Bridge struct {
	board.Bridge
	Path     string // the USB port path, such as 1-4.2, which survives a replug; "" on Windows
	Product  string
	Serial   string
	TTY      string // its serial port; "" if no kernel driver provides one
	byPath   string // a link to TTY that survives a replug, if udev made one
	driver   string // the kernel driver that holds it
	node     string // the file through which libusb reaches it
	bus, dev int
}

// IsCP210x reports whether the user-space driver can run the bridge.
func (b Bridge) IsCP210x() bool { return sameChip(b.Bridge, cp210x) }

func sameChip(a, b board.Bridge) bool { return a.VID == b.VID && a.PID == b.PID }

// Name returns the value of --port that reaches this bridge, and survives a replug where one can.
func (b Bridge) Name() string {
	if b.Path != "" && (b.TTY == "" || USBSupported || !b.IsCP210x()) {
		return usbPrefix + b.Path
	}
	return cmp.Or(b.byPath, b.TTY)
}

func (b Bridge) String() string {
	text := b.Name()
	if b.TTY != "" && b.TTY != text {
		text += " (now " + b.TTY + ")"
	}
	text += ": " + b.Chip
	if b.Product != "" {
		text += fmt.Sprintf(" %q", b.Product)
	}
	if b.Serial != "" {
		text += fmt.Sprintf(", serial number %q", b.Serial)
	}
	return text
}

// WhyNoTTY explains a bridge that is attached but has no serial port, and gives the cure.
func (b Bridge) WhyNoTTY() string {
	brltty := "brltty (the braille service) may have taken it"
	if IsRunning("brltty") {
		brltty = "brltty (the braille service) is running, and takes such bridges"
	}
	text := fmt.Sprintf("the %s at %s%s has no serial port", b.Chip, usbPrefix, b.Path)
	if b.driver == "usbfs" {
		text += ", because a program holds it through libusb"
	}
	return text + ":\n  - " + brltty + ": remove it (sudo apt remove brltty) and replug the board" +
		"\n  - a killed run over USB, or a programmer, may have left the kernel driver detached: replug the board" +
		"\n  - the kernel may lack the driver: sudo modprobe " + b.kernelModule()
}

func (b Bridge) kernelModule() string {
	if b.IsCP210x() {
		return "cp210x"
	}
	return "ftdi_sio"
}

// kindOf returns the kind of bridge that has these USB identifiers, if a board carries one.
func kindOf(vid, pid uint16) (board.Bridge, bool) {
	kinds := []board.Bridge{cp210x}
	for _, b := range board.All() {
		kinds = append(kinds, b.Bridge)
	}
	for _, kind := range kinds {
		if kind.VID == vid && kind.PID == pid {
			return kind, true
		}
	}
	return board.Bridge{}, false
}

// List returns the attached bridges, in the order of their port paths. It opens none of them.
func List() []Bridge {
	bridges := listSystem()
	if !hasSystemList() {
		// Only libusb can see them on macOS. Its failure matters only to those who ask for USB.
		seen, _ := listLibusb()
		bridges = append(bridges, seen...)
	}
	slices.SortFunc(bridges, func(a, b Bridge) int { return cmp.Or(cmp.Compare(a.Path, b.Path), cmp.Compare(a.TTY, b.TTY)) })
	return bridges
}

// bridgeOf returns the bridge behind a serial port, under any of the port's names.
func bridgeOf(path string) (Bridge, bool) {
	for _, b := range listSystem() {
		if b.TTY != "" && resolve(b.TTY) == resolve(path) {
			return b, true
		}
	}
	return Bridge{}, false
}

func resolve(path string) string {
	resolved, _ := filepath.EvalSymlinks(path)
	return cmp.Or(resolved, path)
}

// choose returns the only bridge of a kind, or the one at a port path if that is given.
func choose(attached []Bridge, kind board.Bridge, path string) (Bridge, error) {
	matches := slices.DeleteFunc(slices.Clone(attached), func(b Bridge) bool {
		if path != "" {
			return b.Path != path
		}
		return !sameChip(b.Bridge, kind)
	})
	switch {
	case len(matches) == 1:
		return matches[0], nil
	case len(matches) > 1:
		return Bridge{}, fault.Usagef("found %d %s bridges: choose one with --port%s", len(matches), matches[0].Chip, bullets(matches))
	case path != "":
		return Bridge{}, fault.Devicef("no board found at %s%s\n%s", usbPrefix, path, describe(attached))
	}
	return Bridge{}, fault.Devicef("no board found: no %s bridge (USB %04x:%04x) is attached\n%s",
		kind.Chip, kind.VID, kind.PID, describe(attached))
}

func describeAttached() string { return describe(listSystem()) }

// describe tells someone who has not found their board what is there, and what to try.
func describe(attached []Bridge) string {
	text := "  - switch the board on, and connect its USB-UART socket (on a VC709 or VC707, not the JTAG one) with a data cable" +
		"\n  - in a container, virtual machine or WSL, pass the USB device through" +
		"\n  - name the port with --port, or use --board sim, which needs no board" +
		"\n  - `rmfpga doctor` checks ports and permissions"
	if len(attached) > 0 {
		text += "\nThese bridges are attached:" + bullets(attached)
	}
	for _, b := range attached {
		if b.TTY == "" {
			text += "\nNote that " + b.WhyNoTTY()
		}
	}
	return text
}

func bullets(bridges []Bridge) string {
	var text strings.Builder
	for _, b := range bridges {
		text.WriteString("\n  --port " + b.String())
	}
	return text.String()
}

func openOnlyBridge(o Options) (Port, error) {
	bridge, err := choose(List(), o.Bridge, "")
	if err != nil {
		return nil, err
	}
	_, _ = fmt.Fprintf(o.Log, "Using the only such bridge, %s\n", bridge)
	if bridge.TTY != "" || !bridge.IsCP210x() || !USBSupported {
		return openTTYOf(bridge, o.Baud)
	}
	_, _ = fmt.Fprintf(o.Log, "Going through libusb, since %s\n", bridge.WhyNoTTY())
	return openCP210x(bridge.Path, o.Baud)
}

// openByUSBPath runs a CP210x through libusb. An FTDI bridge shares its chip with the board's JTAG
// port, so it is left to the kernel's driver, and its path only selects the serial port.
func openByUSBPath(path string, o Options) (Port, error) {
	if strings.Trim(path, "0123456789-.") != "" {
		return nil, fault.Usagef("--port %s%s: expected a USB port path such as usb:1-4.2; `rmfpga doctor` lists them", usbPrefix, path)
	}
	bridge, err := choose(listSystem(), o.Bridge, path)
	switch {
	case err == nil && !bridge.IsCP210x():
		return openTTYOf(bridge, o.Baud)
	case !sameChip(o.Bridge, cp210x) && err != nil:
		return nil, err
	}
	return openCP210x(path, o.Baud)
}

func openTTYOf(bridge Bridge, baud int) (Port, error) {
	if bridge.TTY == "" {
		return nil, fault.Devicef("%s", bridge.WhyNoTTY())
	}
	return openSerial(bridge.TTY, baud)
}
