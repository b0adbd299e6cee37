package host_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/wire"
	"github.com/rmfpga/rmfpga/rm"
)

// editedRTL returns a copy of the RTL with a line added to one file, which need not exist.
func editedRTL(t *testing.T, tree *rtl.Tree, name string) string {
	dir := t.TempDir()
	err := errors.Join(tree.WriteTo(dir),
		os.WriteFile(filepath.Join(dir, name), fmt.Appendf(nil, "%s// edited\n", tree.Read(name)), 0o600))
	if err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestADeviceIsHeldToTheTarget(t *testing.T) {
	code, _ := rm.NewCode(5, 2)
	tree, err := rtl.Load("")
	board, boardErr := fpga.LookupBoard("vc709")
	if err != nil || boardErr != nil {
		t.Fatal(err, boardErr)
	}
	simulated := func(id *wire.Profile) {
		id.Simulated, id.RTLHash = true, fpga.Hashes(tree, design.Default(), "", true)[0]
	}
	stale := func(id *wire.Profile) { id.RTLHash++ }
	// The first release hashed the same folders as a model does.
	old := filepath.Join(testenv.ReleasedSources(t, "92c8ac4"), "rtl")
	firstHash := must(must(rtl.Load(old)).Sources(design.Default(), rtl.ModelTop)).Hash(nil)
	released := func(id *wire.Profile) { id.RTLHash = firstHash }
	const other = "was built from other RTL"
	for _, c := range []struct {
		target host.Target
		change func(*wire.Profile)
		status int
		says   string
	}{
		{target: host.Target{Strict: true}},
		{target: host.Target{Strict: true, Board: "vc709"}},
		{change: simulated},
		{target: host.Target{Design: "--design fast -m 5 -r 2 --nmax 3 --lanes 0 --tie smallest --fod fht --share"}},
		{target: host.Target{Design: "--accept 3", Stored: map[string]string{"accept": "rmfpga.yaml"}}},
		{target: host.Target{Design: "--design paper"}, status: exit.Usage, says: "contradicts --design paper:"},
		{target: host.Target{Design: "--accept 3"}, status: exit.Usage, says: "contradicts --accept 3:"},
		{target: host.Target{Settings: rm.Settings{"llr_bits": "5", "m": "05"}}, status: exit.Usage, says: "contradicts --llr-bits 5:"},
		{target: host.Target{Design: "-m 6 -r 3"}, status: exit.Usage, says: "contradicts -m 6 -r 3:"},
		{target: host.Target{Design: "--nmax 2 --tie first --fod rom --lanes 4 --share=false"},
			status: exit.Usage, says: "contradicts --nmax 2 --tie first --fod rom --lanes 4 --share=false:"},
		{change: stale, says: other},
		{target: host.Target{Strict: true}, change: stale, status: exit.Fail, says: other},
		{target: host.Target{Strict: true, Board: "vc707"}, status: exit.Fail, says: other},
		{target: host.Target{Strict: true, RTL: editedRTL(t, tree, "boards/rm_vc70x_top.sv")}, status: exit.Fail, says: other},
		{target: host.Target{Strict: true, RTL: editedRTL(t, tree, "hard/included.svh")}, status: exit.Fail, says: other},
		{target: host.Target{Strict: true, RTL: old}, change: released, says: "hash leaves out the board top"},
		{target: host.Target{Strict: true, RTL: filepath.Join(old, "decoder")}, change: released, says: "hash leaves out the board top"},
		{target: host.Target{Strict: true}, change: released, status: exit.Fail, says: other},
		{target: host.Target{Strict: true}, change: simulated, status: exit.Fail, says: "is simulated"},
		{change: func(id *wire.Profile) { id.ROM, id.Tie = true, rm.TieFirst }, status: exit.Device, says: "cannot be built"},
	} {
		fake := wire.NewFake(code)
		fake.RTLHash = fpga.Target{Board: board, RTL: tree}.Hash()
		if fake.Simulated = false; c.change != nil {
			c.change(&fake.Profile)
		}
		var log strings.Builder
		c.target.Port, c.target.Log = testenv.Listen(t, fake), &log
		device, err := host.Connect(t.Context(), c.target)
		said := fmt.Sprint(log.String(), err)
		if exit.Status(err) != c.status || !strings.Contains(said, c.says) || c.says == "" && strings.Contains(said, "note") {
			t.Errorf("want status %d and %q, got %d: %s", c.status, c.says, exit.Status(err), said)
		}
		var described *host.Description
		if refused, ok := errors.AsType[*host.RefusedError](err); ok {
			described = refused.Device
		} else {
			described = device.Describe()
			_ = device.Close()
		}
		if described.N != 32 || described.RTLMatches == (c.says == other) {
			t.Errorf("described as %+v", described)
		}
	}
}

func TestABadDesignIsRefusedWithAnExample(t *testing.T) {
	for _, flags := range []string{"soft", "-m five", "--colour red", "--tie", "--tie last"} {
		_, err := host.Connect(t.Context(), host.Target{Design: flags})
		if exit.Status(err) != exit.Usage || !strings.Contains(err.Error(), "such as") {
			t.Errorf("%q gave %v", flags, err)
		}
	}
}
