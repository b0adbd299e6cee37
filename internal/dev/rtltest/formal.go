package rtltest

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/seeded"
	"github.com/rmfpga/rmfpga/internal/dev/testenv"
)

// ErrRefuted reports that the solver ran, and found an assertion false or not inductive, or a
// cover out of reach.
var ErrRefuted = errors.New("the proof fails")

// A Proof is a module rtl/formal/TOP.sv whose ports are free inputs, with immediate assertions and
// at least one cover. Registers without an initial value start in any state. It reaches inside an
// instance by declaring `(* hierconn *) logic \instance.signal ;`, or `\instance.memory[0]`.
type Proof struct {
	Top string
	// Sources are the files under test, relative to rtl/, packages first.
	Sources    []string
	Parameters map[string]int
	// Depth is the number of cycles checked from the start, and the length of the induction.
	Depth int
	// Bounded leaves out the induction. Depth must then cover all that matters, as it does for
	// logic without feedback.
	Bounded bool
	// CoverDepth is the number of cycles in which every cover must be reached; 0 means Depth.
	CoverDepth int
	// Bugs are edits that must each break the proof, which shows that it can fail.
	Bugs []Bug
}

// A Bug replaces the one occurrence of Old in the sources.
type Bug struct{ Old, New string }

// Prove fails the test unless the proof holds, its covers are reached, and each of its bugs is caught.
func Prove(t *testing.T, p Proof) {
	t.Helper()
	if err := Check(t, p, nil); err != nil {
		t.Fatal(err)
	}
	for _, bug := range p.Bugs {
		if err := Check(t, p, &bug); !errors.Is(err, ErrRefuted) {
			t.Errorf("with %q in place of %q, got %v; want the proof to fail", bug.New, bug.Old, err)
		}
	}
}

// Check runs the proof once, on sources with the bug unless that is nil.
func Check(t *testing.T, p Proof, bug *Bug) error {
	t.Helper()
	yosys, smtbmc := testenv.Tool(t, "yosys"), testenv.Tool(t, "yosys-smtbmc")
	solvers := testenv.Python(t, "yices.txt")
	dir := t.TempDir()
	run := func(program string, args ...string) (string, error) {
		cmd := exec.CommandContext(t.Context(), program, args...)
		cmd.Dir = dir
		cmd.Env = append(os.Environ(), "PATH="+os.Getenv("PATH")+string(os.PathListSeparator)+solvers)
		out, err := cmd.CombinedOutput()
		return string(out), err
	}

	files, err := p.writeSources(dir, bug)
	if err != nil {
		return err
	}
	if out, err := run(yosys, "-q", "-p", p.script(files)); err != nil {
		return fmt.Errorf("yosys: %w\n%s", err, out)
	}
	for _, step := range p.steps() {
		out, err := run(smtbmc, append(step.flags, "-s", "yices", "--noprogress", "model.smt2")...)
		switch {
		case strings.Contains(out, "Status: FAILED"):
			return fmt.Errorf("%w: %s, in its %s\n%s", ErrRefuted, p.Top, step.name, out)
		case err != nil || !strings.Contains(out, "Status: PASSED"):
			return fmt.Errorf("yosys-smtbmc gave no verdict on the %s of %s:\n%s", step.name, p.Top, out)
		}
	}
	return nil
}

type step struct {
	name  string
	flags []string
}

func (p Proof) steps() []step {
	depth := strconv.Itoa(p.Depth)
	steps := []step{{"first cycles", []string{"--presat", "-t", depth}}}
	if !p.Bounded {
		steps = append(steps, step{"induction", []string{"-i", "-t", depth}})
	}
	return append(steps, step{"covers", []string{"-c", "-t", strconv.Itoa(max(p.Depth, p.CoverDepth))}})
}

func (p Proof) writeSources(dir string, bug *Bug) (names []string, err error) {
	files := map[string][]byte{}
	for _, path := range slices.Concat(p.Sources, []string{"formal/" + p.Top + ".sv"}) {
		names = append(names, filepath.Base(path))
		if files[filepath.Base(path)], err = os.ReadFile(testenv.Root("rtl", path)); err != nil {
			return nil, err
		}
	}
	if bug != nil {
		err = seeded.In("", "a bug for "+p.Top, bug.Old, bug.New).Apply(files)
	}
	for name, text := range files {
		err = errors.Join(err, os.WriteFile(filepath.Join(dir, name), text, 0o644))
	}
	return names, err
}

func (p Proof) script(files []string) string {
	commands := []string{"read_verilog -sv -formal -defer " + strings.Join(files, " ")}
	for _, name := range slices.Sorted(maps.Keys(p.Parameters)) {
		commands = append(commands, fmt.Sprintf(`chparam -set %s %d $abstract\%s`, name, p.Parameters[name], p.Top))
	}
	return strings.Join(append(commands,
		"hierarchy -check -top "+p.Top,
		"proc", "memory_collect", "memory_map",
		"setattr -mod -unset keep_hierarchy", "setattr -unset keep_hierarchy", "flatten",
		"opt_clean",
		// A probe whose name matches nothing is left undriven.
		"check -assert",
		"select -assert-min 1 t:$assert", "select -assert-min 1 t:$cover",
		"setundef -anyseq", "opt -keepdc -fast", "wreduce -keepdc", "dffunmap",
		"write_smt2 model.smt2",
	), "; ")
}
