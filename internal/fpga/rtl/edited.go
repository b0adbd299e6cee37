package rtl

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/rmfpga/rmfpga/internal/system/exit"
)

// A place in a tool's message. The tools read a copy of the tree, some of them below rtl/.
var filePlace = regexp.MustCompile(`(?:rtl/)?(\w+/\w[\w.-]*):\d+`)

// Blame turns a tool's complaint about a line of the user's files into bad input, under the user's
// paths. Any other error is returned as it is.
func (t *Tree) Blame(err error) error {
	if exit.Status(err) != exit.Device {
		return err
	}
	blamed := false
	lines := strings.Split(err.Error(), "\n")
	for i, line := range lines {
		lines[i] = filePlace.ReplaceAllStringFunc(line, func(place string) string {
			own := t.own[filePlace.FindStringSubmatch(place)[1]]
			if own == "" {
				return place
			}
			// A tool that was killed may have been speaking of the file for another reason.
			blamed = blamed || strings.Contains(strings.ToLower(line), "error")
			return own + place[strings.LastIndex(place, ":"):]
		})
	}
	if !blamed {
		return err
	}
	return exit.Usagef("%s", strings.Join(lines, "\n"))
}

var declaration = regexp.MustCompile(`(?m)(?:^|\*\))\s*(?:module|package|interface)\s+(?:(?:automatic|static)\s+)?(\w+)`)

// findDeclarations finds the file of each module, and refuses two files with one module. Verilator would
// take the first and only warn, so a backup beside an edited file could pass in its place.
func (t *Tree) findDeclarations() error {
	shown := func(name string) string { return cmp.Or(t.own[name], "the built-in "+name) }
	t.declaredIn = map[string]string{}
	files := t.Files(logicFolders...)
	for _, name := range files {
		for _, match := range declaration.FindAllSubmatch(commentOrString.ReplaceAll(t.Read(name), []byte(" ")), -1) {
			unit := string(match[1])
			if first, ok := t.declaredIn[unit]; ok && first != name {
				return exit.Usagef("--rtl: %s and %s both declare %s: move the one that you do not mean out of the folder",
					shown(first), shown(name), unit)
			}
			t.declaredIn[unit] = name
		}
	}
	// A file whose header is broken must still reach the tools, so that they can say what is wrong.
	for _, name := range files {
		t.declaredIn[stem(name)] = cmp.Or(t.declaredIn[stem(name)], name)
	}
	return nil
}

// Beside reads a folder that is no part of a device, and lies beside the user's folders. It returns
// the folder's path and its source files by their names, or no files if there is no such folder.
func (t *Tree) Beside(folder string) (dir string, files map[string][]byte, err error) {
	if t.dir == "" {
		return "", nil, nil
	}
	root, _, err := locate(t.dir, t.Version)
	if root == "" { // A copy of one folder alone has nothing beside it.
		return "", nil, err
	}
	place := path.Join(root, folder)
	if files, err = readFolder(os.DirFS(t.dir), place); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return "", nil, exit.Usagef("--rtl %s: %w", t.dir, err)
	}
	return filepath.Join(t.dir, filepath.FromSlash(place)), files, nil
}
