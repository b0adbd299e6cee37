//go:build cgo && unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
)

// export writes the design that testdata/scoreboard_tb.sv expects, and returns its folder.
func export(t *testing.T, period string) string {
	t.Helper()
	testenv.Tool(t, "verilator")
	program, dir := filepath.Join(scratch, "program"), filepath.Join(t.TempDir(), "ip")
	run(t, testenv.Root(), "go", "build", "-o", program, "./cmd/rmfpga")
	run(t, "", strings.Fields(program+" export --design ensemble -m 5 -r 2 --checks 1 --nmax 31 --accept 4 --agree 3 --out "+dir+" --period "+period)...)
	return dir
}

func TestTheScoreboardPassesTheRTLAndCatchesEachFault(t *testing.T) {
	for period, cutShort := range map[string]string{"0": "0", "2": "[1-9]"} {
		if period == "0" && !testenv.Long() {
			continue
		}
		dir := export(t, period)
		_, linkFlags := install(t)
		dpi := testenv.Root("bindings", "dpi")
		run(t, dir, "verilator", "--cc", "--exe", "--build", "-Wall", "--assert", "--prefix", "Vbench", "--top-module", "scoreboard_tb",
			"-MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0", "-LDFLAGS", strings.Join(linkFlags, " "), "-f", "files.f",
			filepath.Join(dpi, "rmfpga_dpi_pkg.sv"), filepath.Join(dpi, "rmfpga_scoreboard.sv"),
			filepath.Join(dpi, "testdata", "scoreboard_tb.sv"), testenv.Root("rtl", "tb", "rm_clocked_main.cpp"))
		bench := filepath.Join(dir, "obj_dir", "Vbench")
		if out := run(t, dir, bench); !regexp.MustCompile("checked 1500, mismatches 0, cut short " + cutShort).MatchString(out) {
			t.Errorf("period %s: %s", period, out)
		}
		for fault := 1; fault <= 8; fault++ {
			out, err := attempt(dir, bench, fmt.Sprint("+fault=", fault))
			if needsPacing := fault == 7 && period == "0"; !needsPacing && (err == nil || !strings.Contains(out, "mismatch at frame")) {
				t.Errorf("period %s: fault %d gave %v\n%s", period, fault, err, out)
			}
		}
	}
}

func TestTheCocotbExamplePassesTheRTL(t *testing.T) {
	dir := export(t, "2")
	python, _ := install(t)
	t.Setenv("VIRTUAL_ENV", filepath.Dir(filepath.Dir(python)))
	bench := []string{python, testenv.Root("bindings", "python", "examples", "cocotb_bench.py"), dir}
	if out := run(t, dir, bench...); !strings.Contains(out, "TESTS=1 PASS=1") {
		t.Error(out)
	}

	if !testenv.Long() {
		return
	}
	// With this the wrapper negates every value, unknown to the model.
	wrapper := filepath.Join(dir, "rtl", "axis", "rm_axis_ensemble_decoder.sv")
	text, _ := os.ReadFile(wrapper)
	if err := os.WriteFile(wrapper, regexp.MustCompile(`LLR_POSITIVE *= 0`).ReplaceAll(text, []byte("LLR_POSITIVE = 1")), 0o644); err != nil {
		t.Fatal(err)
	}
	if out, err := attempt(dir, bench...); err == nil || !strings.Contains(out, "frame 0: TDATA") {
		t.Errorf("a wrong sign gave %v\n%s", err, out)
	}
}
