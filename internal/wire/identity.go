package wire

import (
	"bytes"
	"encoding/binary"
	"fmt"

	"github.com/rmfpga/rmfpga/rm"
)

// The protocol's versions. A device speaks the oldest that can describe it.
const (
	FirstVersion = 1 // one hard decoder
	CoresVersion = 2 // a soft decoder, or several cores
	Version      = 3 // any other decoder, with named parameters
)

// Magic opens the identity record in every version of the protocol.
const Magic = "RMFP"

// EveryCore addresses a request to all the cores of a device.
const EveryCore = 0xFF

// busyMarkCycles is how often a device that is decoding shows that it is alive.
const busyMarkCycles = 256

// A Profile is all that a device says of itself, in whichever version it speaks.
type Profile struct {
	rm.Design
	Version int
	// Cores is 0 in the first version, which has one core.
	Cores     int
	Window    uint16
	ClockHz   uint32
	RTLHash   uint64
	Simulated bool
}

// NewProfile returns what a device of the design says of its decoders, and of its version.
func NewProfile(d rm.Design, cores int) Profile {
	p := Profile{Design: d, Version: CoresVersion, Cores: max(cores, 1)}
	switch number := decoderNumbers[d.Name]; {
	case number > SoftDecoder:
		p.Version = Version
	case number == HardDecoder && p.Cores == 1:
		p.Version, p.Cores = FirstVersion, 0
	}
	return p
}

// The numbers by which an identity names its decoder.
const (
	HardDecoder = iota
	SoftDecoder
	EnsembleDecoder
)

var decoderNumbers = map[string]int{rm.Fast: HardDecoder, rm.Paper: HardDecoder, rm.Soft: SoftDecoder, rm.Ensemble: EnsembleDecoder}

// StallCycles is how long the device waits for a result before it reports StatusStalled.
func (p Profile) StallCycles() uint64 { return 128 * uint64(p.Nmax) * (uint64(1)<<p.M + 32) }

// CoreCount returns the number of decoders in the device.
func (p Profile) CoreCount() int { return max(p.Cores, 1) }

// Address returns a request's body for a core, or for EveryCore. Version 1 has no addresses.
func (p Profile) Address(core int, body []byte) []byte {
	if p.Version == FirstVersion {
		return body
	}
	return append([]byte{byte(core)}, body...)
}

func (p Profile) marshal() []byte {
	if p.Version == Version {
		return p.marshalNamed()
	}
	return p.marshalFixed()
}

// ParseProfile reads the reply to Identify, and refuses one that no device can have given.
func ParseProfile(data []byte) (p Profile, err error) {
	if len(data) <= len(Magic) || !bytes.HasPrefix(data, []byte(Magic)) {
		return p, fmt.Errorf("%w: its identity is not that of an rmfpga device", ErrProtocol)
	}
	switch version := data[len(Magic)]; version {
	case FirstVersion, CoresVersion:
		p, err = parseFixed(data)
	case Version:
		p, err = parseNamed(data)
	default:
		err = fmt.Errorf("%w: it speaks version %d and this release speaks versions %d to %d; "+
			"rebuild the device with this release", ErrProtocol, version, FirstVersion, Version)
	}
	if err == nil {
		err = p.CheckDesign()
	}
	if err == nil {
		err = p.checkDevice()
	}
	if err != nil {
		return Profile{}, err
	}
	return p, nil
}

func errClaim(format string, args ...any) error {
	return fmt.Errorf("%w: its identity claims %s", ErrProtocol, fmt.Sprintf(format, args...))
}

// CheckDesign refuses a decoder that the protocol cannot carry.
func (p Profile) CheckDesign() error {
	switch err := p.Check(); {
	case p.Code() == rm.Code{} || p.M >= len(lagsByM) || p.Version < Version && p.R > 4:
		return errClaim("the code RM(%d,%d)", p.M, p.R)
	case p.Nmax == 0:
		return errClaim("a limit of 0 iterations")
	case err != nil:
		return errClaim("a decoder whose %v", err)
	case p.ValueBits() == 1 && p.Lanes >= p.Code().N():
		return errClaim("%d lanes for %d projections", p.Lanes, p.Code().N()-1)
	}
	return nil
}

func (p Profile) checkDevice() error {
	switch {
	case p.ClockHz == 0:
		return errClaim("a clock of 0 Hz")
	case p.Version != FirstVersion && (p.Cores == 0 || p.Cores >= EveryCore):
		return errClaim("%d cores", p.Cores)
	case p.Window < minWindow || batchLimit(int(p.Window), max(FrameBytes(p.Design), binary.Size(Settings{}))) < 1:
		return errClaim("a window of only %d bytes", p.Window)
	}
	return nil
}
