// Package export writes a decoder as IP for another project: its sources, AXI4-Stream wrappers, a top
// for an AXI DMA, a FuseSoC core, and a test bench with golden vectors.
package export

import (
	"bytes"
	"context"
	"embed"
	"maps"
	"path"
	"slices"
	"strings"
	"text/template"

	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/rm"
)

// Places in an export. The decoder has the place that it has in a checkout, so --rtl reads an export.
const (
	wrappersDir = "rtl/axis/"
	benchDir    = "tb/"
	vectorsFile = benchDir + "rm_vectors.txt"
)

//go:embed templates
var templates embed.FS

// A kind is all that differs between the exports of the two decoders, outside the templates and the RTL.
type kind struct {
	folder, wrapper string // the decoder's folder of rtl/, and its wrapper
	coordinateBits  int    // in the wrapper's TDATA
	frames          func(context.Context, design.Design) ([]traffic.Case, error)
	// The vectors' first line has title before the code, and separator stands between their columns.
	title, separator string
}

func kindOf(d design.Design) kind {
	if d.Soft() {
		return kind{rtl.Soft, softWrapper, 8, softFrames, "soft ", ","}
	}
	return kind{rtl.Hard, hardWrapper, 1, hardFrames, "", " "}
}

// A Folder holds the text of each file of an export, by its slash-separated path.
type Folder map[string][]byte

// New returns the export of a design. It depends on nothing but the design and the RTL, whose edited
// wrappers take the place of the built-in ones. notef is told of any that do not.
func New(ctx context.Context, d design.Design, tree *rtl.Tree, notef func(string, ...any)) (Folder, error) {
	if d.CoreCount() > 1 {
		return nil, exit.Usagef("an export is one decoder, but --cores %d asks for a device of several: "+
			"give --cores 1, and instantiate the decoder as often as you need", d.CoreCount())
	}
	own, err := ReadWrappers(tree)
	if err != nil {
		return nil, err
	}
	folder, _, err := assemble(ctx, d, tree, own.edits(d, notef))
	return folder, err
}

// A description is what the templates know of an export.
type description struct {
	layout
	Design                design.Design
	Code                  rm.Code
	Wrapper               string // the module
	Sources, Bench        []string
	Vectors, BuildOptions string
	Frames                int // in the vectors
}

// MeanMagnitude returns the size of values that suits a soft design.
func (d description) MeanMagnitude() int { return 1 << (d.Design.LLRBits - 2) }

func assemble(ctx context.Context, d design.Design, tree *rtl.Tree, edits map[string][]byte) (folder Folder, about description, err error) {
	folder = Folder{}
	about = description{layout: layoutOf(d), Design: d, Code: d.Code(), Vectors: vectorsFile, BuildOptions: buildOptions(d),
		Wrapper: strings.TrimSuffix(kindOf(d).wrapper, ".sv")}
	sources, err := tree.Sources(d, d.Module(), "rm_encoder")
	if err != nil {
		return nil, about, err
	}
	for _, name := range sources.Files() {
		about.Sources = append(about.Sources, "rtl/"+name)
	}
	for _, name := range append(sources.Files(), sources.Included()...) {
		folder["rtl/"+name] = sources.Read(name)
	}

	for _, name := range wrapperFiles(d) {
		folder[wrappersDir+name] = fit(name, builtIn(name), d)
	}
	for _, name := range slices.Sorted(maps.Keys(edits)) {
		// A file that the user added comes before the wrappers, since it may be a package.
		if ext := path.Ext(name); folder[wrappersDir+name] == nil && (ext == ".sv" || ext == ".v") {
			about.Sources = append(about.Sources, wrappersDir+name)
		}
		folder[wrappersDir+name] = fit(name, edits[name], d)
	}
	for _, name := range wrapperFiles(d) {
		about.Sources = append(about.Sources, wrappersDir+name)
	}

	for _, name := range benchFiles {
		about.Bench = append(about.Bench, benchDir+name)
		folder[benchDir+name] = fit(name, builtIn(name), d)
	}
	if folder[vectorsFile], about.Frames, err = vectors(ctx, d); err != nil {
		return nil, about, err
	}
	return folder, about, folder.addTemplates(about)
}

// buildOptions returns the Verilator flags that build the bench soonest. It runs for moments, so
// nothing is optimised, and a small design is one C++ file since each file has a fixed cost.
func buildOptions(d design.Design) string {
	options := "--inline-mult 0 -MAKEFLAGS OPT_FAST=-O0 -MAKEFLAGS OPT_GLOBAL=-O0"
	if d.M <= 5 {
		options += " -MAKEFLAGS VM_PARALLEL_BUILDS=0"
	}
	return options
}

func (f Folder) addTemplates(data description) error {
	set, err := template.New("").Funcs(template.FuncMap{"join": strings.Join, "ext": path.Ext}).ParseFS(templates, "templates/*.tmpl")
	if err != nil {
		return err
	}
	for _, file := range set.Templates() {
		var text bytes.Buffer
		if err := file.Execute(&text, data); err != nil {
			return err
		}
		f[strings.TrimSuffix(file.Name(), ".tmpl")] = withLF(text.Bytes())
	}
	return nil
}

// withLF undoes a checkout's CR LF, which a shell script does not survive.
func withLF(text []byte) []byte { return bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")) }
