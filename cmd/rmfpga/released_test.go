package main

// The tests in released*_test.go hold the code to what each release offered and wrote, with no need
// of git's history. scripts/record-release.sh recorded their samples, in testdata/released.
// `make compat` runs the releases themselves.

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl/release"
)

func releasedText(t *testing.T, commit, name string) string {
	t.Helper()
	text, err := os.ReadFile(testenv.Released(commit, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// forEachSample runs a subtest for every sample of every release that matches the pattern. The name
// that it passes is the part that the pattern's star stands for.
func forEachSample(t *testing.T, pattern string, test func(t *testing.T, commit, name string)) {
	prefix, suffix, _ := strings.Cut(pattern, "*")
	for _, commit := range release.Commits {
		paths, _ := filepath.Glob(testenv.Released(commit, pattern))
		if len(paths) == 0 {
			t.Errorf("no sample matches %s: run scripts/record-release.sh %s", pattern, commit)
		}
		for _, path := range paths {
			name := strings.TrimSuffix(strings.TrimPrefix(filepath.Base(path), prefix), suffix)
			t.Run(commit+"/"+name, func(t *testing.T) {
				t.Parallel()
				test(t, commit, name)
			})
		}
	}
}

// runIn runs rmfpga in a folder, and requires an exit status.
func runIn(t *testing.T, dir string, status int, args string) (stdout, stderr string) {
	t.Helper()
	var out, notes bytes.Buffer
	cmd := command(t, strings.Fields(args)...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &out, &notes
	if err := cmd.Run(); cmd.ProcessState.ExitCode() != status {
		t.Fatalf("rmfpga %s ended with %v, want status %d:\n%s%s", args, err, status, &out, &notes)
	}
	return out.String(), notes.String()
}

func TestReleasedAPIOnlyGrows(t *testing.T) {
	testenv.Slow(t)
	// apidiff exits 0 whatever it finds.
	isCompatible := func(t *testing.T, sample, pkg string) (bool, string) {
		cmd := exec.CommandContext(t.Context(), testenv.Tool(t, "go"), "tool", "apidiff", sample, pkg)
		cmd.Dir = testenv.Root()
		out, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("apidiff: %v\n%s", err, out)
		}
		return !strings.Contains(string(out), "Incompatible changes:"), string(out)
	}
	forEachSample(t, "*.api", func(t *testing.T, commit, name string) {
		if ok, changes := isCompatible(t, testenv.Released(commit, name+".api"), "./"+strings.ReplaceAll(name, "-", "/")); !ok {
			t.Error(changes)
		}
	})
	if ok, _ := isCompatible(t, testenv.Released(release.Commits[0], "rm.api"), "./link"); ok {
		t.Error("apidiff finds no difference between two unrelated packages")
	}
}

// A line of help, such as " -m, --m int the code has length 2^m (default 6)".
var releasedFlag = regexp.MustCompile(`^ (?:-(\w), )?--([\w-]+)\S*(?: (\w+(?:\|\w+)+))? .*?(?:\(default "?([^\s"]+)"?\))?$`)

func TestReleasedFlagsKeepTheirNamesChoicesAndDefaults(t *testing.T) {
	for _, commit := range release.Commits {
		checkReleasedFlags(t, releasedText(t, commit, "flags.txt"))
	}
}

func checkReleasedFlags(t *testing.T, help string) {
	var cmd *cobra.Command
	for line := range strings.SplitSeq(strings.TrimSpace(help), "\n") {
		if path, ok := strings.CutPrefix(line, "rmfpga "); ok {
			cmd, _, _ = newRootCommand().Find(strings.Fields(path))
			if cmd.CommandPath() != line {
				t.Fatalf("%s is gone", line)
			}
			cmd.InitDefaultHelpFlag()
			continue
		}
		parts := releasedFlag.FindStringSubmatch(line)
		if parts == nil {
			t.Fatalf("cannot read %q", line)
		}
		shorthand, name, choices, byDefault := parts[1], parts[2], parts[3], parts[4]
		flag := cmd.Flag(name)
		if flag == nil {
			t.Errorf("%s has lost --%s", cmd.CommandPath(), name)
			continue
		}
		if shorthand != "" && flag.Shorthand != shorthand {
			t.Errorf("%s has lost -%s", cmd.CommandPath(), shorthand)
		}
		if byDefault != "" && flag.DefValue != byDefault && !strings.Contains(flag.Usage, "(default "+byDefault+")") {
			t.Errorf("%s --%s defaults to %q, and did to %q", cmd.CommandPath(), name, flag.DefValue, byDefault)
		}
		for choice := range strings.FieldsFuncSeq(choices, func(r rune) bool { return r == '|' }) {
			if err := flag.Value.Set(choice); err != nil {
				t.Errorf("%s --%s %s: %v", cmd.CommandPath(), name, choice, err)
			}
		}
	}
}
