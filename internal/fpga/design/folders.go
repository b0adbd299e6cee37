package design

import (
	"slices"

	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
)

// DecoderFolders returns the folders of rtl/ that Module needs.
func (d Design) DecoderFolders() []string {
	if d.Soft() {
		return []string{rtl.Decoder, rtl.Soft}
	}
	return []string{rtl.Decoder}
}

// Folders returns the folders of rtl/ that a device needs, followed by any others given.
func (d Design) Folders(others ...string) []string {
	return slices.Concat(rtl.DeviceFolders(), d.DecoderFolders()[1:], others)
}

// DeviceParameters returns the design's parameters for a device or a board top.
func (d Design) DeviceParameters() []Parameter {
	own := d.DecoderParameters()
	if d.Soft() {
		own = append(own, Parameter{"SOFT", 1})
	}
	if d.Cores > 1 {
		own = append(own, Parameter{"CORES", d.Cores})
	}
	return own
}

// CheckRTL returns a usage error if the user's copy of the RTL cannot make a device of the design.
func (d Design) CheckRTL(tree *rtl.Tree, others ...string) error {
	var needed []string
	for _, p := range d.DeviceParameters()[len(d.DecoderParameters()):] {
		needed = append(needed, p.Name)
	}
	return tree.CheckServes(d.String(), d.Folders(others...), needed)
}

// RTLNotes says if the user's copy of the RTL holds none of the decoder's own files.
func (d Design) RTLNotes(tree *rtl.Tree) []string {
	folders := d.DecoderFolders()
	return tree.Notes(folders[len(folders)-1])
}
