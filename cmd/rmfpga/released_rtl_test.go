package main

import (
	"archive/zip"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl/release"
	"github.com/rmfpga/rmfpga/internal/system/exit"
)

// forEachReleasedDesign runs a subtest for each design of each release. Its folder holds the release's
// rtl/ and constraints/, and in export/ its export of RM(4,2), which the flags describe.
func forEachReleasedDesign(t *testing.T, test func(t *testing.T, dir, flags string)) {
	testenv.Tool(t, "verilator")
	forEachSample(t, "verify-*.json", func(t *testing.T, commit, design string) {
		dir := testenv.ReleasedSources(t, commit)
		archive, err := zip.OpenReader(testenv.Released(commit, "exports.zip"))
		if err != nil {
			t.Fatal(err)
		}
		defer func() { _ = archive.Close() }()
		export, err := fs.Sub(archive, design)
		if err == nil {
			err = os.CopyFS(filepath.Join(dir, "export"), export)
		}
		if err != nil {
			t.Fatal(err)
		}
		test(t, dir, " -m 4 -r 2 --design "+design)
	})
}

// With the whole of rtl/, this is today's host driving the released device, in its protocol version.
func TestReleasedRTLStillVerifies(t *testing.T) {
	forEachReleasedDesign(t, func(t *testing.T, dir, flags string) {
		decoder := "rtl/" + flags[strings.LastIndex(flags, " ")+1:]
		if decoder == "rtl/fast" {
			decoder = "rtl/decoder"
		}
		for _, folder := range []string{"rtl", decoder, "export"} {
			flags := flags + " --rtl " + folder
			summary, notes := runIn(t, dir, exit.Pass, "verify --frames 500"+flags)
			if !strings.Contains(summary, "\nPASS: 0 mismatches") || strings.Contains(summary, "RTL      built in") || strings.Contains(notes, "other RTL") {
				t.Errorf("%s:\n%s%s", folder, notes, summary)
			}
			runIn(t, dir, exit.Pass, "bench --frames 1000"+flags)
			runIn(t, dir, exit.Pass, "sweep --frames 1000 --board sim"+flags)
			runIn(t, dir, exit.Pass, "export --out "+t.TempDir()+flags)
			runIn(t, dir, exit.Pass, "build --board vc709 --dry-run --out "+t.TempDir()+flags)
		}
	})
}

func TestReleasedRTLIsRefusedForDesignsThatItCannotMake(t *testing.T) {
	testenv.Tool(t, "verilator")
	dir := testenv.ReleasedSources(t, release.Commits[0])
	for _, design := range []string{"--design soft", "--cores 2"} {
		if _, notes := runIn(t, dir, exit.Usage, "verify -m 4 -r 2 --rtl rtl "+design); !strings.Contains(notes, "release") {
			t.Errorf("%s: %s", design, notes)
		}
	}
}

func TestReleasedWrappersStillVerifyOnceEdited(t *testing.T) {
	forEachReleasedDesign(t, func(t *testing.T, dir, flags string) {
		const bench = "Building the export's test bench"
		verify := "verify --frames 100 --rtl export" + flags
		if _, notes := runIn(t, dir, exit.Pass, verify); strings.Contains(notes, bench) {
			t.Errorf("the release's own wrappers were taken for edits:\n%s", notes)
		}
		wrappers, _ := filepath.Glob(filepath.Join(dir, "export", "rtl", "axis", "rm_axis_*decoder.sv"))
		if len(wrappers) != 1 {
			t.Fatalf("the decoder's wrapper is one of %q", wrappers)
		}
		text, err := os.ReadFile(wrappers[0])
		if err != nil {
			t.Fatal(err)
		}
		edits := map[string]string{bench: string(text) + "// Edited.\n"}
		// The first release never built the wrappers, so its users could change even their ports.
		if strings.Contains(t.Name(), release.Commits[0]) {
			edits["Not tested"] = strings.ReplaceAll(string(text), "m_axis_tdata", "my_data")
		}
		for note, edited := range edits {
			if err := os.WriteFile(wrappers[0], []byte(edited), 0o644); err != nil {
				t.Fatal(err)
			}
			if _, notes := runIn(t, dir, exit.Pass, verify); !strings.Contains(notes, note) {
				t.Errorf("no %q in:\n%s", note, notes)
			}
		}
	})
}

func TestReleasedExportVectorsStillVerify(t *testing.T) {
	forEachReleasedDesign(t, func(t *testing.T, dir, flags string) {
		summary, _ := runIn(t, dir, exit.Pass, "verify --vectors export/tb/rm_vectors.txt"+flags)
		if !strings.Contains(summary, "decoded column") {
			t.Errorf("the file's answers were not used:\n%s", summary)
		}
	})
}
