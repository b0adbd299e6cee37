package rtl

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/rmfpga/rmfpga"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl/release"
	"github.com/rmfpga/rmfpga/internal/system/exit"
)

const (
	maxFileBytes = 16 << 20
	// versionFile stands in rtl/, and in each decoder's folder, since that may be copied alone.
	versionFile = "VERSION"
	// loopModule marks a copy of rtl/loop, which is half of two decoders and so may be copied alone too.
	loopModule = "rm_loop"
)

var (
	extensions = []string{".sv", ".v", ".svh", ".vh", ".cpp", ".cc", ".h", ".hpp", ".vlt"}
	// File names reach Makefiles and tool scripts, each with quoting rules of its own.
	plainName = regexp.MustCompile(`^\w[\w.-]*$`)
	// An export holds only the files that it uses of these folders, so they are completed file by file.
	sharedFolders = []string{Common, Loop, Design}
)

// Version returns the version of the binary's own RTL, which follows those of the recorded releases.
func Version() int { return len(release.Commits) + 1 }

var builtIn = sync.OnceValues(func() (*Tree, error) {
	tree, err := complete("", Version())
	if err != nil {
		return nil, err
	}
	return tree, tree.findDeclarations()
})

// Load returns the RTL in dir, or the binary's own if dir is empty. The folder may be a checkout, an
// export, a copy of rtl/, of one decoder's folder or of the loop's. What it lacks comes from the release
// that it is a copy of.
func Load(dir string) (*Tree, error) {
	if dir == "" {
		return builtIn()
	}
	version, err := versionOf(dir)
	if err != nil {
		return nil, err
	}
	tree, err := complete(dir, version)
	if err != nil {
		return nil, err
	}
	return tree, tree.findDeclarations()
}

// versionOf reads the version of a user's copy. One that has none is of the release that it is most like.
func versionOf(dir string) (best int, err error) {
	root, places, err := locate(dir, Version())
	if err != nil {
		return 0, err
	}
	for _, place := range []string{root, places[Hard], places[Soft], places[Ensemble]} {
		file := filepath.Join(dir, place, versionFile)
		// A checkout's own folder may have a VERSION that is no concern of ours.
		if text, err := readSource(os.DirFS(dir), path.Join(place, versionFile)); err == nil && place != "" && places[oldDecoder] == "" {
			version, err := strconv.Atoi(strings.TrimSpace(string(text)))
			if err != nil || version < 1 || version > Version() {
				return 0, exit.Usagef("%s gives the RTL's version as %.20q, and this rmfpga knows versions 1 to %d: "+
					"use the release that the copy came from", file, bytes.TrimSpace(text), Version())
			}
			return version, nil
		}
	}
	bestScore := 0
	for version := Version(); version > 0; version-- {
		if _, _, err := locate(dir, version); err != nil || version > lastUnmarked && places[oldDecoder] != "" {
			continue // The copy's folders have other names than this release's.
		}
		tree, err := complete(dir, version)
		released, releasedErr := complete("", version)
		if err != nil || releasedErr != nil {
			return 0, errors.Join(err, releasedErr)
		}
		if score := tree.resemblance(released.fileSet); best == 0 || score > bestScore {
			best, bestScore = version, score
		}
	}
	return best, nil
}

