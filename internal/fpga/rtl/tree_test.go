package rtl

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl/release"
	"github.com/rmfpga/rmfpga/internal/system/exit"
)

const decoderTop = "rm_ipa_decoder.sv"

var hard, soft = design.Default(), must(design.Parse("--design soft"))

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func folder(t *testing.T, files map[string]string) string {
	t.Helper()
	dir, set := t.TempDir(), fileSet{}
	for name, text := range files {
		set[name] = []byte(text)
	}
	if err := set.WriteTo(dir); err != nil {
		t.Fatal(err)
	}
	return dir
}

func modelSources(dir string, d design.Design) Sources {
	return must(must(Load(dir)).Sources(d, ModelTop))
}

func TestHashIgnoresLayoutAndLineEnds(t *testing.T) {
	hash := func(files map[string]string) uint64 { return modelSources(folder(t, files), hard).Hash(nil) }
	want := hash(map[string]string{"hard/" + decoderTop: "a\nb\n"})
	for name, files := range map[string]map[string]string{
		"checkout":      {"rtl/hard/" + decoderTop: "a\nb\n", "VERSION": "1.2.0"},
		"decoder alone": {decoderTop: "a\nb\n", "notes.md": "x", "._" + decoderTop: "\x00"},
		"Windows":       {"hard/" + decoderTop: "\xef\xbb\xbfa\r\nb\r\n"},
		"other top":     {"hard/" + decoderTop: "a\nb\n", "boards/top.sv": "x"},
	} {
		if got := hash(files); got != want {
			t.Errorf("%s: hash %x, want %x", name, got, want)
		}
	}
	if hash(map[string]string{decoderTop: "a\nc\n"}) == want {
		t.Error("an edit kept the hash")
	}
}

