package host

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rmfpga/rmfpga/internal/fpga"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
	"github.com/rmfpga/rmfpga/rm"
)

// A Description is a device as reports give it.
type Description struct {
	Name     string `json:"name"`
	Protocol int    `json:"protocol"`
	ClockHz  int64  `json:"clock_hz"`
	RTLHash  string `json:"rtl_hash"`
	// RTLMatches is true if the device was built from the Target's RTL, or from the built-in one.
	// RTLNote says why it was not, or what the comparison could not cover.
	RTLMatches bool   `json:"rtl_matches"`
	RTLNote    string `json:"rtl_note,omitempty"`
	Design     string `json:"design"`
	// Flags gives the whole design, in the form of Target.Design.
	Flags    string `json:"flags,omitempty"`
	M        int    `json:"m"`
	R        int    `json:"r"`
	N        int    `json:"n"`
	K        int    `json:"k"`
	Distance int    `json:"distance"`
	Nmax     int    `json:"nmax"`
	Lanes    int    `json:"lanes"`
	Cores    int    `json:"cores,omitempty"`
	// Tie, FOD and Share are the hard decoder's.
	Tie   string `json:"tie,omitempty"`
	FOD   string `json:"fod,omitempty"`
	Share bool   `json:"share"`
	// LLRBits, Accept and Agree are the soft decoder's.
	LLRBits int  `json:"llr_bits,omitempty"`
	Accept  *int `json:"accept,omitempty"`
	Agree   int  `json:"agree,omitempty"`

	decoder, rtl string
	simulated    bool
}

// String names the device in messages. For a port, that is also the name that opens it.
func (d *Device) String() string { return d.name }

// Golden returns the decoder in software that the device must agree with. Zero threads means all.
func (d *Device) Golden(threads int) (rm.FrameDecoder, error) { return d.Design().Golden(threads) }

// Design returns the decoder that each of the device's cores holds.
func (d *Device) Design() rm.Design {
	id := d.identity
	held := rm.Design{Name: rm.Paper, M: id.M, R: id.R, Nmax: id.Nmax, Tie: id.Tie,
		ROM: id.ROM, Share: id.Share, Lanes: id.Lanes, LLRBits: id.LLRBits, Accept: id.Accept, Agree: id.Agree}
	switch {
	case id.Soft:
		held.Name = rm.Soft
	case id.Interleave:
		held.Name = rm.Fast
	}
	return held
}

func (d *Device) design() design.Design { return design.New(d.Design(), d.Cores()) }

// Describe returns what the device said of itself, and whether that fits the RTL.
func (d *Device) Describe() *Description {
	id, held := d.identity, d.design()
	described := &Description{
		Name: d.name, Protocol: id.Protocol, ClockHz: id.ClockHz, RTLHash: fmt.Sprintf("%016x", id.RTLHash),
		Design: held.Name, Flags: strings.Join(held.Flags(), " "),
		M: held.M, R: held.R, N: d.code.N(), K: d.code.K(), Distance: d.code.Distance(),
		Nmax: held.Nmax, Lanes: held.Lanes, Cores: held.CoreCount(),
		decoder: held.String(), simulated: id.Simulated,
	}
	if held.Soft() {
		described.LLRBits, described.Accept, described.Agree = held.LLRBits, &held.Accept, held.Agree
	} else {
		described.Tie, described.FOD, described.Share = held.Tie.String(), held.Settings()["fod"], held.Share
	}
	d.sources.compare(id, held, described)
	return described
}

// String returns the lines that open a summary.
func (d *Description) String() string {
	device, rtl := d.Name, d.rtl
	if d.simulated {
		device += ", simulated"
	}
	if !d.RTLMatches {
		device, rtl = device+", built from other RTL", "unknown, with hash "+d.RTLHash
	}
	return fmt.Sprintf("decoder  %s\ncode     n = %d, k = %d, minimum distance %d\ndevice   %s\nRTL      %s\n",
		d.decoder, d.N, d.K, d.Distance, device, rtl)
}

// sources are what a device should have been built from. The zero value is the built-in RTL on any board.
type sources struct {
	tree  *rtl.Tree
	board string
}

func (s sources) compare(id Identity, held design.Design, described *Description) {
	if s.tree == nil {
		var err error
		if s.tree, err = rtl.Load(""); err != nil {
			described.RTLNote = "cannot be compared with the RTL: " + err.Error()
			return
		}
	}
	used, err := s.tree.Sources(held, rtl.ModelTop)
	if err != nil {
		described.RTLNote = "cannot be compared with the RTL: " + err.Error()
		return
	}
	described.rtl = used.Origin()
	expected := fpga.Hashes(s.tree, held, s.board, id.Simulated)
	switch {
	case slices.Contains(expected, id.RTLHash):
		described.RTLMatches = true
	case id.Protocol == 1 && s.tree.HasFirstHash(id.RTLHash):
		described.RTLMatches = true
		described.RTLNote = "was built by an earlier release, whose hash leaves out the board top, the constraints and " +
			"included files: to have those checked too, build and program it again"
	default:
		ours := "this run's"
		if len(expected) == 1 {
			ours += fmt.Sprintf(" (hash %016x, not %016x)", id.RTLHash, expected[0])
		}
		described.RTLNote = "was built from other RTL than " + ours + ": build and program it again, or name its sources with --rtl"
	}
}
