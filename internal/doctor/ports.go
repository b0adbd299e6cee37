package doctor

import (
	"strings"

	"github.com/rmfpga/rmfpga"
	"github.com/rmfpga/rmfpga/internal/port"
)

// UdevRule returns the rule that gives users access to the boards.
func UdevRule() ([]byte, error) { return rmfpga.Assets.ReadFile("scripts/70-rmfpga.rules") }

// checkPorts only looks. Whether the port that matters works is for the link check to say.
func (e *examination) checkPorts() {
	if port.USBSupported {
		e.add("usb", OK, "built in, for --port usb")
	} else {
		e.add("usb", Note, "not built in; serial ports work without it. For --port usb, %s", port.USBCure)
	}

	bridges := port.List()
	if len(bridges) == 0 {
		e.add("ports", Note, "no USB-UART bridge is attached: switch the board on and connect its UART socket, "+
			"or use --board sim, which needs none")
	}
	for _, bridge := range bridges {
		if bridge.TTY == "" {
			e.add("port", Note, "%s", bridge.WhyNoTTY())
		} else if users := port.Users(bridge.TTY); len(users) > 0 {
			e.add("port", Note, "%s\nIt is open in %s: close that before a run.", bridge, strings.Join(users, ", "))
		} else {
			e.add("port", OK, "%s", bridge)
		}
		if err := bridge.CheckAccess(); err != nil {
			e.add("permissions", Note, "%v", err)
		} else {
			e.add("permissions", OK, "you may open %s", bridge.Name())
		}
	}
	if len(bridges) > 0 && port.IsRunning("ModemManager") {
		e.add("ModemManager", Note, "it is running, and may hold a new port for some seconds: wait, or %s", port.UdevCure)
	}
}
