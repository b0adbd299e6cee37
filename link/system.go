package link

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// rootVariable names a folder that tests put in place of / for /sys, /dev, /proc and /var.
const rootVariable = "RMFPGA_TEST_ROOT"

// udevCure says how a user gets permission to open the bridges.
const udevCure = "install the udev rule (rmfpga doctor --udev-rule | sudo tee /etc/udev/rules.d/70-rmfpga.rules) " +
	"and apply it (sudo udevadm control --reload && sudo udevadm trigger)"

// replug is the last resort, since the FPGA keeps its bitstream only while it has power.
const replug = "replug the board (one on USB power then needs `rmfpga program` again)"

// usbCure says how to get a binary that has the user-space driver.
const usbCure = "install libusb and pkg-config (`make setup` does on Debian), and run `make` again"

// mayDetachDriver reports whether libusb may take a bridge from the system's own driver. On macOS only
// root may, and merely asking fails even if no driver holds the bridge (libusb's darwin_usb.c).
func mayDetachDriver(system string, user int) bool { return system != "darwin" || user == 0 }

// usbAccessCure says what to do when libusb is denied a bridge.
func usbAccessCure(system string) string {
	if system == "linux" {
		return udevCure
	}
	return "the system's own driver holds it, so run as root or administrator, or name its serial port with --port"
}

func systemPath(elem ...string) string {
	return filepath.Join(cmp.Or(os.Getenv(rootVariable), "/"), filepath.Join(elem...))
}

// readText returns the content of a small file, or nothing if it cannot be read.
func readText(path string) string {
	text, _ := os.ReadFile(path)
	return strings.TrimSpace(string(text))
}

// processes returns the folder in /proc of every process but this one.
func processes() (folders []string) {
	entries, _ := os.ReadDir(systemPath("proc"))
	for _, entry := range entries {
		if pid, err := strconv.Atoi(entry.Name()); err == nil && pid != os.Getpid() {
			folders = append(folders, systemPath("proc", entry.Name()))
		}
	}
	return folders
}

// isRunning reports whether a program of this name is running. It sees none outside Linux.
func isRunning(program string) bool {
	return slices.ContainsFunc(processes(), func(process string) bool {
		return readText(filepath.Join(process, "comm")) == program
	})
}
