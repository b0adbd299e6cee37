// Package rtl holds the RTL that a command works on: the binary's own, or a user's edited copy.
// A Tree is all of it, and Sources are the files that one design uses.
package rtl

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// The folders of rtl/ that a Tree holds.
const (
	Common   = "common"
	Hard     = "hard"
	Loop     = "loop"
	Soft     = "soft"
	Ensemble = "ensemble"
	Design   = "design"
	Link     = "link"
	SelfTest = "selftest"
	Device   = "device"
	Boards   = "boards"
	Sim      = "sim"
)

// logicFolders are all of them but Sim, whose modules only stand in for others.
var logicFolders = []string{Common, Hard, oldDecoder, Loop, Soft, Ensemble, Design, Link, SelfTest, Device, Boards}

// A fileSet holds texts by names such as "common/rm_pkg.sv". Their lines end in LF.
type fileSet map[string][]byte

// A Tree is a snapshot of rtl/.
type Tree struct {
	fileSet
	// Version numbers the release that the tree belongs to, from 1. The next release has the highest.
	Version int
	base    fs.FS // that release's rtl/ and constraints/

	dir   string            // the user's folder, if any
	own   map[string]string // the paths of the user's files, by their names in the tree
	added map[string]bool   // those of them that the release does not have

	declaredIn map[string]string // the file of each module and package
}

// Read returns a file's text, or nil if there is no such file. The caller must not change it.
func (s fileSet) Read(name string) []byte { return s[name] }

// Files lists the Verilog and SystemVerilog files in an order that compiles: packages come first, each
// after those it uses. If folders are given, it lists only theirs.
func (s fileSet) Files(folders ...string) []string {
	var packages, modules []string
	for _, name := range s.names(folders...) {
		switch {
		case !isVerilog(name):
		case strings.HasSuffix(stem(name), "_pkg"):
			packages = append(packages, name)
		default:
			modules = append(modules, name)
		}
	}
	return append(s.inOrderOfUse(packages), modules...)
}

// Included lists the files that Files does not: included text, C++ and versions.
func (s fileSet) Included(folders ...string) []string {
	return slices.DeleteFunc(s.names(folders...), isVerilog)
}

// Digest returns a cache key that covers every file, or every file of the given folders.
func (s fileSet) Digest(folders ...string) string {
	return fmt.Sprintf("%x", s.sum(s.names(folders...), nil))
}

// WriteTo writes every file below dir, or every file of the given folders.
func (s fileSet) WriteTo(dir string, folders ...string) error {
	for _, name := range s.names(folders...) {
		file := filepath.Join(dir, filepath.FromSlash(name))
		if err := os.MkdirAll(filepath.Dir(file), 0o755); err != nil {
			return err
		}
		if err := os.WriteFile(file, s[name], 0o644); err != nil {
			return err
		}
	}
	return nil
}

// Constraints returns a board's file of constraints, as the tree's release has it.
func (t *Tree) Constraints(file string) ([]byte, error) {
	return readSource(t.base, path.Join("constraints", file))
}

func (s fileSet) names(folders ...string) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(s)), func(name string) bool {
		return len(folders) > 0 && !slices.Contains(folders, path.Dir(name))
	})
}

func (s fileSet) sum(names []string, extra []byte) [sha256.Size]byte {
	var text []byte
	for _, name := range names {
		text = fmt.Appendf(text, "%s %d\n%s", name, len(s[name]), s[name])
	}
	return sha256.Sum256(append(text, extra...))
}

func (s fileSet) hash(names []string, extra []byte) uint64 {
	sum := s.sum(names, extra)
	return binary.BigEndian.Uint64(sum[:])
}

func (s fileSet) inOrderOfUse(packages []string) []string {
	var ordered []string
	visited := map[string]bool{}
	var visit func(name string)
	visit = func(name string) {
		if visited[name] {
			return
		}
		visited[name] = true
		for _, other := range packages {
			if bytes.Contains(s[name], []byte(stem(other)+"::")) {
				visit(other)
			}
		}
		ordered = append(ordered, name)
	}
	for _, name := range packages {
		visit(name)
	}
	return ordered
}

func isVerilog(name string) bool { return path.Ext(name) == ".sv" || path.Ext(name) == ".v" }

func stem(name string) string { return strings.TrimSuffix(path.Base(name), path.Ext(name)) }
