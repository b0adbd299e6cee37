package export

import (
	"fmt"

	"github.com/rmfpga/rmfpga/internal/fpga/design"
)

func designPackage(d design.Design, extra ...design.Parameter) []byte {
	text := []byte("// The design that the wrappers build by default.\npackage rm_design_pkg;\n\n")
	for _, p := range append(d.DecoderParameters(), extra...) {
		text = fmt.Appendf(text, "  localparam int %s = %d;\n", p.Name, p.Value)
	}
	return append(text, "\nendpackage\n"...)
}
