package rtltest

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/design"
	"github.com/rmfpga/rmfpga/internal/link"
	"github.com/rmfpga/rmfpga/internal/selftest"
	"github.com/rmfpga/rmfpga/internal/source"
	"github.com/rmfpga/rmfpga/internal/testenv"
	"github.com/rmfpga/rmfpga/internal/tool"
	"github.com/rmfpga/rmfpga/rm"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// buildInIcarus compiles the device for a simulator that has X. Icarus 11 cannot read the
// decoder's generate blocks, so Yosys elaborates them first; it optimises nothing.
func buildInIcarus(t *testing.T, d design.Design) (program string) {
	t.Helper()
	dir := t.TempDir()
	script := "chparam"
	for _, p := range d.Parameters() {
		script += fmt.Sprintf(" -set %s %d", p.Name, p.Value)
	}
	script += ` $abstract\rm_device; hierarchy -check -top rm_device; rename -top rm_device; proc; opt_clean; write_verilog -noattr device.v`
	for _, step := range []tool.Command{
		{Path: testenv.Tool(t, "yosys"), Args: append([]string{"-q", "-f", "verilog -sv -defer", "-p", script},
			Sources(t, source.DeviceFolders()...)...)},
		{Path: testenv.Tool(t, "iverilog"), Args: []string{"-g2012", "-o", "bench", "device.v",
			must(filepath.Abs("testdata/four_state_tb.sv"))}},
	} {
		step.Dir = dir
		if err := step.Run(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(dir, "bench")
}

func fourStateScript(requests []link.Packet) string {
	var script strings.Builder
	for _, request := range requests {
		for _, b := range request.Encode() {
			fmt.Fprintf(&script, "%02x\n", b)
		}
		script.WriteString("100\n")
	}
	return script.String() + "200\n"
}

func TestNoOutputIsUnknownAfterReset(t *testing.T) {
	const frames, seed, p = 22, 1, 0.1
	for _, d := range []design.Design{fast(4, 2), paper(4, 2), with(fast(4, 2), fht, lanes(4))} {
		t.Run(d.String(), func(t *testing.T) {
			t.Parallel()
			code := d.Code()
			golden, words := must(rm.NewDecoder(code, d.Options())), mixedWords(t, code, frames)
			var body, results []byte
			for i, result := range must(golden.DecodeBatch(words)) {
				body = link.AppendWord(body, words[i], link.WordBytes(code))
				results = link.AppendResult(results, code, result)
			}
			settings := link.Settings{Key: selftest.Key(seed), Frames: frames, SignedFrames: frames, Threshold: must(selftest.Threshold(p))}
			// The first Poll reads counters that nothing but the reset has cleared.
			requests := []link.Packet{
				{Kind: link.Identify}, {Kind: link.Stop}, {Kind: link.Open}, {Kind: link.Poll}, {Kind: link.Echo, Body: body},
				{Kind: link.Decode, Body: body}, {Kind: link.Start, Body: link.Marshal(settings)}, {Kind: link.Poll},
			}
			script, command := fourStateScript(requests), []string{testenv.Tool(t, "vvp"), buildInIcarus(t, d)}

			log := Run(t, script, command...)
			sent, err := hex.DecodeString(strings.Join(log, ""))
			replies := new(link.Scanner).Scan(sent)
			if err != nil || len(replies) != len(requests) {
				t.Fatalf("after %d replies of %d: %s", len(replies), len(requests), log[len(log)-1])
			}
			if !bytes.Equal(replies[4].Body[1:], body) || !bytes.HasSuffix(replies[5].Body, results) {
				t.Errorf("Echo gave %x and Decode %x, want %x and %x", replies[4].Body, replies[5].Body, body, results)
			}
			got, want := must(link.Unmarshal[link.Report](replies[7].Body[1:])), must(selftest.Expect(t.Context(), code, golden, seed, p, frames, nil))
			if got.Signature != want.Signature || got.BitErrors != want.BitErrors {
				t.Errorf("the self-test gave %+v, want %+v", got, want)
			}
			if log := Run(t, script, append(command, "+no_reset")...); !strings.HasPrefix(log[0], "unknown") {
				t.Errorf("with no reset the bench saw %q, so it is blind to X", log[0])
			}
		})
	}
}
