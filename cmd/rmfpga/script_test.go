package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"rmfpga": main}) }

// scriptCommands are the commands that scripts have beside testscript's own. A test file may add
// to them in an init function.
var scriptCommands = map[string]func(*testscript.TestScript, bool, []string){
	"status":  scriptStatus,
	"json":    scriptJSON,
	"waitfor": scriptWaitFor,
}

// TestScripts runs testdata/*.txtar. A script finds the checkout in $ROOT, and starts with
// `[!tool:verilator] skip` if it needs that program.
func TestScripts(t *testing.T) { testscript.Run(t, scriptParams("testdata")) }

func scriptParams(dir string) testscript.Params {
	return testscript.Params{
		Dir:                 dir,
		Cmds:                maps.Clone(scriptCommands),
		RequireExplicitExec: true,
		Condition:           scriptCondition,
		Setup: func(env *testscript.Env) error {
			env.Setenv("ROOT", testenv.Root())
			env.Setenv("RMFPGA_CACHE_DIR", testenv.CacheDir())
			env.Setenv("HOME", filepath.Join(env.WorkDir, ".home"))
			if cache, err := os.UserCacheDir(); err == nil {
				env.Setenv("CCACHE_DIR", filepath.Join(cache, "ccache"))
			}
			for _, name := range []string{"OBJCACHE", "CCACHE_DIR", "VERILATOR_ROOT", "RMFPGA_SHARED"} {
				if value, ok := os.LookupEnv(name); ok {
					env.Setenv(name, value)
				}
			}
			return nil
		},
	}
}

// scriptCondition answers [tool:NAME], for which a missing program is an error under `make test`.
// Under -short, no program counts as present.
func scriptCondition(condition string) (bool, error) {
	name, ok := strings.CutPrefix(condition, "tool:")
	if !ok {
		return false, fmt.Errorf("unknown condition %q", condition)
	}
	if testing.Short() {
		return false, nil
	}
	_, err := exec.LookPath(name)
	if err != nil && testenv.All() {
		return false, fmt.Errorf("%s is not installed: run `make setup`", name)
	}
	return err == nil, nil
}

// scriptStatus is `status N PROGRAM ARGS...`: exec, with the exit status that it must give.
func scriptStatus(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: status N PROGRAM ARGS...")
	}
	got := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

// scriptJSON is `json FILE KEY OP VALUE`. KEY is a path such as stages.0.name, and OP is one of
// ==, ~ (regular expression), <= and >=.
func scriptJSON(ts *testscript.TestScript, negated bool, args []string) {
	if len(args) != 4 {
		ts.Fatalf("usage: json FILE KEY OP VALUE")
	}
	decoder := json.NewDecoder(strings.NewReader(ts.ReadFile(args[0])))
	decoder.UseNumber()
	var value any
	ts.Check(decoder.Decode(&value))
	for key := range strings.SplitSeq(args[1], ".") {
		found := false
		switch node := value.(type) {
		case map[string]any:
			value, found = node[key]
		case []any:
			if i, err := strconv.Atoi(key); err == nil && i < len(node) {
				value, found = node[i], true
			}
		}
		if !found {
			ts.Fatalf("%s has no key %s", args[0], args[1])
		}
	}
	got, want := fmt.Sprint(value), args[3]
	number := func(text string) float64 {
		x, err := strconv.ParseFloat(text, 64)
		ts.Check(err)
		return x
	}
	var holds bool
	switch args[2] {
	case "==":
		holds = got == want
	case "~":
		holds = regexp.MustCompile(want).MatchString(got)
	case "<=":
		holds = number(got) <= number(want)
	case ">=":
		holds = number(got) >= number(want)
	default:
		ts.Fatalf("unknown operator %s", args[2])
	}
	if holds == negated {
		ts.Fatalf("%s is %s", args[1], got)
	}
}

// scriptWaitFor is `waitfor FILE REGEXP [VARIABLE]`. It waits until a background command has
// written a match to the file, and puts the match's last group in the variable.
func scriptWaitFor(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: waitfor FILE REGEXP [VARIABLE]")
	}
	pattern := regexp.MustCompile("(?m)" + args[1])
	var text []byte
	for start := time.Now(); time.Since(start) < 10*time.Minute; time.Sleep(20 * time.Millisecond) {
		text, _ = os.ReadFile(ts.MkAbs(args[0]))
		if match := pattern.FindSubmatch(text); match != nil {
			if len(args) > 2 {
				ts.Setenv(args[2], string(match[len(match)-1]))
			}
			return
		}
		if bytes.HasPrefix(text, []byte("rmfpga: ")) || bytes.Contains(text, []byte("\nrmfpga: ")) {
			break
		}
	}
	ts.Fatalf("no match for %s in %s:\n%s", args[1], args[0], text)
}
