// Package hosttest gives a device written in Go, for testing programs that use package host when
// there is neither a board nor Verilator. It speaks the real protocol, and has package rm's golden
// decoder in place of the RTL. Its results are exact, but its cycles and latencies mean nothing.
package hosttest

import (
	"fmt"
	"io"
	"math"

	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/wire"
	"github.com/rmfpga/rmfpga/rm"
)

// Options describes a fake device.
type Options struct {
	// Design is the decoder.
	Design rm.Design
	// Code and Soft, where there is no Design, give the hard or the soft decoder with its defaults.
	//
	// Deprecated: Use Design.
	Code rm.Code
	// Deprecated: Use Design.
	Soft bool
	// Cores is the number of decoders, up to 64. Zero means one.
	Cores int
	// Fault, unless nil, may change each result as it leaves a core's decoder, in streams and
	// self-tests alike, but not the length of its words. It runs on the device's own goroutine.
	Fault func(core int, result *rm.Result)
}

// New returns the port of a fake device, for host.Open. Closing the port ends the device.
func New(options Options) (io.ReadWriteCloser, error) {
	d := options.Design
	if d == (rm.Design{}) {
		code, name := options.Code, map[bool]string{false: rm.Fast, true: rm.Soft}[options.Soft]
		d, _ = rm.NewDesign(rm.Settings{"design": name, "m": fmt.Sprint(code.M()), "r": fmt.Sprint(code.R())})
		d.ROM = false // Released programs saw it so.
	}
	if err := wire.NewProfile(d, 1).CheckDesign(); err != nil || d.Algorithm != rm.IPA || d.Nmax > math.MaxUint8 {
		return nil, fmt.Errorf("no device decodes %v so: make a design with rm.NewDesign, with m up to 8, Nmax up to 255, "+
			"and r up to 4 unless it is the ensemble", d.Code())
	}
	if options.Cores < 0 || options.Cores > design.MaxCores {
		return nil, fmt.Errorf("a device has 1 to %d cores, not %d", design.MaxCores, options.Cores)
	}
	fake := wire.NewFakeOf(d, options.Cores)
	fake.Fault = options.Fault
	return struct{ io.ReadWriteCloser }{fake}, nil
}
