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
	// Decoder is the whole design of each core. Design is its name, and Flags gives it, with the
	// number of cores, as a command line does.
	Decoder rm.Design `json:"decoder,omitzero"`
	Design  string    `json:"design"`
	Flags   string    `json:"flags,omitempty"`
	Cores   int       `json:"cores,omitempty"`
	// K counts the message bits, and Distance is the minimum distance of the Reed-Muller code.
	M        int `json:"m"`
	R        int `json:"r"`
	N        int `json:"n"`
	K        int `json:"k"`
	Distance int `json:"distance"`

	// The rest repeat some of Decoder's parameters, under the keys that earlier releases gave them.
	Nmax    int    `json:"nmax"`
	Lanes   int    `json:"lanes"`
	Tie     string `json:"tie,omitempty"`
	FOD     string `json:"fod,omitempty"`
	Share   bool   `json:"share"`
	LLRBits int    `json:"llr_bits,omitempty"`
	Accept  *int   `json:"accept,omitempty"`
	Agree   int    `json:"agree,omitempty"`

	rtl       string
	simulated bool
}

// String names the device in messages. For a port, that is also the name that opens it.
func (d *Device) String() string { return d.name }

// Golden returns the decoder in software that the device must agree with. Zero threads means all.
//
// Deprecated: Use [Device.Design], and its method Golden.
func (d *Device) Golden(threads int) (rm.FrameDecoder, error) { return d.Design().Golden(threads) }

func (d *Device) design() design.Design { return design.New(d.Design(), d.Cores()) }

// Describe returns what the device said of itself, and whether that fits the RTL.
func (d *Device) Describe() *Description {
	id, held, code := d.Identity(), d.design(), d.Code()
	settings := held.Settings()
	described := &Description{
		Name: d.name, Protocol: id.Protocol, ClockHz: id.ClockHz, RTLHash: fmt.Sprintf("%016x", id.RTLHash),
		Decoder: held.Design, Design: held.Name, Flags: strings.Join(held.Flags(), " "), Cores: held.CoreCount(),
		M: held.M, R: held.R, N: code.N(), K: held.K(), Distance: code.Distance(),
		Nmax: held.Nmax, Lanes: held.Lanes, Tie: settings["tie"], FOD: settings["fod"], Share: held.Share,
		LLRBits: held.LLRBits, Agree: held.Agree, simulated: id.Simulated,
	}
	if settings["accept"] != "" {
		described.Accept = &held.Accept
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
	distance := fmt.Sprint(d.Distance)
	if d.K < d.Decoder.Code().K() {
		distance = "over " + distance // No word of minimum weight passes a check.
	}
	return fmt.Sprintf("decoder  %s\ncode     n = %d, k = %d, minimum distance %s\ndevice   %s\nRTL      %s\n",
		design.New(d.Decoder, d.Cores), d.N, d.K, distance, device, rtl)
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
