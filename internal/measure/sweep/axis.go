package sweep

import (
	"fmt"

	"github.com/rmfpga/rmfpga/internal/traffic"
)

// An Axis is a measure of noise. Its text names its flag, its CSV column and its JSON key.
type Axis string

// The axes.
const (
	P      Axis = "p"
	Weight Axis = "weight"
	EbN0   Axis = "ebn0"
)

var axes = []Axis{P, Weight, EbN0}

// At returns the point of the axis that has the value.
func (a Axis) At(value float64) Channel {
	switch a {
	case Weight:
		return Channel{Weight: new(int(value))}
	case EbN0:
		return Channel{EbN0: new(value)}
	default:
		return Channel{P: new(value)}
	}
}

func (a Axis) label() string {
	return map[Axis]string{P: "Crossover probability p", Weight: "Errors in a frame", EbN0: "Eb/N0 in dB"}[a]
}

// A Channel is the noise at one point of the curve. Exactly one of its levels is set.
type Channel struct {
	P      *float64 `json:"p,omitzero"`
	Weight *int     `json:"weight,omitzero"`
	EbN0   *float64 `json:"ebn0,omitzero"`
	// fades is set where the Eb/N0 is that of Rayleigh fading. A file says that once, in its settings.
	fades bool
}

// named returns the channel of each field that is set.
func (c Channel) named() (channels []traffic.Channel) {
	if c.P != nil {
		channels = append(channels, traffic.BSC(*c.P))
	}
	if c.Weight != nil {
		channels = append(channels, traffic.Weight(*c.Weight))
	}
	if c.EbN0 != nil && c.fades {
		channels = append(channels, traffic.Rayleigh(*c.EbN0))
	} else if c.EbN0 != nil {
		channels = append(channels, traffic.AWGN(*c.EbN0))
	}
	return channels
}

func (c Channel) traffic() traffic.Channel { return c.named()[0] }

func (c Channel) axis() Axis {
	name, _ := c.traffic().Flag()
	return Axis(name)
}

func (c Channel) value() float64 {
	_, value := c.traffic().Flag()
	return value
}

func (c Channel) String() string { return fmt.Sprint(c.value()) }
