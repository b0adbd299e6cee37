//go:build lint

package rtltest

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/system/tool"
)

func TestLintPythonWithRuff(t *testing.T) {
	ruff := filepath.Join(testenv.Python(t, "lint.txt"), "ruff")
	for _, args := range [][]string{{"check", "bindings", "internal"}, {"format", "--diff", "bindings"}} {
		if output, err := run(t, tool.Command{Path: ruff, Args: append(args, "--no-cache"), Dir: testenv.Root()}); err != nil {
			t.Errorf("%s", output)
		}
	}
}

func TestLintPythonIsTyped(t *testing.T) {
	program, cache := filepath.Join(testenv.Python(t, "lint.txt"), "mypy"), t.TempDir()
	withNumpy := filepath.Join(testenv.Python(t, "bindings.txt"), "python")
	mypy := func(files ...string) (string, error) {
		// The libraries that these files drive, cocotb among them, ship no types.
		return run(t, tool.Command{Path: program, Args: append([]string{"--strict", "--ignore-missing-imports",
			"--allow-untyped-decorators", "--python-executable", withNumpy, "--cache-dir", cache}, files...)})
	}
	sources := must(filepath.Glob(testenv.Root("internal", "*", "*", "testdata", "*.py")))
	for _, name := range []string{"rmfpga", "examples", "hatch_build.py"} {
		sources = append(sources, testenv.Root("bindings", "python", name))
	}
	if output, err := mypy(sources...); err != nil {
		t.Errorf("%s", output)
	}
	flawed := filepath.Join(t.TempDir(), "flawed.py")
	if err := os.WriteFile(flawed, []byte("def untyped(x): return x\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	if output, err := mypy(flawed); err == nil || !strings.Contains(output, "no-untyped-def") {
		t.Errorf("a function with no types gave %v\n%s", err, output)
	}
}
