package export

import (
	"bytes"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
)

// Wrappers are those in a user's copy of the RTL: rtl/axis of an export, or rtl/export of a checkout.
type Wrappers struct {
	// Edited lists the paths of the files that the user has changed or added.
	Edited []string

	tree   *rtl.Tree
	design design.Design
	dir    string
	files  map[string][]byte
}

// inUse returns no files if none is edited. Otherwise it returns the unedited ones too, since the edits
// were written to fit those, which may be of an earlier release.
func (w Wrappers) inUse() map[string][]byte {
	if len(w.Edited) == 0 {
		return nil
	}
	return w.files
}

// ReadWrappers returns the design's wrappers that lie beside the user's RTL. There may be none.
func ReadWrappers(tree *rtl.Tree, d design.Design, notef func(string, ...any)) (w Wrappers, err error) {
	w = Wrappers{tree: tree, design: d}
	var files map[string][]byte
	if w.dir, files, err = tree.Beside("axis"); err == nil && len(files) == 0 {
		w.dir, files, err = tree.Beside("export")
	}
	if err != nil {
		return w, err
	}
	about, foreign := describe(d, 0), slices.Clone(benchFiles)
	for _, other := range kinds {
		if files[about.Wrapper+".sv"] == nil && files[other.Wrapper+".sv"] != nil {
			notef("%s holds the wrappers of another decoder than %s, so they are not used.", w.dir, d.Module())
			return w, nil
		}
		foreign = append(foreign, other.wrapperFiles()...)
	}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if slices.Contains(foreign, name) && !slices.Contains(about.wrapperFiles(), name) {
			delete(files, name)
			continue
		}
		if !isShipped(wrappersDir+name, files[name]) {
			w.Edited = append(w.Edited, filepath.Join(w.dir, name))
		}
		files[name] = withoutSoftMacro(files[name], about.Values)
	}
	w.files = files
	return w, nil
}

// constant matches the lines of the package and of the DMA top whose values follow from the design.
var constant = regexp.MustCompile(`(localparam (?:int|integer) ([A-Z_]+) = )(\d+);`)

func constantsOf(text []byte) map[string]string {
	values := map[string]string{}
	for _, parts := range constant.FindAllSubmatch(text, -1) {
		values[string(parts[2])] = string(parts[3])
	}
	return values
}

// refit gives a user's version of a wrapper the constants of the design.
func (about *description) refit(name string, text []byte) []byte {
	values := constantsOf(about.builtIn(name))
	return constant.ReplaceAllFunc(text, func(line []byte) []byte {
		parts := constant.FindSubmatch(line)
		if value, ok := values[string(parts[2])]; ok {
			return fmt.Appendf(nil, "%s%s;", parts[1], value)
		}
		return line
	})
}

// noteOverridden names the first of the constants in a user's export that the design's flags overrule.
func (w Wrappers) noteOverridden(about *description, notef func(string, ...any)) {
	if filepath.Base(w.dir) != "axis" {
		return
	}
	for _, name := range []string{packageFile, dmaTop} {
		values := constantsOf(about.builtIn(name))
		for _, parts := range constant.FindAllSubmatch(w.files[name], -1) {
			if value, ok := values[string(parts[2])]; ok && !bytes.Equal(parts[3], []byte(value)) {
				notef("%s sets %s to %s, but the flags choose the design, in which it is %s.",
					filepath.Join(w.dir, name), parts[2], parts[3], value)
				return
			}
		}
	}
}
