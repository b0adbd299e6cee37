package seeded

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
	"github.com/rmfpga/rmfpga/internal/system/tool"
)

// A mutant is one fault that Yosys's mutate command picked: a bit of one cell's port is inverted,
// stuck, or inverted whenever another bit of that port has some value.
type mutant struct {
	number  int // selects it in the netlist, from 1
	command string
}

var mutation = regexp.MustCompile(`-mode (\w+) .* -cell (\S+) -port (\w+) -portbit (\d+)(?: -ctrlbit (\d+))?`)

// A fault on a clock has no meaning in a model of whole cycles. The memories' read ports have no
// register here, and so no enable or reset.
var meaninglessPort = regexp.MustCompile(`CLK$|^RD_(EN|ARST|SRST)$`)

// String shortens the cell's name to its instance, its kind and its line of source.
func (m mutant) String() string {
	parts := mutation.FindStringSubmatch(m.command)
	cell := regexp.MustCompile(`^\$flatten|genblk\d+\.|\\|\$\d+$`).ReplaceAllString(parts[2], "")
	cell = regexp.MustCompile(`\$[^$]*/`).ReplaceAllString(cell, " ")
	text := fmt.Sprintf("%3d %s %s[%s] %s", m.number, cell, parts[3], parts[4], parts[1])
	if parts[5] != "" {
		text += " by bit " + parts[5]
	}
	return text
}

// A netlist is a module that holds every mutant, each behind a switch, so that one model serves all.
type netlist struct {
	dir     string
	mutants []mutant
}

const switchBits = 16

func newNetlist(t *testing.T, dir string, target mutantTarget, d design.Design, sample uint32) *netlist {
	n, count := &netlist{dir: dir}, cmp.Or(*mutantCount, target.count)
	tree, err := rtl.Load("")
	check(t, err)
	check(t, os.RemoveAll(dir))
	sources, err := tree.Sources(d, "rm_device")
	check(t, err)
	check(t, sources.WriteTo(dir))
	// Cells stay as wide as the source's operators, which keeps them quick to simulate. Yosys defines
	// SYNTHESIS, so the assertions are left out, as on a board.
	n.yosys(t, "read_verilog -sv -defer "+strings.Join(sources.Files(), " "), "hierarchy -check -top rm_device",
		// The module keeps the parameters that the device gave it.
		"setattr -mod -unset top", `setattr -mod -set top 1 A:hdlname=\`+target.module, "hierarchy",
		// The proofs below see only the memories of the top module.
		"setattr -mod -unset keep_hierarchy", "proc", "flatten", "select -assert-none t:$paramod* t:rm_*",
		"opt -nodffe -nosdff", "wreduce", "memory_collect", "opt -nodffe -nosdff -purge",
		"rename -top rm_mutants", "write_rtlil sound.il",
		fmt.Sprintf("mutate -list %d -seed %d -o picked.ys %s", count+count/4+10, sample, target.cells))

	var apply []string
	for line := range strings.SplitSeq(strings.TrimSpace(n.read(t, "picked.ys")), "\n") {
		if len(n.mutants) < count && !meaninglessPort.MatchString(mutation.FindStringSubmatch(line)[3]) {
			n.mutants = append(n.mutants, mutant{len(n.mutants) + 1, line})
			apply = append(apply, fmt.Sprintf("%s -ctrl fault_i %d %d", line, switchBits, len(n.mutants)))
		}
	}
	if len(n.mutants) < count {
		t.Fatalf("Yosys picked only %d faults", len(n.mutants))
	}
	n.yosys(t, "read_rtlil sound.il", strings.Join(apply, "\n"), "opt_clean -purge",
		"write_verilog -noattr rm_mutants.v",
		// For the proofs, each memory's ports become ports of the whole. That can only add differences.
		"rename -enumerate t:$mem_v2", "expose -evert t:$mem_v2", "techmap", "setundef -zero -undriven",
		"rename -hide", "rename -enumerate", "write_blif cells.blif")
	n.abc(t, "read cells.blif; strash; zero; write gates.blif; "+n.selected(0)+"; write sound.blif")

	files := readRTL(t)
	removeAssertions(files)
	file := fileOf(t, target.module)
	header, _, _ := strings.Cut(string(files[file]), "\n);")
	files[file] = fmt.Appendf(nil, "%s\n);\n%s\nrm_mutants u_mutants (.fault_i(%d'(live_fault)), .*);\nendmodule\n%s",
		header, liveDeclaration, switchBits, n.read(t, "rm_mutants.v"))
	writeFiles(t, n.rtlDir(), files)
	return n
}

// rtlDir is a copy of rtl/ in which the netlist takes the module's place.
func (n *netlist) rtlDir() string { return filepath.Join(n.dir, "mutated") }

func (n *netlist) read(t *testing.T, name string) string {
	text, err := os.ReadFile(filepath.Join(n.dir, name))
	check(t, err)
	return string(text)
}

func (n *netlist) yosys(t *testing.T, commands ...string) {
	check(t, os.WriteFile(filepath.Join(n.dir, "script.ys"), []byte(strings.Join(commands, "\n")), 0o644))
	check(t, tool.Command{Path: testenv.Tool(t, "yosys"), Args: []string{"-q", "script.ys"}, Dir: n.dir}.Run(t.Context()))
}

// ABC exits 0 after these complaints, and would go on with part of the logic.
var abcComplaint = regexp.MustCompile(`(?i)error|failed|cannot|non-driven|usage:`)

func (n *netlist) abc(t *testing.T, commands string) (output string) {
	check(t, tool.Command{Path: testenv.Tool(t, "yosys-abc"), Args: []string{"-q", commands}, Dir: n.dir,
		OnLine: func(line string) { output += line + "\n" }}.Run(t.Context()))
	if abcComplaint.MatchString(strings.ReplaceAll(output, "Error: The network is already combinational", "")) {
		t.Fatalf("ABC, given %q:\n%s", commands, output)
	}
	return output
}

// selected returns the ABC commands that load the netlist with one mutant live, or none for 0.
func (n *netlist) selected(number int) string {
	commands := "read gates.blif"
	for bit := range switchBits {
		commands += fmt.Sprintf("; cof fault_i[%d] %d", bit, number>>bit&1)
	}
	return commands + "; strash"
}

// provedHarmless compares a mutant with the sound netlist in every cycle from cleared registers on,
// with the given inputs held as NAME=BIT. Registers that always agree are merged, and what is left must
// then be equal in any state. Each step has a limit on its work, which ABC's complete provers lack: they
// take minutes over a real fault.
func (n *netlist) provedHarmless(t *testing.T, m mutant, held ...string) bool {
	commands := n.selected(m.number) + "; write mutant.blif; miter sound.blif mutant.blif; logic; "
	for _, input := range held {
		commands += "cof " + strings.Replace(input, "=", " ", 1) + "; "
	}
	if held != nil {
		// Registers that depend only on the held inputs take a few cycles to settle.
		commands += "strash; cycle -F 4; zero; "
	}
	return strings.Contains(n.abc(t, commands+"strash; scleanup; &get; &lcorr -C 100; &scorr -C 100; &put; comb; sat -C 1000"), "UNSATISFIABLE")
}
