package export

import (
	"bytes"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
	"github.com/rmfpga/rmfpga/rm"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func designOf(name string, m, r int, flags string) design.Design {
	return must(design.Parse(fmt.Sprintf("--design %s -m %d -r %d %s", name, m, r, flags)))
}

func exportOf(t *testing.T, d design.Design) Folder {
	t.Helper()
	return must(New(t.Context(), d, 0, must(rtl.Load("")), t.Errorf))
}

// written returns a new folder of the given name that holds the export.
func written(t *testing.T, folder Folder, name string) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), name)
	if err := folder.Write(dir, false, t.Errorf); err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestTheDesignReachesThePackageAndTheReadme(t *testing.T) {
	folder := exportOf(t, designOf(rm.Paper, 5, 2, "--lanes 4"))
	for name, texts := range map[string][]string{
		wrappersDir + packageFile: {" M = 5;", " R = 2;", " NMAX = 3;", " TIE_SMALLEST = 0;", " FOD_ROM = 0;", " SHARE = 1;",
			" INTERLEAVE = 0;", " LANES = 4;"},
		"README.md": {"export --design paper -m 5 -r 2 --lanes 4", "m_axis_tdata[15:0]", "m_axis_tdata[47:16]", ".LANES(4)"},
	} {
		for _, text := range texts {
			if !bytes.Contains(folder[name], []byte(text)) {
				t.Errorf("%s lacks %q:\n%s", name, text, folder[name])
			}
		}
	}
	if !maps.EqualFunc(folder, exportOf(t, designOf(rm.Paper, 5, 2, "--lanes 4")), bytes.Equal) {
		t.Error("a second export of the design differs")
	}
}

func TestASoftExportHasNoMacroAndNoHardModule(t *testing.T) {
	folder := exportOf(t, designOf(rm.Soft, 5, 2, "--llr-bits 4 --nmax 9"))
	for name, texts := range map[string][]string{
		wrappersDir + packageFile: {" M = 5;", " LLR_BITS = 4;", " NMAX = 9;"},
		wrappersDir + dmaTop:      {" FRAME_BYTES = 32;", " WORD_BYTES = 4;", " MESSAGE_BYTES = 2;", "rm_axis_soft_decoder #("},
		"README.md":               {"s_axis_tdata[255:0]", "a record of 8 bytes", "| 4 to 5 | The message", "50% of the magnitudes 4 or less"},
		"files.f":                 {"rtl/soft/rm_soft_decoder.sv", "rm_axis_soft_decoder.sv"},
	} {
		for _, text := range texts {
			if !bytes.Contains(folder[name], []byte(text)) {
				t.Errorf("%s lacks %q:\n%s", name, text, folder[name])
			}
		}
	}
	for name, text := range folder {
		if bytes.Contains(text, []byte("RM_SOFT")) || strings.HasPrefix(name, "rtl/hard/") || name == wrappersDir+"rm_axis_decoder.sv" {
			t.Errorf("%s is not fitted to the soft decoder", name)
		}
	}
}

// Under a `default_nettype none that a user's file has left on, Vivado refuses every "input logic".
func TestEveryExportedModuleRestoresTheDefaultNetType(t *testing.T) {
	module, restored := regexp.MustCompile(`(?m)^module `), regexp.MustCompile("(?ms)^`default_nettype wire$.*^module ")
	for _, name := range []string{rm.Fast, rm.Soft, rm.Ensemble} {
		for file, text := range exportOf(t, designOf(name, 3, 1, "")) {
			if module.Match(text) && !restored.Match(text) {
				t.Errorf("%s should start with `default_nettype wire", file)
			}
		}
	}
}

func TestHexPutsCoordinateZeroAtBitZero(t *testing.T) {
	if got, want := hex(rm.Word{0x1, 0x2a}, 70), "0x2a0000000000000001"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
