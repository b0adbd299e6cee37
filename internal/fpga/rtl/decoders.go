package rtl

import (
	"slices"

	"github.com/rmfpga/rmfpga/internal/fpga/design"
)

// A decoder is a top module, with the folder that holds it.
type decoder struct{ folder, module string }

// decoders are in the order of their numbers in rm_design_pkg and in a device's identity.
var decoders = []decoder{{Hard, "rm_ipa_decoder"}, {Soft, "rm_soft_decoder"}, {Ensemble, "rm_ensemble_decoder"}}

// adapter returns the module that gives the decoder its parameters from rm_design_pkg.
func (k decoder) adapter() string { return "rm_" + k.folder + "_adapter" }

func decoderNumber(d design.Design) int {
	return slices.IndexFunc(decoders, func(k decoder) bool { return k.module == d.Module() })
}
