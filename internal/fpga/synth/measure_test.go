package synth

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga"
	"github.com/rmfpga/rmfpga/internal/system/tool"
)

// measureCells measures Verilog that instantiates primitives, so that the right figures are known.
func measureCells(t *testing.T, family string, files map[string]string) (Measurement, error) {
	t.Helper()
	dir := t.TempDir()
	script := "read_verilog -lib +/" + family + "/cells_sim.v\n"
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
		script += "read_verilog " + name + "\n"
	}
	script += "blackbox =A:whitebox\nhierarchy -top top -purge_lib\nproc\nflatten\nwrite_json " + netlistFile
	yosys := tool.Command{Path: testenv.Tool(t, "yosys"), Args: []string{"-q", "-p", script}, Dir: dir}
	if err := yosys.Run(t.Context()); err != nil {
		t.Fatal(err)
	}
	return measureFile(filepath.Join(dir, netlistFile), "top")
}

func TestPathsCrossModulesAndInstancesMultiply(t *testing.T) {
	got, err := measureCells(t, "xilinx", map[string]string{
		"hard/rm_fod_x.sv": `(* keep_hierarchy *) module rm_fod_x(input slow_i, quick_i, output slow_o, quick_o);
			wire half;
			LUT1 a(.I0(slow_i), .O(half)); INV b(.I(half), .O(slow_o)); assign quick_o = quick_i;
		endmodule`,
		"selftest/rm_check.sv": `module rm_check(input in_i);
			wire end_q, spare;
			rm_fod_x u_inner(.slow_i(1'b0), .quick_i(1'b0), .slow_o(spare), .quick_o());
			FDRE f(.D(in_i), .Q(end_q));
		endmodule`,
		"hard/top.sv": `module top;
			wire start_q, one, two, three, unused;
			FDRE f(.D(1'b0), .Q(start_q));
			rm_fod_x u_one(start_q, 1'b0, one, );
			rm_fod_x u_two(start_q, one, unused, two);
			rm_fod_x u_three(two, 1'b0, three, );
			rm_check u_check(three);
		endmodule`,
	})
	want := Figures{Area: fpga.Area{LUTs: 8, FlipFlops: 2}, LogicLevels: 4, DeepestPath: Path{"start_q", "u_check.f"}}
	if got.Figures != want || err != nil {
		t.Fatalf("got %+v, %v", got.Figures, err)
	}
	for _, u := range got.Units {
		if luts := map[string]int{"FOD": 6, "self-test": 2}[u.Name]; u.LUTs != luts {
			t.Errorf("%s has %d LUTs, want %d", u.Name, u.LUTs, luts)
		}
	}
	if m := got.Modules[0]; m != (Module{"rm_fod_x", 4, fpga.Area{LUTs: 8}}) {
		t.Errorf("got %+v", m)
	}
}

func TestOneDecoderIsCountedWithoutItsCore(t *testing.T) {
	got, err := measureCells(t, "xilinx", map[string]string{
		"common/rm_delay.sv": "module rm_delay(input d_i, output d_o); wire held_q; SRL16E s(.D(d_i), .Q(held_q)); assign d_o = held_q; endmodule",
		"soft/rm_soft_decoder.sv": `module rm_soft_decoder(input a_i, output b_o);
			wire x; LUT1 l(.I0(a_i), .O(x)); rm_delay u_delay(x, b_o);
		endmodule`,
		"device/rm_core.sv": `(* keep_hierarchy *) module rm_core(input a_i, output b_o);
			wire x; rm_delay u_delay(a_i, x); rm_soft_decoder u_decoder(x, b_o);
		endmodule`,
		"top.sv": "module top(input i, output [2:0] o); rm_core a(i, o[0]), b(i, o[1]), c(i, o[2]); endmodule",
	})
	if got.LUTs != 9 || got.Core.LUTs != 3 || got.Decoder.Area != (fpga.Area{LUTs: 2, MemoryLUTs: 1}) || err != nil {
		t.Errorf("got %+v, %v", got, err)
	}
}

// The path with the most chains is not the one with the most LUTs, and a long chain is still one.
func TestCarryChainsInSeriesAreCounted(t *testing.T) {
	for family, cells := range map[string]string{
		"xilinx": `wire [3:0] low, high, sum; CARRY4 y1(.S({4{i}}), .DI(4'b0), .CO(low));
			CARRY4 y2(.CI(low[3]), .S(4'b0), .DI(4'b0), .O(high)); CARRY4 y3(.S(high), .DI(4'b0), .O(sum));
			assign o = sum[3]; LUT1 l1(.I0(j), .O(a)); LUT1 l2(.I0(a), .O(b)); LUT1 l3(.I0(b), .O(p));`,
		"ecp5": `CCU2C c1(.A0(i), .COUT(a)); CCU2C c2(.CIN(a), .S0(b)); CCU2C c3(.A0(b), .S0(o));
			LUT4 l1(.A(j), .Z(c)); LUT4 l2(.A(c), .Z(d)); LUT4 l3(.A(d), .Z(p));`,
	} {
		got, err := measureCells(t, family, map[string]string{
			"top.v": "module top(input i, j, output o, p); wire a, b, c, d;" + cells + "endmodule",
		})
		if got.CarryChains != 2 || got.CarryPath != (Path{"i", "o"}) || got.LogicLevels != 3 || got.DeepestPath != (Path{"j", "p"}) || err != nil {
			t.Errorf("%s: got %+v, %v", family, got.Figures, err)
		}
	}
}

func TestMemoriesAndCarriesCount(t *testing.T) {
	for family, c := range map[string]struct {
		cells  string
		area   fpga.Area
		levels int
	}{
		// The write address is two levels deep, but does not lead on to the data that is read.
		"xilinx": {`LUT1 l1(.I0(i), .O(a)); LUT1 l2(.I0(a), .O(b));
			RAM64M m(.ADDRA({6{a}}), .ADDRD({6{b}}), .DOA(c));
			wire [2:0] high; CARRY4 y(.S({b, b, b, c}), .DI(4'b0), .O({high, d}));
			LUT1 l3(.I0(d), .O(o)); SRL16E s(.D(b), .A0(1'b1)); RAMB18E1 r(); RAMB36E1 q();`,
			fpga.Area{LUTs: 8, MemoryLUTs: 5, BRAM36: 1.5}, 3},
		"ecp5": {`CCU2C c1(.A1(i), .COUT(a)); CCU2C c2(.CIN(a), .S0(b));
			wire [2:0] high; TRELLIS_DPR16X4 m(.RAD({4{b}}), .DO({high, o})); DP16KD r();`,
			fpga.Area{LUTs: 10, MemoryLUTs: 4, BRAM36: 0.5}, 2},
	} {
		got, err := measureCells(t, family, map[string]string{"top.v": "module top(input i, output o); wire a, b, c, d;" + c.cells + "endmodule"})
		if got.Area != c.area || got.LogicLevels != c.levels || err != nil {
			t.Errorf("%s: got %+v, %v", family, got.Figures, err)
		}
	}
}

func TestWhatCannotBeMeasuredIsAnError(t *testing.T) {
	for want, cells := range map[string]string{
		"combinational loop":      "LUT1 a(.I0(o), .O(o));",
		"unexpected kind DSP48E1": "DSP48E1 d();",
	} {
		_, err := measureCells(t, "xilinx", map[string]string{"top.v": "module top(output o);" + cells + "endmodule"})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}
