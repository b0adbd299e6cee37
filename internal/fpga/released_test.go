package fpga

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
)

// The hashes are those that the program of fc3bb66 printed for `build --dry-run`.
func TestAReleasedBitstreamMatchesItsOwnSourcesOnly(t *testing.T) {
	first, second := testenv.ReleasedSources(t, "92c8ac4"), testenv.ReleasedSources(t, "fc3bb66")
	for _, c := range []struct {
		board, flags, sources string
		hash                  uint64
	}{
		{"vc709", "", second, 0x64b2625153ce8715},
		{"vc709", "", filepath.Join(second, "rtl", "decoder"), 0x64b2625153ce8715},
		{"ulx3s-85f", "--design soft", second, 0xe8eca0cc16283818},
		{"ulx3s-85f", "--design soft", filepath.Join(second, "rtl", "soft"), 0xe8eca0cc16283818},
		{"ulx3s-85f", "", first, 0x2371fcb14550c380},
		{"ulx3s-85f", "", filepath.Join(first, "rtl", "decoder"), 0xa7cb8fe784fefd87},
	} {
		d := resolve(t, Request{Board: c.board, Design: design.Ask("%s", c.flags)}).Design
		for _, dir := range []string{c.sources, ""} {
			tree, err := rtl.Load(dir)
			if err != nil {
				t.Fatal(err)
			}
			if matches := slices.Contains(Hashes(tree, d, c.board, false), c.hash); matches != (dir != "") {
				t.Errorf("%016x with --rtl %q: a match is %v", c.hash, dir, matches)
			}
		}
	}
}