// complete returns the user's folders, with those of a release for the rest.
func complete(dir string, version int) (t *Tree, err error) {
	t = &Tree{fileSet: fileSet{}, Version: version, base: rmfpga.Assets, dir: dir, own: map[string]string{}, added: map[string]bool{}}
	if version < Version() {
		if t.base, err = release.Sources(release.Commits[version-1]); err != nil {
			return nil, err
		}
	}
	var places map[string]string
	if dir != "" {
		if _, places, err = locate(dir, version); err != nil {
			return nil, err
		}
	}
	for _, folder := range append([]string{".", Sim}, logicFolders...) {
		released, err := readFolder(t.base, path.Join("rtl", folder))
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		place, supplied := places[folder]
		if !supplied || slices.Contains(sharedFolders, folder) {
			for name, text := range released {
				t.fileSet[path.Join(folder, name)] = text
			}
		}
		if !supplied || released == nil {
			continue
		}
		own, err := readFolder(os.DirFS(dir), place)
		if err != nil {
			return nil, exit.Usagef("--rtl %s: %w", dir, err)
		}
		for name, text := range own {
			key := path.Join(folder, name)
			t.fileSet[key], t.own[key], t.added[key] = text, filepath.Join(dir, filepath.FromSlash(place), name), released[name] == nil
		}
	}
	return t, nil
}

// locate returns where rtl/ lies below dir, and the place of each folder that the user supplies.
// The root is "" for one folder alone.
func locate(dir string, version int) (root string, places map[string]string, err error) {
	if _, err := os.ReadDir(dir); err != nil {
		return "", nil, exit.Usagef("--rtl needs a folder, a copy of rtl/: %w", err)
	}
	exists := func(name string) bool {
		_, err := fs.Stat(os.DirFS(dir), name)
		return err == nil
	}
	tops := append(slices.Clone(decoders), decoder{folder: oldDecoder, module: decoders[0].module})
	if version <= lastUnmarked {
		tops[0].folder = oldDecoder
	}
	for _, root := range []string{".", "rtl"} {
		for _, top := range tops {
			if exists(path.Join(root, top.folder, top.module+".sv")) {
				places = map[string]string{}
				for _, folder := range append([]string{Sim}, logicFolders...) {
					if place := path.Join(root, folder); exists(place) {
						places[folder] = place
					}
				}
				if places[Hard] != "" || exists(path.Join(root, versionFile)) && places[Common] != "" {
					delete(places, oldDecoder) // It is left over from before an update.
				}
				return root, places, nil
			}
			if exists(path.Join(root, top.module+".sv")) {
				return "", map[string]string{top.folder: root}, nil
			}
		}
	}
	if version > lastUnmarked && exists(loopModule+".sv") {
		return "", map[string]string{Loop: "."}, nil
	}
	return "", nil, exit.Usagef("--rtl %s: found no decoder there, such as %s.sv; give a copy of rtl/, or of rtl/hard, "+
		"rtl/soft, rtl/ensemble or rtl/loop", dir, decoders[0].module)
}

// readFolder returns the source files of one folder, by their names.
func readFolder(files fs.FS, folder string) (map[string][]byte, error) {
	entries, err := fs.ReadDir(files, folder)
	if err != nil {
		return nil, err
	}
	texts := map[string][]byte{}
	for _, entry := range entries {
		// Editors and macOS leave hidden files beside the real ones.
		name := entry.Name()
		if name == versionFile || !strings.HasPrefix(name, ".") && slices.Contains(extensions, path.Ext(name)) {
			if texts[name], err = readSource(files, path.Join(folder, name)); err != nil {
				return nil, err
			}
		}
	}
	return texts, nil
}

func readSource(files fs.FS, name string) ([]byte, error) {
	if !plainName.MatchString(path.Base(name)) {
		return nil, fmt.Errorf("rename or remove %q: a source file's name may hold only letters, digits and _ . -", name)
	}
	info, err := fs.Stat(files, name)
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() || info.Size() > maxFileBytes {
		return nil, fmt.Errorf("%s is not a plain file of at most %d MiB", name, maxFileBytes>>20)
	}
	text, err := fs.ReadFile(files, name)
	if err != nil {
		return nil, err
	}
	if bytes.IndexByte(text, 0) >= 0 {
		return nil, fmt.Errorf("%s is not UTF-8 text: save it as UTF-8", name)
	}
	text = bytes.TrimPrefix(text, []byte("\xef\xbb\xbf"))
	return bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), nil
}
