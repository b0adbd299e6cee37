package bitstream

import (
	"bytes"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
)

// This is the real flow, on the smallest design: the link and the self-test are nearly all of it.
// It runs at the board's default clock, and so shows when a change slows them below that.
func TestTinyDesignIsPlacedRoutedAndPacked(t *testing.T) {
	if !testenv.All() {
		t.Skip("this fetches nextpnr from PyPI, so it runs only under `make test`")
	}
	t.Parallel()
	target, err := fpga.Request{Board: "ulx3s-85f", Design: design.Ask("-m 2 -r 1")}.Resolve()
	if err != nil {
		t.Fatal(err)
	}
	report, err := Build(t.Context(), target, BuildOptions{Dir: t.TempDir(), Seed: 1, CacheDir: testenv.CacheDir(), Notes: io.Discard})
	if err != nil {
		t.Fatal(err)
	}
	if !report.TimingMet || *report.FmaxMHz < target.Board.ClockMHz || report.LUTs < 1000 ||
		!strings.HasPrefix(report.CriticalPath.From, "u_") || !strings.HasPrefix(report.CriticalPath.To, "u_") {
		t.Errorf("got\n%s", report)
	}
	if want := target.Board.Whole(); *report.Capacity != want {
		t.Errorf("nextpnr gives the capacity as %+v, and the board table as %+v", *report.Capacity, want)
	}
	bitstream, err := os.ReadFile(report.Bitstream)
	preamble := []byte{0xff, 0xff, 0xbd, 0xb3}
	if err != nil || !bytes.Contains(bitstream, []byte("Part: LFE5U-85F")) || !bytes.Contains(bitstream, preamble) {
		t.Errorf("%s is no bitstream for this part: %v", report.Bitstream, err)
	}
}
