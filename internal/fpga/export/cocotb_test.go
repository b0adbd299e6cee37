package export

import (
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/rm"
)

// useCocotb sets what a simulator needs to run testdata/dma_bench.py, and returns Verilator's arguments for it.
func useCocotb(t *testing.T) (args []string) {
	t.Helper()
	if !testenv.All() {
		t.Skip("cocotb is fetched only under `make test`")
	}
	bin := testenv.Python(t, "cocotb.txt")
	config := func(flag string) string {
		out, err := exec.CommandContext(t.Context(), filepath.Join(bin, "cocotb-config"), flag).Output()
		if err != nil {
			t.Fatalf("cocotb-config %s: %v", flag, err)
		}
		return strings.TrimSpace(string(out))
	}
	testdata, libraries := must(filepath.Abs("testdata")), config("--lib-dir")
	for name, value := range map[string]string{
		"LIBPYTHON_LOC": config("--libpython"), "VIRTUAL_ENV": filepath.Dir(bin), "LD_LIBRARY_PATH": libraries,
		"LIBRARY_PATH": libraries, "PYTHONPATH": testdata, "PYTHONDONTWRITEBYTECODE": "1",
		"MODULE": "dma_bench", "TOPLEVEL": "dma_widths", "TOPLEVEL_LANG": "verilog", "COCOTB_ANSI_OUTPUT": "0",
	} {
		t.Setenv(name, value)
	}
	return []string{"--cc", "--exe", "--build", "--vpi", "--prefix", "Vtop", "-LDFLAGS", "-lcocotbvpi_verilator",
		"--top-module", "dma_widths", filepath.Join(testdata, "dma_widths.vlt"), filepath.Join(testdata, "dma_widths.sv"),
		filepath.Join(config("--share"), "lib", "verilator", "verilator.cpp")}
}

func TestAnotherProjectsDriverRunsTheDMATop(t *testing.T) {
	needVerilator(t)
	args := useCocotb(t)
	const adapter = "rm_dma_adapter"
	faults := []fault{
		{adapter, "with_stalls", ".out_ready_i(«m_axis_tready»)", "1'b1", `wrong TKEEP|SimTimeout`},
		{adapter, "a_packet_that_ends_within_a_frame", ".in_keep_i(«s_axis_tkeep»)", "'1", `wrong (data|TKEEP)`},
		{adapter, "a_reset_with_results_waiting", "out_valid && «aresetn»", "1'b1", `TVALID is high in reset`},
	}
	for _, name := range []string{rm.Fast, rm.Ensemble} {
		t.Run(name, func(t *testing.T) {
			d := designOf(name, 4, 2, "")
			folder := exportOf(t, d)
			if name != rm.Fast {
				faults = nil // The adapter is the same.
			}
			seed(t, folder, faults)
			dir := written(t, folder, "ip")
			run(t, dir, true, "", slices.Concat([]string{"verilator", "--assert", "-Wno-fatal", "-f", "files.f"},
				strings.Fields(describe(d, 0).BuildOptions()), args)...)
			// cocotb exits 0 whatever its tests find.
			program := filepath.Join(dir, "obj_dir", "Vtop")
			run(t, dir, true, `TESTS=8 PASS=8 FAIL=0 SKIP=0`, program)
			for _, f := range faults {
				t.Setenv("TESTCASE", f.name)
				run(t, dir, true, `(?s)(`+f.message+`).*TESTS=1 PASS=0 FAIL=1`, "env", f.seeded().Env(), program)
			}
		})
	}
}
