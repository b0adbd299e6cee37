package synth

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/fpga/model"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
	"github.com/rmfpga/rmfpga/internal/system/tool"
	"github.com/rmfpga/rmfpga/verify"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// writeNetlist runs a script on the decoder's RTL, and returns what comes of it as Verilog.
func writeNetlist(t *testing.T, yosys tool.Command, d design.Design, script func(files []string) string) string {
	t.Helper()
	sources := must(must(rtl.Load("")).Sources(d, d.Module()))
	yosys.Dir, yosys.Outputs = t.TempDir(), []string{"netlist.v"}
	if err := sources.WriteTo(yosys.Dir); err != nil {
		t.Fatal(err)
	}
	yosys.Args = []string{"-q", "-p", script(sources.Files()) +
		"\nrename -top " + d.Module() + "_netlist\nwrite_verilog -noattr netlist.v"}
	yosys.OnLine = func(line string) {
		if graveWarning.MatchString(line) || strings.Contains(line, ": warning: ") {
			t.Error(line)
		}
	}
	if err := yosys.Run(t.Context()); err != nil {
		t.Fatal(err)
	}
	return string(must(os.ReadFile(filepath.Join(yosys.Dir, "netlist.v"))))
}

// mapDecoder maps the decoder alone by the script of `rmfpga synth`. It returns the netlist, and
// the models of its cells.
func mapDecoder(t *testing.T, d design.Design) (netlist, cells string) {
	t.Helper()
	cellsFile := filepath.Join(t.TempDir(), "cells.v")
	netlist = writeNetlist(t, tool.Command{Path: testenv.Tool(t, "yosys")}, d, func(files []string) string {
		return Script(fpga.Xilinx7, files, d.Module(), fpga.Literals(d.DecoderParameters())) +
			"setundef -params -zero\nopt_clean -purge\nsplitnets\nwrite_file " + cellsFile + " +/xilinx/cells_sim.v"
	})
	return netlist, withOwnModels(string(must(os.ReadFile(cellsFile))))
}

// withOwnModels replaces some of Yosys's cell models by those in testdata.
func withOwnModels(cells string) string {
	names := func(prefix string, count int) (list []string) {
		for i := count - 1; i >= 0; i-- {
			list = append(list, fmt.Sprintf("%s_%02X", prefix, i))
		}
		return list
	}
	data, parity := names("INIT", 64), names("INITP", 8)
	own := strings.NewReplacer(
		"@DATA@", strings.Join(data, ", "), "@PARITY@", strings.Join(parity, ", "),
		"@INIT_PARAMETERS@", "[255:0] "+strings.Join(append(data, parity...), " = 0, ")+" = 0",
	).Replace(string(must(os.ReadFile("testdata/cells.v"))))
	for _, header := range regexp.MustCompile(`(?m)^module \w+`).FindAllString(own, -1) {
		cells = regexp.MustCompile(header+`\b`).ReplaceAllString(cells, header+"_replaced")
	}
	return cells + own
}

// mustPassVerify builds the model with the netlist in the decoder's place.
func mustPassVerify(t *testing.T, d design.Design, netlist string, traffic verify.Traffic) {
	t.Helper()
	testenv.Tool(t, "verilator")
	file := filepath.Join(t.TempDir(), "netlist.v")
	if err := os.WriteFile(file, []byte(netlist), 0o644); err != nil {
		t.Fatal(err)
	}
	running := must(model.Start(t.Context(), model.Options{Design: d, Netlist: []string{file}, CacheDir: testenv.CacheDir()}))
	device := must(host.Open(t.Context(), running, host.Options{}))
	defer func() { _ = device.Close() }()
	report, err := verify.Run(t.Context(), verify.Job{
		Device: device, Traffic: traffic, Replay: verify.Replay{File: filepath.Join(t.TempDir(), "failures.csv")},
	})
	if err != nil || report.Frames != *traffic.Frames {
		t.Fatalf("%v\n%s%s", err, report.Summary(), report.FailureText())
	}
}

// RM(5,2) is the smallest code whose FOD tables are those of RM(6,3), and go into block RAM.
var (
	withTables   = must(design.Ask("-m 5 -r 2").Resolve())
	tableTraffic = verify.Traffic{Seed: 1, Frames: new(uint64(20_000)), P: new(0.12)}
)

func TestNetlistWithTableFODsPassesVerify(t *testing.T) {
	netlist, cells := mapDecoder(t, withTables)
	if !strings.Contains(netlist, "RAMB18E1 #(") || !strings.Contains(netlist, "LUT6 #(") {
		t.Fatal("the netlist has no block RAM, or no LUTs")
	}
	mustPassVerify(t, withTables, cells+netlist, tableTraffic)
}

func TestSoftNetlistPassesVerify(t *testing.T) {
	d := must(design.Parse("--design soft -m 4 -r 2 --llr-bits 4 --accept 10"))
	netlist, cells := mapDecoder(t, d)
	for _, cell := range []string{"CARRY4", "SRL16E", "RAMB18E1"} {
		if !strings.Contains(netlist, cell) {
			t.Fatalf("the netlist has no %s", cell)
		}
	}
	mustPassVerify(t, d, cells+netlist, verify.Traffic{Seed: 1, Frames: new(uint64(10_000)), EbN0: new(0.0)})
}

func TestEnsembleNetlistPassesVerify(t *testing.T) {
	d := must(design.Parse("--design ensemble -m 4 -r 2 --llr-bits 4 --checks 1 --reject 20"))
	netlist, cells := mapDecoder(t, d)
	mustPassVerify(t, d, cells+netlist, verify.Traffic{Seed: 1, Frames: new(uint64(10_000)), EbN0: new(0.0)})
}

// slang shares no code with Yosys's own reader or Verilator's, and computes the tables for itself.
func TestSlangNetlistPassesVerify(t *testing.T) {
	if !testenv.All() {
		t.Skip("this fetches Yosys from PyPI, so it runs only under `make test`")
	}
	yosys := must(tool.WebAssembly(t.Context(), testenv.CacheDir(), io.Discard, tool.YosysPackage, "yosys"))
	netlist := writeNetlist(t, yosys, withTables, func(files []string) string {
		// WebAssembly has no threads, which slang would start for a few files or more.
		read := "read_slang --threads 1 --max-constexpr-steps 10000000 --unroll-limit 100000 --top " + withTables.Module()
		for _, p := range withTables.DecoderParameters() {
			read += fmt.Sprintf(" -G %s=%d", p.Name, p.Value)
		}
		return read + " " + strings.Join(files, " ") + "\nproc\nopt -fast\nmemory_collect\nopt_clean -purge"
	})
	if !strings.Contains(netlist, "[2047:0];") {
		t.Fatal("the netlist has no table")
	}
	mustPassVerify(t, withTables, netlist, tableTraffic)
}
