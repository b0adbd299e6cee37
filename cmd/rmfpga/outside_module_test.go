//go:build unix

package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
)

// buildOutsideTest compiles testdata/outside as a module that requires this one, with no network.
func (w *workbench) buildOutsideTest() (program string) {
	dir := filepath.Join(w.dir, "my module")
	w.check(os.CopyFS(dir, os.DirFS("testdata/outside")))
	// The manual's own example is compiled beside it.
	page, err := os.ReadFile(testenv.Root("docs", "verify.md"))
	w.check(err)
	_, example, _ := strings.Cut(string(page), "```go\n")
	example, _, _ = strings.Cut(strings.Replace(example, "TestDecoder", "ManualsTest", 1), "```")
	w.check(os.WriteFile(filepath.Join(dir, "manual_test.go"), []byte(example), 0o644))
	// The checkout's sums spare Go its checksum server.
	sums, err := os.ReadFile(testenv.Root("go.sum"))
	w.check(err)
	w.check(os.WriteFile(filepath.Join(dir, "go.sum"), sums, 0o644))
	for _, args := range [][]string{
		{"mod", "init", "example.com/regression"},
		{"mod", "edit", "-require", "github.com/rmfpga/rmfpga@v0.0.0", "-replace", "github.com/rmfpga/rmfpga=" + testenv.Root()},
		{"test", "-mod=mod", "-c", "-o", "regression"},
	} {
		cmd := exec.CommandContext(w.Context(), testenv.Tool(w, "go"), args...)
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOPROXY=off", "GOWORK=off", "GOFLAGS=-buildvcs=false")
		if out, err := cmd.CombinedOutput(); err != nil {
			w.Fatalf("go %v: %v\n%s", args, err, out)
		}
	}
	return filepath.Join(dir, "regression")
}

// findings reads a report of verify, less its times, its use of the link, and its replay.
func (w *workbench) findings(name string) (report map[string]any) {
	text, err := os.ReadFile(filepath.Join(w.dir, name))
	w.check(err)
	w.check(json.Unmarshal(text, &report))
	for _, key := range []string{"started", "seconds", "link", "failures_file", "replay"} {
		delete(report, key)
	}
	for _, stage := range report["stages"].([]any) {
		delete(stage.(map[string]any), "seconds")
	}
	return report
}

func TestAModuleOutsideTheCheckoutGetsTheCommandsReport(t *testing.T) {
	t.Parallel()
	w := newWorkbench(t)
	program := w.buildOutsideTest()
	_, tty := w.serve("--pty", filepath.Join(w.dir, "tty"))
	for name, decoded := range map[string]string{"right.csv": "0000000000000000", "wrong.csv": "1111111111111111"} {
		w.check(os.WriteFile(filepath.Join(w.dir, name), fmt.Appendf(nil, "received,decoded\n1000000000000000,%s\n", decoded), 0o644))
	}

	const small = "-m 4 -r 2"
	for _, run := range []struct {
		design  string
		flags   []string
		verdict string
	}{
		{small, nil, "pass"},
		{small, []string{"--vectors", "wrong.csv"}, "fail"},
		{"", []string{"--port", tty}, "pass"},
		{"", []string{"--port", tty, "--vectors", "right.csv"}, "pass"},
		{"", []string{"--port", tty + "-unplugged"}, "error"},
	} {
		outside := exec.CommandContext(t.Context(), program, append([]string{"--design", run.design}, run.flags...)...)
		outside.Dir, outside.Env = w.dir, append(os.Environ(), w.env...)
		out, err := outside.CombinedOutput()
		got := w.findings("outside.json")
		if got["verdict"] != run.verdict || (err == nil) != (run.verdict == "pass") {
			t.Errorf("%v: want %s, but the test ended with %v:\n%s", run.flags, run.verdict, err, out)
		}

		_ = w.command(slices.Concat([]string{"verify", "--json", "command.json"}, strings.Fields(run.design), run.flags)...).Run()
		if want := w.findings("command.json"); !reflect.DeepEqual(got, want) {
			t.Errorf("%v: the test's report is\n%v\nand the command's\n%v", run.flags, got, want)
		}
	}
}
