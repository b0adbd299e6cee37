package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/system/exit"
)

func copyOfSamples(t *testing.T, commit string) (dir string) {
	t.Helper()
	dir = t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(testenv.Released(commit, "."))); err != nil {
		t.Fatal(err)
	}
	return dir
}

// sameTable holds a CSV table to a release's in every column but a sweep's intervals, which are
// worked out from the counts, and may be corrected.
func sameTable(t *testing.T, got, want string) {
	t.Helper()
	if header, _, _ := strings.Cut(want, "\n"); !strings.HasPrefix(got, header) {
		t.Errorf("the columns no longer begin %s:\n%s", header, got)
	}
	rows, oldRows := parseTable(t, []byte(got)), parseTable(t, []byte(want))
	if len(rows) != len(oldRows) {
		t.Fatalf("got\n%swant\n%s", got, want)
	}
	for i, old := range oldRows {
		for column, value := range old {
			if rows[i][column] != value && !strings.HasSuffix(column, "_low") && !strings.HasSuffix(column, "_high") {
				t.Errorf("row %d: %s is %q, and was %q", i+1, column, rows[i][column], value)
			}
		}
	}
}

// keepsKeys requires that the file in dir has every key of the release's sample of the same name.
func keepsKeys(t *testing.T, dir, commit, name string) {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	if lost, err := lostFrom("../released/"+commit+"/"+name, string(text)); err != nil || len(lost) > 0 {
		t.Errorf("%s lacks %q; error: %v", name, lost, err)
	}
}

func TestReleasedSweepsResumeToTheSameCounts(t *testing.T) {
	forEachSample(t, "*.flags", func(t *testing.T, commit, name string) {
		dir, limits := copyOfSamples(t, commit), releasedText(t, commit, name+".flags")
		if strings.Contains(limits, "--board") {
			testenv.Tool(t, "verilator")
		}
		runIn(t, dir, exit.Pass, "sweep plot --plot old.svg "+name+".json")
		got, notes := runIn(t, dir, exit.Pass, "sweep --format csv --resume "+name+".json "+limits)
		sameTable(t, got, releasedText(t, commit, name+".csv"))
		if !strings.Contains(notes, "resuming") {
			t.Errorf("the sweep began again:\n%s", notes)
		}
		keepsKeys(t, dir, commit, name+".json")
	})
}

func TestReleasedShardMergesWithANewOne(t *testing.T) {
	forEachSample(t, "*-shard.json", func(t *testing.T, commit, _ string) {
		dir := copyOfSamples(t, commit)
		runIn(t, dir, exit.Pass, "sweep -m 5 -r 2 --p 0.08 --errors 0 --frames 200000 --seed 5 --shard 2/2 --json new.json")
		got, _ := runIn(t, dir, exit.Pass, "sweep merge --format csv sweep-shard.json new.json")
		sameTable(t, got, releasedText(t, commit, "sweep-shard.csv"))
	})
}

func TestReleasedFramesDecodeAsTheyDid(t *testing.T) {
	forEachSample(t, "frames-*.txt", func(t *testing.T, commit, design string) {
		got, _ := runIn(t, testenv.Released(commit, "."), exit.Pass, "decode -m 4 -r 2 --format csv --design "+design+" frames-"+design+".txt")
		sameTable(t, got, releasedText(t, commit, "decode-"+design+".csv"))
	})
}

func TestReleasedReportsKeepTheirKeysAndServeAsBaselines(t *testing.T) {
	testenv.Tool(t, "verilator")
	forEachSample(t, "verify-*.json", func(t *testing.T, commit, design string) {
		dir, flags := t.TempDir(), " -m 4 -r 2 --design "+design
		verify, junit, bench := "verify-"+design+".json", "verify-"+design+".xml", "bench-"+design+".json"
		runIn(t, dir, exit.Pass, "verify --frames 100 --json "+verify+" --junit "+junit+flags)
		runIn(t, dir, exit.Pass, "bench --json "+bench+" --baseline "+testenv.Released(commit, bench)+flags)
		for _, name := range []string{verify, junit, bench} {
			keepsKeys(t, dir, commit, name)
		}
	})
}
