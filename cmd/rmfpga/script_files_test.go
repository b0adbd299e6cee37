package main

import (
	"os"
	"regexp"
	"strings"

	"github.com/rogpeppe/go-internal/testscript"
)

func init() {
	scriptCommands["copytree"] = scriptCopyTree
	scriptCommands["replace"] = scriptReplace
	scriptCommands["replay"] = scriptReplay
}

// scriptCopyTree is `copytree FROM TO`.
func scriptCopyTree(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 2 {
		ts.Fatalf("usage: copytree FROM TO")
	}
	ts.Check(os.CopyFS(ts.MkAbs(args[1]), os.DirFS(ts.MkAbs(args[0]))))
}

// scriptReplace is `replace FILE OLD NEW`, where OLD must occur exactly once.
func scriptReplace(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 3 {
		ts.Fatalf("usage: replace FILE OLD NEW")
	}
	text := ts.ReadFile(args[0])
	if count := strings.Count(text, args[1]); count != 1 {
		ts.Fatalf("%s holds %q %d times", args[0], args[1], count)
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(strings.Replace(text, args[1], args[2], 1)), 0o600))
}

// scriptReplay is `replay N`. It gives the replay command that the last run printed to a shell, and
// expects exit status N.
func scriptReplay(ts *testscript.TestScript, negated bool, args []string) {
	match := regexp.MustCompile(`To replay:\n(.*)`).FindStringSubmatch(ts.ReadFile("stdout"))
	if match == nil {
		ts.Fatalf("no replay command was printed")
	}
	scriptStatus(ts, negated, append(args, "sh", "-c", match[1]))
}
