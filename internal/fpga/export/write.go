package export

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/rmfpga/rmfpga/internal/system/atomicfile"
	"github.com/rmfpga/rmfpga/internal/system/exit"
)

// Write puts the files below dir. Unless force is set, it changes nothing if a file would be replaced
// by different text, or if an earlier export left sources that this one does not have. A source that
// the user has edited is then kept under another name. Other files are left alone.
func (f Folder) Write(dir string, force bool, notef func(string, ...any)) error {
	outdated, err := f.outdated(dir)
	if err != nil {
		return err
	}
	var changed []string
	replaced := slices.Sorted(maps.Keys(outdated))
	for _, name := range slices.Sorted(maps.Keys(f)) {
		exists, same, err := compare(filepath.Join(dir, name), f[name])
		if err != nil {
			return exit.Usagef("%w; choose another folder with --out", err)
		}
		if !same {
			changed = append(changed, name)
		}
		if exists && !same && outdated[name] == nil {
			replaced = append(replaced, name)
		}
	}
	if len(replaced) > 0 && !force {
		which := filepath.Join(dir, slices.Min(replaced))
		if len(replaced) > 1 {
			which += fmt.Sprintf(" and %d more", len(replaced)-1)
		}
		return exit.Usagef("the export would overwrite %s: choose a new folder with --out, or add --force", which)
	}
	for _, name := range slices.Sorted(maps.Keys(outdated)) {
		path := filepath.Join(dir, name)
		if !isShipped(name, outdated[name]) {
			err = setAside(path, notef)
		} else if f[name] == nil {
			err = os.Remove(path)
			_ = os.Remove(filepath.Dir(path)) // This succeeds only once the folder is empty.
		}
		if err != nil {
			return err
		}
	}
	for _, name := range changed {
		err := atomicfile.Write(filepath.Join(dir, name), func(w io.Writer) error {
			_, err := w.Write(f[name])
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

var (
	// sourceFolders are those in which any release's export has sources.
	sourceFolders = []string{"rtl", "rtl/axis", "rtl/common", "rtl/decoder", "rtl/ensemble", "rtl/hard", "rtl/loop", "rtl/soft"}
	declaration   = regexp.MustCompile(`(?m)^\s*(?:module|package)\s+(\w+)`)
)

// outdated returns the sources of an earlier export in dir that cannot stay as they are: those with a
// path that some release writes, and the user's own if they declare a module that this export does.
func (f Folder) outdated(dir string) (Folder, error) {
	if _, err := os.Stat(filepath.Join(dir, wrappersDir, packageFile)); err != nil {
		return nil, nil //nolint:nilerr // The folder holds no export.
	}
	declared := map[string]bool{}
	for _, text := range f {
		for _, match := range declaration.FindAllSubmatch(text, -1) {
			declared[string(match[1])] = true
		}
	}
	outdated := Folder{}
	for _, folder := range sourceFolders {
		entries, _ := os.ReadDir(filepath.Join(dir, folder)) // An export has only some of the folders.
		for _, entry := range entries {
			name := folder + "/" + entry.Name()
			if !entry.Type().IsRegular() || !isVerilog(name) && entry.Name() != "VERSION" {
				continue
			}
			text, err := os.ReadFile(filepath.Join(dir, name))
			if err != nil {
				return nil, err
			}
			clashes := slices.ContainsFunc(declaration.FindAllSubmatch(text, -1), func(match [][]byte) bool { return declared[string(match[1])] })
			if !bytes.Equal(text, f[name]) && (clashes || shippedTexts(name) != nil) {
				outdated[name] = text
			}
		}
	}
	return outdated, nil
}

// setAside gives a file a free name that no tool compiles.
func setAside(path string, notef func(string, ...any)) error {
	kept := path + ".orig"
	for {
		if _, err := os.Lstat(kept); err != nil {
			break
		}
		kept += ".orig"
	}
	if err := os.Rename(path, kept); err != nil {
		return err
	}
	notef("%s has edits of yours that this export does not use, so it is kept as %s.", path, filepath.Base(kept))
	return nil
}

// compare reports whether there is a file at path, and whether it holds the text.
func compare(path string, text []byte) (exists, same bool, err error) {
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		return false, false, nil
	}
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return false, false, err
	case !info.Mode().IsRegular():
		return false, false, fmt.Errorf("%s is in the way, and is not a plain file", path)
	case info.Size() != int64(len(text)):
		return true, false, nil
	}
	old, err := os.ReadFile(path)
	return true, bytes.Equal(old, text), err
}