func TestADesignUsesNothingOfAnotherDecoder(t *testing.T) {
	for d, unused := range map[design.Design][]string{hard: {Loop, Soft, Ensemble}, soft: {Hard, Ensemble}} {
		dir := t.TempDir()
		if err := must(Load("")).WriteTo(dir); err != nil {
			t.Fatal(err)
		}
		for _, name := range must(Load("")).Files(unused...) {
			if err := os.WriteFile(filepath.Join(dir, name), []byte("broken"), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		if edited, sound := modelSources(dir, d), modelSources("", d); edited.Hash(nil) != sound.Hash(nil) || edited.Digest() != sound.Digest() {
			t.Errorf("an edit of %v changed the sources of %s", unused, d)
		}
	}
}

func TestAddedFilesAreReadAndPackagesPrecedeTheirUsers(t *testing.T) {
	s := modelSources(folder(t, map[string]string{decoderTop: "", "a_pkg.sv": "z_pkg::X", "z_pkg.sv": "", "binds.sv": "", "b.h": ""}), hard)
	want := []string{"hard/z_pkg.sv", "hard/a_pkg.sv", "hard/binds.sv", "hard/" + decoderTop}
	if got := s.Files(Hard); !slices.Equal(got, want) || !slices.Equal(s.Included(Hard), []string{"hard/b.h"}) {
		t.Errorf("got %v and %v", got, s.Included(Hard))
	}
}

// The checkout's package is for editors, and for tools that a user runs by hand.
func TestTheCheckoutHoldsTheDefaultDesign(t *testing.T) {
	if want := devicePackage(hard); string(must(Load("")).Read(DesignFile)) != string(want) {
		t.Errorf("rtl/%s should hold:\n%s", DesignFile, want)
	}
}

func TestEveryVersionFileFollowsTheLastRelease(t *testing.T) {
	tree := must(Load(""))
	for _, k := range append(decoders, decoder{folder: "."}) {
		name := path.Join(k.folder, versionFile)
		if got := string(tree.Read(name)); got != strconv.Itoa(Version())+"\n" && len(tree.names(k.folder)) > 0 {
			t.Errorf("rtl/%s holds %q, want %d", name, got, Version())
		}
	}
}

// Each copy holds one decoder's folder, and any choice of the folders around it.
func TestEveryPartOfAReleaseIsCompletedFromThatRelease(t *testing.T) {
	for i, commit := range release.Commits {
		whole := must(complete("", i+1))
		decoder := path.Dir(whole.Files(Hard, oldDecoder)[0])
		for subset := range 16 {
			dir, kept := t.TempDir(), []string{decoder}
			for bit, folder := range []string{Link, SelfTest, Device, Boards} {
				if subset>>bit&1 == 1 {
					kept = append(kept, folder)
				}
			}
			if err := whole.WriteTo(dir, kept...); err != nil {
				t.Fatal(err)
			}
			if subset == 0 {
				dir = filepath.Join(dir, decoder)
			}
			tree := must(Load(dir))
			if i+1 == lastUnmarked && len(tree.Notes(soft)) != 1 {
				t.Errorf("%v of %s earned no note that it lacks the soft decoder", kept, commit)
			}
			if tree.Version != i+1 || tree.Digest() != whole.Digest() {
				t.Errorf("%v of %s was completed from version %d", kept, commit, tree.Version)
			}
			_, err := fs.Stat(whole.base, "rtl/soft")
			if _, refusal := tree.Sources(soft, ModelTop); (err != nil) != (refusal != nil && strings.Contains(refusal.Error(), "earlier releases")) {
				t.Errorf("%v of %s for the soft decoder gave %v", kept, commit, refusal)
			}
		}
	}
}

func TestACopyOfTheLoopAloneServesTheDecodersThatUseIt(t *testing.T) {
	const file, edit = Loop + "/rm_loop_verdict.sv", "// An edit.\n"
	dir := t.TempDir()
	if err := must(Load("")).WriteTo(dir, Loop); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(dir, file), append(must(Load("")).Read(file), edit...), 0o644); err != nil {
		t.Fatal(err)
	}
	tree := must(Load(filepath.Join(dir, Loop)))
	for _, d := range []design.Design{soft, must(design.Parse("--design ensemble"))} {
		s := must(tree.Sources(d, ModelTop))
		if !strings.HasSuffix(string(s.Read(file)), edit) || !strings.Contains(s.Origin(), "for rtl/loop, and the rest built in") {
			t.Errorf("%s lacks the edit, and comes from %s", d, s.Origin())
		}
	}
	if _, err := tree.Sources(hard, ModelTop); err == nil || !strings.Contains(err.Error(), "holds no part of") {
		t.Errorf("the hard decoder gave %v", err)
	}
}

func TestACopyOfOneFolderEarnsNoNoteOfItsMissingDecoder(t *testing.T) {
	for _, c := range []struct {
		files map[string]string
		notes int
	}{
		{map[string]string{decoderTop: ""}, 0},
		{map[string]string{"rm_loop.sv": ""}, 0},
		{map[string]string{"hard/" + decoderTop: "", "link/added.sv": "", versionFile: strconv.Itoa(Version())}, 1},
	} {
		if got := must(Load(folder(t, c.files))).Notes(soft); len(got) != c.notes {
			t.Errorf("%v gave the notes %q", c.files, got)
		}
	}
}

func TestBadFoldersAreUsageErrors(t *testing.T) {
	for want, dir := range map[string]string{
		"needs a folder":  filepath.Join(t.TempDir(), "absent"),
		"found no":        t.TempDir(),
		"rename":          folder(t, map[string]string{decoderTop: "", "a copy.sv": ""}),
		"UTF-8":           folder(t, map[string]string{decoderTop: "\xff\xfea\x00"}),
		"plain file":      folder(t, map[string]string{decoderTop: "", "b.sv/c": ""}),
		`version as "99"`: folder(t, map[string]string{decoderTop: "", versionFile: "99\n"}),
	} {
		if _, err := Load(dir); exit.Status(err) != 2 || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestTwoFilesMayNotDeclareOneModule(t *testing.T) {
	const text = "(* keep_hierarchy *) module rm_ipa_decoder;\nendmodule\n"
	for want, files := range map[string]map[string]string{
		"backup.sv and ":                 {decoderTop: text, "backup.sv": text},
		"both declare a_pkg":             {decoderTop: "", "a_pkg.sv": "package a_pkg;", "a_pkg.orig.sv": "  package a_pkg;"},
		"the built-in common/rm_fifo.sv": {decoderTop: text, "fifo.v": "module automatic rm_fifo;"},
	} {
		if _, err := Load(folder(t, files)); exit.Status(err) != 2 || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
	must(Load(folder(t, map[string]string{decoderTop: text, "old.sv": "/*\n" + text + "*/\n// " + text})))
}

func TestOnlyTheUsersFilesAreBlamed(t *testing.T) {
	dir := folder(t, map[string]string{decoderTop: "a"})
	tree := must(Load(dir))
	if got, want := modelSources(dir, hard).Origin(), dir+" for rtl/hard, and the rest built in"; got != want {
		t.Errorf("the origin is %q, want %q", got, want)
	}
	for _, place := range []string{"rtl/hard/", "hard/"} {
		err := tree.Blame(errors.New("%Error: " + place + decoderTop + ":49:3: syntax error"))
		want := "%Error: " + filepath.Join(dir, decoderTop) + ":49:3: syntax error"
		if exit.Status(err) != 2 || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	for _, text := range []string{"%Error: rtl/common/rm_fifo.sv:3: syntax error", "killed at hard/" + decoderTop + ":9"} {
		if err := tree.Blame(errors.New(text)); exit.Status(err) != 3 || err.Error() != text {
			t.Errorf("%q became %v", text, err)
		}
	}
}
