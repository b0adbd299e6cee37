package traffic

import "fmt"

// The range of Eb/N0, in dB. Beyond it every bit is a guess, or none is ever wrong.
const (
	MinEbN0 = -30
	MaxEbN0 = 50
)

type kind int

const (
	symmetric kind = iota
	fixedWeight
	gaussian
	rayleigh
)

// The names of the channels whose level is an Eb/N0, as --channel gives them.
const (
	NameAWGN     = "awgn"
	NameRayleigh = "rayleigh"
)

// A Channel says what happens to a frame on its way. The zero Channel makes no errors.
type Channel struct {
	kind    kind
	p, ebn0 float64
	weight  int
}

// BSC is the binary symmetric channel: it flips each bit with probability p.
func BSC(p float64) Channel { return Channel{p: p} }

// Weight is the channel that flips exactly weight bits, any choice of them being equally likely.
func Weight(weight int) Channel { return Channel{kind: fixedWeight, weight: weight} }

// AWGN sends +1 for 0 and -1 for 1, and adds Gaussian noise. Its level is Eb/N0 in dB, the energy of
// a message bit over the noise density, so the noise itself depends on the code's rate.
func AWGN(ebn0 float64) Channel { return Channel{kind: gaussian}.at(ebn0) }

// Rayleigh is AWGN with fading: each bit has a random gain of its own, which the receiver knows.
func Rayleigh(ebn0 float64) Channel { return Channel{kind: rayleigh}.at(ebn0) }

// Named returns the channel of that name at an Eb/N0. An empty name means AWGN.
func Named(name string, ebn0 float64) (Channel, error) {
	switch name {
	case "", NameAWGN:
		return AWGN(ebn0), nil
	case NameRayleigh:
		return Rayleigh(ebn0), nil
	}
	return Channel{}, fmt.Errorf("there is no channel %q: use %s or %s", name, NameAWGN, NameRayleigh)
}

func (c Channel) at(ebn0 float64) Channel {
	if c.ebn0 = ebn0; ebn0 == 0 {
		c.ebn0 = 0 // Minus zero must give the same frames as zero.
	}
	return c
}

// Name is the inverse of Named. It is empty for a channel that only flips bits.
func (c Channel) Name() string {
	return map[kind]string{gaussian: NameAWGN, rayleigh: NameRayleigh}[c.kind]
}

// Flag returns the name and the value of the flag that gives the channel's level.
func (c Channel) Flag() (name string, value float64) {
	switch c.kind {
	case symmetric:
		return "p", c.p
	case fixedWeight:
		return "weight", float64(c.weight)
	default:
		return "ebn0", c.ebn0
	}
}

// String returns "p = 0.01", "weight 4", "Eb/N0 = 4 dB" or "Eb/N0 = 8 dB with Rayleigh fading".
func (c Channel) String() string {
	switch c.kind {
	case symmetric:
		return fmt.Sprintf("p = %g", c.p)
	case fixedWeight:
		return fmt.Sprintf("weight %d", c.weight)
	case rayleigh:
		return fmt.Sprintf("Eb/N0 = %g dB with Rayleigh fading", c.ebn0)
	default:
		return fmt.Sprintf("Eb/N0 = %g dB", c.ebn0)
	}
}
