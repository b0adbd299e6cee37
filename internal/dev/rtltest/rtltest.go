// Package rtltest tests the RTL on its own: the benches of rtl/tb under Verilator, the proofs of
// rtl/formal under Yosys and Yices and, with the build tag lint, the linters (`make lint-rtl`).
package rtltest

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
	"github.com/rmfpga/rmfpga/internal/system/tool"
	"github.com/rmfpga/rmfpga/rm"
)

// Sources returns the paths of the files in folders of rtl/, in an order that compiles.
func Sources(t testing.TB, folders ...string) []string {
	t.Helper()
	tree, err := rtl.Load(testenv.Root("rtl"))
	if err != nil {
		t.Fatal(err)
	}
	paths := tree.Files(folders...)
	for i, name := range paths {
		paths[i] = testenv.Root("rtl", name)
	}
	return paths
}

// Used writes the files that the top modules use in a design, and returns their paths in an order that
// compiles. The place follows from their text, so that a build is kept from one run to the next.
func Used(t testing.TB, d design.Design, tops ...string) []string {
	t.Helper()
	tree, err := rtl.Load("")
	if err != nil {
		t.Fatal(err)
	}
	sources, err := tree.Sources(d, tops...)
	if err != nil {
		t.Fatal(err)
	}
	dir := filepath.Join(testenv.CacheDir(), "benches", "sources-"+sources.Digest()[:12])
	unlock, err := tool.Lock(t.Context(), dir+".lock")
	if err != nil {
		t.Fatal(err)
	}
	defer unlock()
	if _, err := os.Stat(dir); err != nil {
		if err := errors.Join(sources.WriteTo(dir+".new"), os.Rename(dir+".new", dir)); err != nil {
			t.Fatal(err)
		}
	}
	paths := sources.Files()
	for i, name := range paths {
		paths[i] = filepath.Join(dir, name)
	}
	return paths
}

// Overrides returns the Verilator arguments that set a design's parameters on rm_decoder_tb.
func Overrides(d design.Design) []string {
	args := []string{fmt.Sprint("-GDECODER=", map[string]int{rm.Soft: 1, rm.Ensemble: 2}[d.Name])}
	for _, p := range d.DecoderParameters() {
		args = append(args, fmt.Sprintf("-G%s=%d", p.Name, p.Value))
	}
	return args
}

// Build compiles the bench rtl/tb/TOP.sv, whose only port is clk_i, with more arguments for
// Verilator (the other sources among them), and returns the executable.
func Build(t testing.TB, top string, args ...string) string {
	t.Helper()
	verilator := testenv.Tool(t, "verilator")
	key := sha256.Sum256([]byte(testenv.Root() + strings.Join(args, "\x00"))) // The build names the checkout's files.
	dir := filepath.Join(testenv.CacheDir(), "benches", fmt.Sprintf("%s-%x", top, key[:6]))
	if err := os.MkdirAll(dir, 0o755); err != nil {
		t.Fatal(err)
	}
	unlock, err := tool.Lock(t.Context(), dir+".lock")
	if err != nil {
		t.Fatal(err)
	}
	defer unlock()

	// The benches run for moments, so the compiler's time matters more than theirs.
	flags := []string{
		"--cc", "--exe", "--build", "-Wall", "--assert", "--x-initial", "unique", "--output-split", "0", "--inline-mult", "0",
		"-MAKEFLAGS", "VM_PARALLEL_BUILDS=0 OPT_FAST=-O0 OPT_GLOBAL=-O0", "--Mdir", dir, "--prefix", "Vbench", "--top-module", top,
	}
	flags = append(flags, args...)
	flags = append(flags, testenv.Root("rtl", "tb", top+".sv"), testenv.Root("rtl", "tb", "rm_clocked_main.cpp"))
	if out, err := exec.CommandContext(t.Context(), verilator, flags...).CombinedOutput(); err != nil {
		t.Fatalf("building %s: %v\n%s", top, err, out)
	}
	return filepath.Join(dir, "Vbench")
}

// Run runs a command in a new folder that holds the words as words.hex, and returns the lines of
// the events.log that it leaves there.
func Run(t testing.TB, words string, command ...string) []string {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "words.hex"), []byte(words), 0o644); err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), command[0], command[1:]...)
	cmd.Dir = dir
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v: %v\n%s", command, err, out)
	}
	log, err := os.ReadFile(filepath.Join(dir, "events.log"))
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.TrimSpace(string(log)), "\n")
}
