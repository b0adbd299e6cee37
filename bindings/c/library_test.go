//go:build cgo && unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
)

// scratch holds what the tests build once and share.
var scratch string

func TestMain(m *testing.M) {
	var err error
	if scratch, err = os.MkdirTemp("", "rmfpga-bindings"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(scratch) //nolint:errcheck // It is a temporary folder.
	m.Run()
}

func attempt(dir string, command ...string) (string, error) {
	cmd := exec.Command(command[0], command[1:]...) //nolint:noctx // A shared build outlives the test that starts it.
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "PYTHONPATH="+scratch, "PYTHONDONTWRITEBYTECODE=1", "MPLCONFIGDIR="+scratch)
	out, err := cmd.CombinedOutput()
	return string(out), err
}

// run returns what a command printed, and ends the test if it failed.
func run(t testing.TB, dir string, command ...string) string {
	t.Helper()
	out, err := attempt(dir, command...)
	if err != nil {
		t.Fatalf("%v: %v\n%s", command, err, out)
	}
	return out
}

var installation sync.Once

// install has pip build the package, as a user's pip would, and returns the environment's Python. The
// library inside that package serves the other languages too.
func install(t testing.TB) (python string, linkFlags []string) {
	t.Helper()
	python = filepath.Join(testenv.Python(t, "bindings.txt"), "python")
	installation.Do(func() {
		run(t, "", python, "-m", "pip", "install", "--no-deps", "--no-build-isolation", "--target", scratch, testenv.Root("bindings", "python"))
	})
	folder := filepath.Join(scratch, "rmfpga")
	return python, []string{"-L" + folder, "-Wl,-rpath," + folder, "-lrmfpga"}
}

func compileAndRun(t *testing.T, source string) string {
	t.Helper()
	_, linkFlags := install(t)
	program := filepath.Join(t.TempDir(), "program")
	run(t, "", append([]string{testenv.Tool(t, "cc"), "-Wall", "-Wextra", "-Werror", "-pthread", "-I.", "-o", program, source}, linkFlags...)...)
	return run(t, "", program)
}

func TestTheCExampleDecodes(t *testing.T) {
	if got, want := compileAndRun(t, "example/decode.c"), "the message is right; trusted 1, cost 12 of 500\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestMisuseFromCGivesErrorsAndPrintsNothing(t *testing.T) {
	if out := compileAndRun(t, "testdata/misuse.c"); out != "" {
		t.Error(out)
	}
}

func TestPythonPackage(t *testing.T) {
	python, _ := install(t)
	out := run(t, t.TempDir(), python, "-m", "pytest", "-q", "-p", "no:cacheprovider", "--doctest-modules",
		testenv.Root("bindings", "python", "tests", "test_decoder.py"), filepath.Join(scratch, "rmfpga", "__init__.py"))
	if !regexp.MustCompile(`\n\d\d passed in`).MatchString(out) {
		t.Error(out)
	}
}

func TestTheNumpyLinkImprovesWithTheSignal(t *testing.T) {
	python, _ := install(t)
	dir := t.TempDir()
	out := run(t, dir, python, testenv.Root("bindings", "python", "examples", "link.py"), "link.png")
	plot, _ := os.ReadFile(filepath.Join(dir, "link.png"))
	if !regexp.MustCompile(`(?s) 4 dB: 0\.[5-9].*14 dB: 0\.00\d+ lost, 0\.000`).MatchString(out) || !strings.HasPrefix(string(plot), "\x89PNG") {
		t.Errorf("it drew %d bytes, and printed\n%s", len(plot), out)
	}
}

func BenchmarkPython(b *testing.B) {
	python, _ := install(b)
	for b.Loop() {
		b.Log("\n" + run(b, "", python, testenv.Root("bindings", "python", "tests", "benchmark.py")))
	}
}

func TestTheManualsPythonRuns(t *testing.T) {
	python, _ := install(t)
	page, _ := os.ReadFile(testenv.Root("docs", "model.md"))
	program := regexp.MustCompile("(?s)```python\n(.*?)```").FindSubmatch(page)[1]
	if out := run(t, "", python, "-c", string(program)); !regexp.MustCompile(`^\d\d? frame errors`).MatchString(out) {
		t.Error(out)
	}
}
