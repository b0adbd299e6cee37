package rtl

import (
	"slices"

	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/rm"
)

// A decoder is a top module, with the folder that holds it and the name of one of its designs.
type decoder struct{ folder, module, design string }

// decoders are in the order of their numbers in rm_design_pkg and in a device's identity.
var decoders = []decoder{
	{Hard, "rm_ipa_decoder", rm.Fast},
	{Soft, "rm_soft_decoder", rm.Soft},
	{Ensemble, "rm_ensemble_decoder", rm.Ensemble},
}

func decoderNumber(d design.Design) int {
	return slices.IndexFunc(decoders, func(k decoder) bool { return k.module == d.Module() })
}
