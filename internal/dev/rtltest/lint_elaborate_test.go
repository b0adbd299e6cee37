//go:build lint

package rtltest

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/fpga/export"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
	"github.com/rmfpga/rmfpga/internal/system/tool"
	"github.com/rmfpga/rmfpga/rm"
)

// A unit is one top module to elaborate.
type unit struct {
	name, top  string
	parameters []string // as NAME=VALUE
	files      []string
}

// boardTops returns each board's default build: fast RM(6,3), parallel or folded.
func boardTops(t *testing.T) (units []unit) {
	for _, b := range fpga.Boards() {
		target, err := fpga.Request{Board: b.Name}.Resolve()
		if err != nil {
			t.Fatal(err)
		}
		u := unit{name: b.Name, top: b.Top, files: append(Used(t, target.Design, b.Top), glob(t, "boards/cells/*.sv")...)}
		for _, p := range target.Parameters() {
			u.parameters = append(u.parameters, p.Name+"="+p.Value)
		}
		if !slices.ContainsFunc(units, func(v unit) bool { return v.top == u.top && slices.Equal(v.files, u.files) }) {
			units = append(units, u)
		}
	}
	return units
}

// devices returns designs that, with the boards', take every generate branch and the extreme widths.
func devices(t *testing.T) (units []unit) {
	for _, request := range []design.Request{
		design.Ask("--design paper"),
		design.Ask("-m 7 -r 3 --lanes 1"),
		design.Ask("-m 7 -r 2 --lanes 4 --tie first"),
		design.Ask("-m 5 -r 2 --lanes 31 --design paper"),
		design.Ask("-m 5 -r 2 --fod fht --nmax 255"),
		design.Ask("-m 4 -r 3 --share=false --nmax 1"),
		design.Ask("-m 5 -r 4 --lanes 1"),
		design.Ask("-m 2 -r 1"),
		design.Ask("-m 8 -r 1"),
		design.Ask("-m 3 -r 1 --cores 3"),
		design.Ask("--design soft -m 8 -r 1 --llr-bits 8 --cores 2"),
		design.Ask("--design soft -m 2 -r 1 --llr-bits 3"),
		design.Ask("--design soft -m 5 -r 4 --llr-bits 8 --lanes 5 --nmax 255 --accept 255 --agree 15"),
		design.Ask("--design ensemble -m 5 -r 2 --checks 1 --reject 12 --cores 2"),
		design.Ask("--design ensemble -m 8 -r 7 --llr-bits 8"),
		design.Ask("--design ensemble -m 2 -r 1 --llr-bits 3"),
	} {
		d, err := request.Resolve()
		if err != nil {
			t.Fatal(err)
		}
		units = append(units, unit{name: d.String(), top: rtl.ModelTop, files: Used(t, d, rtl.ModelTop)})
	}
	return units
}

func benches(t *testing.T) (units []unit) {
	files := Used(t, design.Default(), "rm_ipa_decoder", "rm_uart_rx", "rm_uart_tx")
	for _, file := range glob(t, "tb/*.sv") {
		top := strings.TrimSuffix(filepath.Base(file), ".sv")
		units = append(units, unit{name: top, top: top, files: slices.Concat(files, []string{file})})
	}
	return units
}

// shipped returns all that users build: devices, and exports with their benches.
func shipped(t *testing.T) []unit {
	return slices.Concat(boardTops(t), devices(t), []unit{exported(t, rm.Fast, 0), exported(t, rm.Soft, 0), exported(t, rm.Ensemble, 2)})
}

// exported returns the bench of an export, with the wrappers as they are fitted to its decoder.
func exported(t *testing.T, name string, period int) unit {
	folder := must(export.New(t.Context(), must(design.Parse("-m 5 -r 2 --design "+name)), period, must(rtl.Load("")), t.Errorf))
	dir := t.TempDir()
	if err := folder.Write(dir, false, t.Errorf); err != nil {
		t.Fatal(err)
	}
	u := unit{name: "export of " + name, top: "rm_axis_tb"}
	for file := range strings.FieldsSeq(string(folder["files.f"])) {
		u.files = append(u.files, filepath.Join(dir, file))
	}
	u.files = append(u.files, must(filepath.Glob(filepath.Join(dir, "tb", "*.sv")))...)
	return u
}

func glob(t *testing.T, pattern string) []string {
	t.Helper()
	files, err := filepath.Glob(testenv.Root("rtl", pattern))
	if err != nil || len(files) == 0 {
		t.Fatalf("no file matches rtl/%s: %v", pattern, err)
	}
	return files
}

// elaborateAll runs a tool on every unit, and on a module whose one flaw must draw the warning.
func elaborateAll(t *testing.T, units []unit, flaw, warning string, command func(unit) tool.Command) {
	for _, u := range units {
		t.Run(u.name, func(t *testing.T) {
			t.Parallel()
			if output, err := run(t, command(u)); err != nil {
				t.Errorf("%s", output)
			}
		})
	}
	file := filepath.Join(t.TempDir(), "flawed.sv")
	if err := os.WriteFile(file, []byte("module flawed(input logic [3:0] a, output logic [3:0] b);\n"+flaw+"\nendmodule\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	if output, err := run(t, command(unit{top: "flawed", files: []string{file}})); err == nil || !strings.Contains(output, warning) {
		t.Errorf("%q should fail with %s, but gave %v\n%s", flaw, warning, err, output)
	}
}

func run(t *testing.T, command tool.Command) (output string, err error) {
	command.OnLine = func(line string) { output += line + "\n" }
	if err = command.Run(t.Context()); err != nil && output == "" {
		output = err.Error()
	}
	return output, err
}

func (u unit) args(flags ...string) []string {
	for _, p := range u.parameters {
		flags = append(flags, "-G"+p)
	}
	return append(flags, u.files...)
}

func TestLintVerilatorHasNoWarning(t *testing.T) {
	verilator := testenv.Tool(t, "verilator")
	elaborateAll(t, append(shipped(t), benches(t)...), "assign b = {a[2:0], 1'b0};", "UNUSED", func(u unit) tool.Command {
		return tool.Command{Path: verilator, Args: u.args(
			"--lint-only", "-Wall", "--timing", "--timescale", "1ns/1ps", "--top-module", u.top)}
	})
}

// The flaw draws a warning that Verilator 5.006 neither gives nor lets a file turn off.
func TestLintCurrentVerilatorHasNoWarning(t *testing.T) {
	home := currentVerilator(t)
	const flaw = "logic [3:0] q = 0; always @(posedge a[0]) q <= a; assign b = q;"
	elaborateAll(t, shipped(t), flaw, "PROCASSINIT", func(u unit) tool.Command {
		return tool.Command{Path: filepath.Join(home, "bin", "verilator"), Env: []string{"VERILATOR_ROOT=" + home}, Args: u.args(
			"--lint-only", "-Wall", "--timing", "--timescale", "1ns/1ps", "--top-module", u.top)}
	})
}

func TestLintSlangHasNoWarning(t *testing.T) {
	python := filepath.Join(testenv.Python(t, "slang.txt"), "python")
	elaborateAll(t, append(shipped(t), benches(t)...), "assign b = a >> a + 4'd1;", "arith-in-shift", func(u unit) tool.Command {
		// A cast that does nothing for one design sets a width in another.
		return tool.Command{Path: python, Args: u.args(
			"testdata/slang.py", "-Wextra", "-Wno-useless-cast", "-Werror", "--timescale", "1ns/1ps", "--top", u.top)}
	})
}
