package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/system/exit"
)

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

// sameSweep holds a sweep's CSV to the release's in every column but the intervals, which are
// worked out from the counts, and may be corrected.
func sameSweep(t *testing.T, got, sample string) {
	t.Helper()
	want := releasedText(t, sample)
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
				t.Errorf("%s, row %d: %s is %q, and was %q", sample, i+1, column, rows[i][column], value)
			}
		}
	}
}

func copyOfReleased(t *testing.T) (dir string) {
	t.Helper()
	dir = t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(releasedPath("."))); err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestReleasedSweepsResumeToTheSameCounts(t *testing.T) {
	for name, limits := range map[string]string{
		"sweep-errors":  "--errors 300",
		"sweep-weights": "--frames 9000",
		"sweep-device":  "--frames 4000 --board sim",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if strings.Contains(limits, "sim") {
				testenv.Tool(t, "verilator")
			}
			dir := copyOfReleased(t)
			got, notes := runIn(t, dir, exit.Pass, "sweep --format csv --resume "+name+".json "+limits)
			sameSweep(t, got, name+".csv")
			if !strings.Contains(notes, "resuming") {
				t.Errorf("the sweep began again:\n%s", notes)
			}
			saved, err := os.ReadFile(filepath.Join(dir, name+".json"))
			if err != nil {
				t.Fatal(err)
			}
			if lost, err := lostFrom("../released/"+name+".json", string(saved)); err != nil || len(lost) > 0 {
				t.Errorf("the saved sweep lacks %q; error: %v", lost, err)
			}
		})
	}
}

func TestReleasedShardMergesWithANewOne(t *testing.T) {
	dir := copyOfReleased(t)
	runIn(t, dir, exit.Pass, "sweep -m 5 -r 2 --p 0.08 --errors 0 --frames 200000 --seed 5 --shard 2/2 --json new.json")
	got, _ := runIn(t, dir, exit.Pass, "sweep merge --format csv sweep-shard.json new.json")
	sameSweep(t, got, "sweep-shard.csv")
}

// With the whole of rtl/, this is today's host driving the released device.
func TestReleasedRTLStillVerifies(t *testing.T) {
	testenv.Tool(t, "verilator")
	dir := releasedSources(t)
	for _, folder := range []string{"rtl", "rtl/decoder", "export"} {
		t.Run(folder, func(t *testing.T) {
			t.Parallel()
			summary, notes := runIn(t, dir, exit.Pass, "verify -m 4 -r 2 --rtl "+folder)
			if !strings.Contains(summary, "\nPASS: 0 mismatches") || strings.Contains(summary, "RTL      built in") || strings.Contains(notes, "other RTL") {
				t.Errorf("%s%s", notes, summary)
			}
			runIn(t, dir, exit.Pass, "bench -m 4 -r 2 --frames 1000 --rtl "+folder)
			runIn(t, dir, exit.Pass, "sweep -m 4 -r 2 --frames 1000 --board sim --rtl "+folder)
			runIn(t, dir, exit.Pass, "export -m 4 -r 2 --out "+t.TempDir()+" --rtl "+folder)
			runIn(t, dir, exit.Pass, "build -m 4 -r 2 --board vc709 --dry-run --out "+t.TempDir()+" --rtl "+folder)
		})
	}
}

func TestReleasedRTLIsRefusedForDesignsThatItCannotMake(t *testing.T) {
	testenv.Tool(t, "verilator")
	dir := releasedSources(t)
	for _, design := range []string{"--design soft", "--cores 2"} {
		if _, notes := runIn(t, dir, exit.Usage, "verify -m 4 -r 2 --rtl rtl "+design); !strings.Contains(notes, "earlier releases") {
			t.Errorf("%s: %s", design, notes)
		}
	}
}

func TestReleasedDecoderServesASoftDeviceWithANote(t *testing.T) {
	testenv.Tool(t, "verilator")
	summary, notes := runIn(t, releasedSources(t), exit.Pass, "verify --design soft -m 3 -r 2 --cores 2 --rtl export")
	if !strings.Contains(summary, "\nPASS: 0 mismatches") || !strings.Contains(notes, "holds no copy of rtl/soft") {
		t.Errorf("%s%s", notes, summary)
	}
}

func TestReleasedWrappersStillVerifyOnceEdited(t *testing.T) {
	testenv.Tool(t, "verilator")
	t.Parallel()
	dir := releasedSources(t)
	const verify, bench = "verify -m 4 -r 2 --frames 100 --rtl export", "Building the export's test bench"
	if _, notes := runIn(t, dir, exit.Pass, verify); strings.Contains(notes, bench) {
		t.Errorf("the release's own wrappers were taken for edits:\n%s", notes)
	}
	wrapper := filepath.Join(dir, "export", "rtl", "axis", "rm_axis_decoder.sv")
	text, err := os.ReadFile(wrapper)
	if err != nil {
		t.Fatal(err)
	}
	for note, edited := range map[string]string{
		bench:        string(text) + "// Edited.\n",
		"Not tested": strings.ReplaceAll(string(text), "m_axis_tdata", "my_data"),
	} {
		if err := os.WriteFile(wrapper, []byte(edited), 0o644); err != nil {
			t.Fatal(err)
		}
		if _, notes := runIn(t, dir, exit.Pass, verify); !strings.Contains(notes, note) {
			t.Errorf("no %q in:\n%s", note, notes)
		}
	}
}

func TestReleasedExportVectorsStillVerify(t *testing.T) {
	testenv.Tool(t, "verilator")
	summary, _ := runIn(t, releasedSources(t), exit.Pass, "verify -m 4 -r 2 --vectors export/tb/rm_vectors.txt")
	if !strings.Contains(summary, "decoded column") {
		t.Errorf("the file's answers were not used:\n%s", summary)
	}
}
