package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
)

// A block is a fenced block of a page. One that follows "<!-- not run: REASON -->" is only parsed.
var fencedBlock = regexp.MustCompile("(?ms)^(<!-- not run:[^\n]*\n+)?```(\\w*)\n(.*?)^```")

func manualPages(t *testing.T) []string {
	t.Helper()
	pages, _ := filepath.Glob(testenv.Root("docs", "*.md"))
	top, _ := filepath.Glob(testenv.Root("*.md"))
	if len(pages) == 0 {
		t.Fatal("found no page in docs/")
	}
	return append(pages, top...)
}

func forEachPage(t *testing.T, check func(t *testing.T, blocks [][]string)) {
	for _, page := range manualPages(t) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(page)
			if err != nil {
				t.Fatal(err)
			}
			check(t, fencedBlock.FindAllStringSubmatch(string(text), -1))
		})
	}
}

// TestSessionsInTheDocsRun runs each page's console blocks in a folder that holds only rtl/, and
// compares what they print. Lines for make are left to CI. A page makes a file with `$ cat > FILE <<EOF`,
// which is followed by the file's text and a line EOF.
func TestSessionsInTheDocsRun(t *testing.T) {
	testenv.Tool(t, "verilator")
	forEachPage(t, func(t *testing.T, blocks [][]string) {
		dir := t.TempDir()
		if err := os.CopyFS(filepath.Join(dir, "rtl"), os.DirFS(testenv.Root("rtl"))); err != nil {
			t.Fatal(err)
		}
		for _, block := range blocks {
			if block[1] != "" || block[2] != "console" {
				continue
			}
			for _, step := range strings.Split("\n"+block[3], "\n$ ")[1:] {
				line, shown, _ := strings.Cut(strings.ReplaceAll(step, "\\\n", " "), "\n")
				runStep(t, dir, line, strings.TrimRight(shown, "\n"))
			}
		}
	})
}

func runStep(t *testing.T, dir, line, shown string) {
	t.Helper()
	if strings.HasPrefix(line, "make ") {
		return
	}
	if strings.HasSuffix(line, "<<EOF") {
		text, rest, closed := strings.Cut(shown+"\n", "\nEOF\n")
		if !closed {
			t.Fatalf("$ %s has no line EOF", line)
		}
		line, shown = line+"\n"+text+"\nEOF", strings.TrimRight(rest, "\n")
	}
	cmd := exec.CommandContext(t.Context(), "sh", "-c", strings.ReplaceAll(line, "bin/rmfpga", "rmfpga"))
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "RMFPGA_CACHE_DIR="+testenv.CacheDir())
	// Progress comes and goes with the cache and the machine, so standard error counts only if the
	// page shows an error.
	run, showsError := cmd.Output, regexp.MustCompile(`(?m)^rmfpga: `).MatchString(shown)
	if showsError {
		run = cmd.CombinedOutput
	}
	out, err := run()
	if err != nil != showsError || shown != "" && !outputPattern(shown).MatchString(strings.TrimRight(string(out), "\n")) {
		t.Errorf("$ %s\nended with %v and printed:\n%s\nbut the page shows:\n%s", line, err, out, shown)
	}
}

var (
	wallClockLine = regexp.MustCompile(`(frames|bytes)/s|\d m?s\b`)
	number        = regexp.MustCompile(`\d[\d,.]*`)
)

// outputPattern lets "..." stand for anything, and lets the figures of the wall clock vary.
func outputPattern(shown string) *regexp.Regexp {
	var pattern strings.Builder
	for line := range strings.Lines(shown) {
		if strings.TrimSpace(line) == "..." {
			pattern.WriteString(`(?s:.*)`)
			continue
		}
		varying := ""
		if wallClockLine.MatchString(line) {
			at := max(strings.LastIndex(line, "("), 0)
			line, varying = line[:at], number.ReplaceAllString(line[at:], "...")
		}
		pattern.WriteString(strings.ReplaceAll(regexp.QuoteMeta(line+varying), `\.\.\.`, `.*`))
	}
	return regexp.MustCompile("^" + pattern.String() + "$")
}

// commandLine finds a use of rmfpga, up to whatever the shell would take for itself.
var commandLine = regexp.MustCompile(`(?m)(?:^|[$|&:-] |^ +)(?:\S*/)?rmfpga +([a-z-][^|<>&;#\n]*)`)

// checkCommandLines parses, and does not run: many commands need a board, or take an hour.
func checkCommandLines(t *testing.T, text string) {
	t.Helper()
	for _, match := range commandLine.FindAllStringSubmatch(strings.NewReplacer("\\\n", " ", " 2>", " >").Replace(text), -1) {
		root := newRootCommand()
		root.InitDefaultCompletionCmd()
		cmd, args, err := root.Find(strings.Fields(match[1]))
		if err == nil {
			cmd.InitDefaultHelpFlag()
			cmd.InitDefaultVersionFlag()
			err = cmd.ParseFlags(args)
		}
		if err != nil && !strings.Contains(match[1], "$") {
			t.Errorf("rmfpga %s: %v", match[1], err)
		}
	}
}

func TestCommandLinesInTheDocsParse(t *testing.T) {
	forEachPage(t, func(t *testing.T, blocks [][]string) {
		for _, block := range blocks {
			switch block[2] {
			case "console":
				checkCommandLines(t, strings.Join(regexp.MustCompile(`(?m)^\$ .*`).FindAllString(block[3], -1), "\n"))
			case "sh", "bash", "yaml", "":
				checkCommandLines(t, block[3])
			}
		}
	})
}

func TestEveryCommandHasExamplesThatParse(t *testing.T) {
	for _, cmd := range commandsBelow(newRootCommand()) {
		if !strings.Contains(cmd.Example, cmd.CommandPath()) {
			t.Errorf("%s has no example", cmd.CommandPath())
		}
		checkCommandLines(t, cmd.Example)
	}
}

func TestTheManualNamesEveryCommandAndFlag(t *testing.T) {
	page, err := os.ReadFile(testenv.Root("docs", "commands.md"))
	if err != nil {
		t.Fatal(err)
	}
	for _, cmd := range commandsBelow(newRootCommand()) {
		names := []string{strings.TrimPrefix(cmd.CommandPath(), "rmfpga ")}
		cmd.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, "--?"+flag.Name) })
		for _, name := range names {
			if !regexp.MustCompile("`" + name + "[` ]").Match(page) {
				t.Errorf("docs/commands.md does not name %s, of %s", name, cmd.CommandPath())
			}
		}
	}
}

func TestNoFlagsHelpStatesTwoDefaults(t *testing.T) {
	for _, cmd := range commandsBelow(newRootCommand()) {
		for line := range strings.Lines(cmd.Flags().FlagUsages()) {
			if strings.Count(line, "(default") > 1 {
				t.Errorf("%s: %s", cmd.CommandPath(), line)
			}
		}
	}
}
