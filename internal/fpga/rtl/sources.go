package rtl

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/system/exit"
)

// ModelTop is the outermost module that a model can have.
const ModelTop = "rm_uart_device"

// Sources are the files that some modules use, in one design.
type Sources struct {
	fileSet
	tree   *Tree
	design design.Design
}

var (
	commentOrString = regexp.MustCompile(`"(?:[^"\\\n]|\\.)*"|//.*|/\*(?s:.*?)\*/`)
	identifier      = regexp.MustCompile(`\w+`)
)

// Sources returns the files that the top modules use. It refuses a design that a user's copy cannot make.
func (t *Tree) Sources(d design.Design, tops ...string) (Sources, error) {
	s := Sources{fileSet{}, t, d}
	if t.declaredIn[d.Module()] == "" && t.Version < Version() || t.Version == 1 && d.CoreCount() > 1 {
		return s, exit.Usagef("--rtl %s cannot make %s, since it is a copy from one of the earlier releases, which had no "+
			"such design. Carry your edits over to a copy of this release's rtl/", t.dir, d)
	}
	for _, top := range tops {
		s.add(t.declaredIn[top])
	}
	// A file that no module names may still count: a header, or one of the user's with a bind in it.
	for _, name := range t.names(s.Folders()...) {
		if t.added[name] || !isVerilog(name) {
			s.add(name)
		}
	}
	if version := t.Read(versionFile); version != nil {
		s.fileSet[versionFile] = version
	}
	if t.dir != "" && len(s.ownFolders()) == 0 {
		return s, exit.Usagef("--rtl %s holds no part of %s: name its decoder with --design, or leave out --rtl", t.dir, d)
	}
	return s, nil
}

// add adds a file and all that it names, apart from the decoders that the design does not choose.
func (s Sources) add(name string) {
	text, exists := s.tree.fileSet[name]
	if _, done := s.fileSet[name]; done || !exists {
		return
	}
	if name == DesignFile {
		text = devicePackage(s.design)
	}
	s.fileSet[name] = text
	for _, word := range identifier.FindAllString(string(commentOrString.ReplaceAll(text, []byte(" "))), -1) {
		file, declared := s.tree.declaredIn[word]
		if declared && !slices.ContainsFunc(decoders, func(k decoder) bool {
			return k.module != s.design.Module() && (word == k.module || path.Dir(file) == k.folder)
		}) {
			s.add(file)
		}
	}
}

// Folders lists the folders that hold the sources, in which tools look for included files.
func (s Sources) Folders() []string {
	return slices.DeleteFunc(slices.Clone(logicFolders), func(folder string) bool { return len(s.names(folder)) == 0 })
}

// Hash identifies the sources, and a board's constraints if there are any. A device reports it, so that
// the host can tell whether it runs the RTL that is expected. It reports its parameters by themselves.
func (s Sources) Hash(constraints []byte) uint64 {
	if s.tree.Version <= lastUnmarked {
		return s.tree.folderHash(s.design, constraints)
	}
	return s.hash(slices.DeleteFunc(s.names(), func(name string) bool { return name == DesignFile }), constraints)
}

// Fingerprint identifies the logic alone. Comments, spacing and the names of files do not change it.
func (s Sources) Fingerprint() string {
	var texts []string
	for _, name := range s.Files() {
		code := commentOrString.ReplaceAllFunc(s.Read(name), func(match []byte) []byte {
			if match[0] == '"' {
				return match
			}
			return nil
		})
		texts = append(texts, string(bytes.Join(bytes.Fields(code), nil)))
	}
	slices.Sort(texts)
	return fmt.Sprintf("%.8x", sha256.Sum256([]byte(strings.Join(texts, "\n"))))
}

// Origin says whose logic the sources are.
func (s Sources) Origin() string {
	own, rest := s.ownFolders(), "built in"
	if s.tree.Version < Version() {
		rest = "from the release that it is a copy of"
	}
	switch len(own) {
	case 0:
		return "built in"
	case len(s.Folders()):
		return s.tree.dir
	}
	return fmt.Sprintf("%s for rtl/%s, and the rest %s", s.tree.dir, strings.Join(own, " and rtl/"), rest)
}

func (s Sources) ownFolders() []string {
	return slices.DeleteFunc(s.Folders(), func(folder string) bool {
		return !slices.ContainsFunc(s.names(folder), func(name string) bool { return s.tree.own[name] != "" })
	})
}

// Notes warns of a user's copy that lacks the design's decoder, so that no edit to it is in use. A copy of
// one folder needs no warning: either the design uses that folder, or Sources refuses the copy. The
// exception is oldDecoder, of which a soft design uses only a part.
func (t *Tree) Notes(d design.Design) []string {
	folders := map[string]bool{}
	for name := range t.own {
		folders[path.Dir(name)] = true
	}
	file := t.declaredIn[d.Module()]
	if len(folders) < 2 && !folders[oldDecoder] || file == "" || t.own[file] != "" {
		return nil
	}
	return []string{fmt.Sprintf("note: --rtl %s holds no copy of rtl/%s, so this design's decoder is the built-in one", t.dir, path.Dir(file))}
}

// DiffersFrom reports whether dir holds a copy of rtl/ that gives another model of the design.
func (t *Tree) DiffersFrom(dir string, d design.Design) bool {
	other, err := Load(dir)
	if err != nil {
		return false
	}
	theirs, err := other.Sources(d, ModelTop)
	ours, ourErr := t.Sources(d, ModelTop)
	return err == nil && ourErr == nil && theirs.Hash(nil) != ours.Hash(nil)
}
