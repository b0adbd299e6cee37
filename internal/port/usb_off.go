//go:build !usb

package port

import "github.com/rmfpga/rmfpga/internal/fault"

// USBSupported reports whether this binary has the user-space CP210x driver.
const USBSupported = false

func listLibusb() ([]Bridge, error) { return nil, nil }

func openCP210x(string, int) (Port, error) {
	return nil, fault.Devicef("this rmfpga was built without USB support: %s; or name the board's serial port, "+
		"such as --port /dev/ttyUSB0 (the names in /dev/serial/by-path survive a replug)", USBCure)
}
