package export

import (
	"bytes"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl/release"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/rm"
)

// read returns every file below dir.
func read(t *testing.T, dir string) Folder {
	t.Helper()
	folder := Folder{}
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			folder[name], err = os.ReadFile(filepath.Join(dir, name))
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return folder
}

// releasedExport returns the sources of a release's export, which is a soft one if it can be.
func releasedExport(commit string) Folder {
	sources, folder := must(release.Sources(commit)), Folder{}
	for _, pattern := range []string{"rtl/decoder/*", "rtl/soft/*", "rtl/export/*"} {
		for _, name := range must(fs.Glob(sources, pattern)) {
			if !slices.Contains(benchFiles, filepath.Base(name)) {
				folder[strings.Replace(name, "rtl/export/", wrappersDir, 1)] = withoutSoftMacro(must(fs.ReadFile(sources, name)), true)
			}
		}
	}
	return folder
}

func TestForceOverAnEarlierExportLeavesOnlyTheNewOneAndTheUsersFiles(t *testing.T) {
	earlier := map[string]Folder{"hard": exportOf(t, designOf(rm.Fast, 3, 1, ""))}
	for _, commit := range release.Commits {
		earlier[commit] = releasedExport(commit)
	}
	const wrapper = wrappersDir + "rm_axis_encoder.sv"
	soft := exportOf(t, designOf(rm.Soft, 3, 1, ""))
	for name, old := range earlier {
		edited := "rtl/decoder/rm_ipa_decoder.sv"
		if old[edited] == nil {
			edited = "rtl/hard/rm_ipa_decoder.sv"
		}
		old[edited] = append(slices.Clone(old[edited]), "// Mine.\n"...)
		old[wrapper] = append(slices.Clone(old[wrapper]), "// Mine too.\n"...)
		old[edited+".orig"] = []byte("an older backup")
		old["rtl/decoder/my_filter.sv"] = []byte("module my_filter;\nendmodule\n")
		old["rtl/decoder/my_encoder.sv"] = []byte("module rm_encoder;\nendmodule\n")
		old["rtl/link/rm_fifo.txt"] = []byte("notes")
		dir, notes := written(t, old, "ip"), 0
		if err := soft.Write(dir, true, func(string, ...any) { notes++ }); err != nil || notes != 3 {
			t.Fatalf("over %s: %v, with %d notes", name, err, notes)
		}

		want := Folder{wrapper + ".orig": old[wrapper], edited + ".orig.orig": old[edited], "rtl/decoder/my_encoder.sv.orig": old["rtl/decoder/my_encoder.sv"]}
		for _, file := range []string{edited + ".orig", "rtl/decoder/my_filter.sv", "rtl/link/rm_fifo.txt"} {
			want[file] = old[file]
		}
		maps.Copy(want, soft)
		if got := read(t, dir); !maps.EqualFunc(got, want, bytes.Equal) {
			t.Errorf("over %s the folder holds\n%v, and should hold\n%v", name, slices.Sorted(maps.Keys(got)), slices.Sorted(maps.Keys(want)))
		}
		if tree := must(rtl.Load(dir)); tree.Version != rtl.Version() {
			t.Errorf("over %s the export reads as version %d", name, tree.Version)
		}
	}
}

func TestLeftoversAreRemovedOnlyWithForceAndOnlyFromAnExport(t *testing.T) {
	const leftover = "rtl/decoder/rm_pkg.sv"
	old, folder := releasedExport(release.Commits[0]), Folder{"new": []byte("new")}
	if err := folder.Write(written(t, old, "ip"), false, t.Errorf); exit.Status(err) != exit.Usage {
		t.Errorf("without force: %v", err)
	}
	dir := written(t, Folder{leftover: old[leftover]}, "a project")
	if err := folder.Write(dir, true, t.Errorf); err != nil || read(t, dir)[leftover] == nil {
		t.Errorf("a file was removed from a folder that is no export: %v", err)
	}
}

func TestWriteReplacesNothingUnasked(t *testing.T) {
	dir := written(t, Folder{"b": []byte("mine"), "other": []byte("kept")}, "ip")
	folder := Folder{"a/new": []byte("new"), "b": []byte("ours")}
	read := func(name string) string {
		text, _ := os.ReadFile(filepath.Join(dir, name))
		return string(text)
	}

	err := folder.Write(dir, false, t.Errorf)
	if exit.Status(err) != 2 || !strings.Contains(err.Error(), "--force") || read("b") != "mine" || read("a/new") != "" {
		t.Fatalf("got %v, and the files hold %q and %q", err, read("b"), read("a/new"))
	}
	if err := folder.Write(dir, true, t.Errorf); err != nil || read("b") != "ours" || read("a/new") != "new" || read("other") != "kept" {
		t.Fatalf("with force: %v", err)
	}
	if err := folder.Write(dir, false, t.Errorf); err != nil {
		t.Errorf("writing the same again: %v", err)
	}
	for _, blocked := range []string{"a", "b/below"} {
		if err := (Folder{blocked: nil}).Write(dir, true, t.Errorf); exit.Status(err) != 2 {
			t.Errorf("writing %s: %v", blocked, err)
		}
	}
}
