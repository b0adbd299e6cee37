package rtl

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/wire"
	"github.com/rmfpga/rmfpga/rm"
)

// DesignFile is where the package lies that tells a device, or a wrapper, which decoder to build.
const DesignFile = Design + "/rm_design_pkg.sv"

// DesignPackage returns the text of rm_design_pkg for a design, with any further constants at its end.
func DesignPackage(d design.Design, extra ...design.Parameter) []byte {
	return designPackage(d, constants(extra...))
}

func designPackage(d design.Design, more string) []byte {
	own := d.DecoderParameters()
	var others []design.Parameter
	for _, k := range decoders {
		for _, p := range (design.Design{Design: rm.Design{Name: k.design}}).DecoderParameters() {
			if !slices.ContainsFunc(slices.Concat(own, others), func(known design.Parameter) bool { return known.Name == p.Name }) {
				others = append(others, design.Parameter{Name: p.Name})
			}
		}
	}
	return fmt.Appendf(nil, `// The design to build. rmfpga writes this file from its flags.
package rm_design_pkg;
  // verilator lint_off UNUSED

  // 0 is the hard decoder, 1 the soft one and 2 the ensemble decoder.
  localparam int DECODER = %d;

  // The parameters of %s, which says what each means.
%s
  // Those that only other decoders have.
%s
  // These follow from the parameters: the bits of a coordinate in a frame, and those of a message.
  localparam int VALUE_BITS = %d;
  localparam int MESSAGE_BITS = %d;
%s
  // verilator lint_on UNUSED
endpackage
`, decoderNumber(d), d.Module(), constants(own...), constants(others...), d.ValueBits(), d.K(), more)
}

// devicePackage adds what only a device needs.
func devicePackage(d design.Design) []byte {
	var entries []string
	size := 0
	for _, p := range d.Parameters() {
		if p.RTL != "" {
			entries = append(entries, fmt.Sprintf("    {%q, 8'd0, 8'(%s), 8'(%[2]s / 256)}", p.Key(), p.RTL))
			size += len(p.Key()) + 3
		}
	}
	return designPackage(d, fmt.Sprintf(`
  // A device's cores, its protocol, and the most frames that a self-test has under way.
%s
  // The parameters as an identity of protocol 3 names them.
  localparam int ENTRY_BYTES = %d;
  localparam logic [8*ENTRY_BYTES-1:0] ENTRIES = {
%s
  };
`, constants(
		design.Parameter{Name: "CORES", Value: d.CoreCount()},
		design.Parameter{Name: "PROTOCOL", Value: wire.NewProfile(d.Design, d.CoreCount()).Version},
		design.Parameter{Name: "FRAMES_IN_FLIGHT", Value: d.FramesInFlight()},
	), size, strings.Join(entries, ",\n")))
}

func constants(parameters ...design.Parameter) (text string) {
	for _, p := range parameters {
		text += fmt.Sprintf("  localparam int %s = %d;\n", p.Name, p.Value)
	}
	return text
}
