package port

import (
	"github.com/rmfpga/rmfpga/internal/board"
	"github.com/rmfpga/rmfpga/internal/fault"
)

// cp210x is the family of the VC709's and VC707's bridge, whose members share their USB identifiers.
var cp210x = board.Bridge{Chip: "CP210x", VID: 0x10c4, PID: 0xea60}

// USBCure says how to get a binary that has the user-space driver.
const USBCure = "install libusb and pkg-config (`make setup` does on Debian), and run `make` again"

// checkCP210xBaud refuses a rate that a CP2103 would accept and then not produce.
func checkCP210xBaud(baud int) error {
	for _, b := range board.All() {
		if sameChip(b.Bridge, cp210x) && b.CheckBaud(baud) != nil {
			return fault.Usagef("a %s bridge cannot run at %d baud: use --baud %d (its rates are %s)",
				b.Bridge.Chip, baud, board.DefaultBaud, joinInts(b.Bridge.Bauds))
		}
	}
	return nil
}
