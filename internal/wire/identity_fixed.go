package wire

import (
	"cmp"

	"github.com/rmfpga/rmfpga/rm"
)

// Versions 1 and 2 give each parameter a fixed offset. They are released, so this file never changes.

// The bits of Identity.Flags.
const (
	FlagTieSmallest = 1 << iota
	FlagROM
	FlagShare
	FlagInterleave
	FlagSimulated
)

// Identity is the reply to Identify in version 1.
type Identity struct {
	Magic      [4]byte
	Version    uint8
	M, R, Nmax uint8
	Flags      uint8
	Lanes      uint8
	Window     uint16
	ClockHz    uint32
	RTLHash    uint64
}

// Identity2 is the reply in version 2. Its last three fields are zero for a hard decoder.
type Identity2 struct {
	Identity
	Decoder, Cores         uint8
	LLRBits, Accept, Agree uint8
}

func parseFixed(data []byte) (Profile, error) {
	id, err := Unmarshal[Identity2](data)
	if data[len(Magic)] == FirstVersion {
		id.Identity, err = Unmarshal[Identity](data)
	}
	p := Profile{
		Version: int(id.Version), Cores: int(id.Cores), Window: id.Window, ClockHz: id.ClockHz, RTLHash: id.RTLHash,
		Simulated: id.Flags&FlagSimulated != 0,
		Design: rm.Design{
			Name: rm.Soft, M: int(id.M), R: int(id.R), Nmax: int(id.Nmax), Lanes: int(id.Lanes),
			LLRBits: int(id.LLRBits), Accept: int(id.Accept), Agree: int(id.Agree),
		},
	}
	switch {
	case err != nil:
		return p, err
	case id.Decoder > SoftDecoder:
		return p, errClaim("the unknown decoder %d", id.Decoder)
	case id.Flags >= 2*FlagSimulated, id.Decoder == SoftDecoder && id.Flags&^FlagSimulated != 0:
		return p, errClaim("the flags %#02x", id.Flags)
	case id.Decoder == SoftDecoder:
		return p, nil
	case id.LLRBits|id.Accept|id.Agree != 0:
		return p, errClaim("a hard decoder with a soft one's parameters")
	}
	p.Name, p.ROM, p.Share = rm.Paper, id.Flags&FlagROM != 0, id.Flags&FlagShare != 0
	if id.Flags&FlagInterleave != 0 {
		p.Name = rm.Fast
	}
	if id.Flags&FlagTieSmallest == 0 {
		p.Tie = rm.TieFirst
	}
	return p, nil
}

func (p Profile) marshalFixed() []byte {
	id := Identity{
		Magic: [4]byte([]byte(Magic)), Version: byte(p.Version), M: byte(p.M), R: byte(p.R), Nmax: byte(p.Nmax),
		Lanes: byte(p.Lanes), Window: p.Window, ClockHz: p.ClockHz, RTLHash: p.RTLHash,
	}
	tieSmallest := p.Name != rm.Soft && p.Tie == rm.TieSmallest
	for bit, set := range []bool{tieSmallest, p.ROM, p.Share, p.Name == rm.Fast, p.Simulated} {
		if set {
			id.Flags |= 1 << bit
		}
	}
	if p.Version == FirstVersion {
		return Marshal(id)
	}
	return Marshal(Identity2{id, byte(decoderNumbers[p.Name]), byte(cmp.Or(p.Cores, 1)), byte(p.LLRBits), byte(p.Accept), byte(p.Agree)})
}
