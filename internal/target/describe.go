package target

import (
	"fmt"

	"github.com/rmfpga/rmfpga/host"
)

// A Description is the device as reports give it.
type Description struct {
	Name       string `json:"name"`
	Protocol   int    `json:"protocol"`
	ClockHz    int64  `json:"clock_hz"`
	RTLHash    string `json:"rtl_hash"`
	RTLMatches bool   `json:"rtl_matches"`
	Design     string `json:"design"`
	M          int    `json:"m"`
	R          int    `json:"r"`
	N          int    `json:"n"`
	K          int    `json:"k"`
	Distance   int    `json:"distance"`
	Nmax       int    `json:"nmax"`
	Tie        string `json:"tie"`
	FOD        string `json:"fod"`
	Lanes      int    `json:"lanes"`
	Share      bool   `json:"share"`

	decoder, rtl string
	simulated    bool
}

// Describe returns what the device said of itself.
func (t *Target) Describe() *Description {
	id, code, d := t.Device.Identity(), t.Device.Code(), t.Design
	return &Description{
		Name: t.Name, Protocol: id.Protocol, ClockHz: id.ClockHz,
		RTLHash: fmt.Sprintf("%016x", id.RTLHash), RTLMatches: id.RTLHash == t.RTLHash,
		Design: d.Name, M: d.M, R: d.R, N: code.N(), K: code.K(), Distance: code.Distance(),
		Nmax: d.Nmax, Tie: d.Tie.String(), FOD: d.FOD(), Lanes: d.Lanes, Share: d.Share,
		decoder: d.String(), rtl: t.RTLOrigin, simulated: id.Simulated,
	}
}

// Heading returns the lines that open a summary.
func (d *Description) Heading() string {
	device := d.Name
	if d.simulated {
		device += ", simulated"
	}
	rtl := d.rtl
	if !d.RTLMatches {
		device, rtl = device+", built from other RTL", "unknown, with hash "+d.RTLHash
	}
	return fmt.Sprintf("decoder  %s\ncode     n = %d, k = %d, minimum distance %d\ndevice   %s\nRTL      %s\n",
		d.decoder, d.N, d.K, d.Distance, device, rtl)
}

// LinkUse is the traffic on the link as reports give it. Retries and damage are link errors: they
// cost time, and change no result.
type LinkUse struct {
	BytesSent     uint64 `json:"bytes_sent"`
	BytesReceived uint64 `json:"bytes_received"`
	Requests      uint64 `json:"requests"`
	Retries       uint64 `json:"retries"`
	Damaged       uint64 `json:"damaged"`
}

// UseOf returns the traffic since the device was opened.
func UseOf(device *host.Device) LinkUse { return LinkUse(device.LinkStats()) }
