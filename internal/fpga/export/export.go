// Package export writes a decoder as IP for another project: its sources, AXI4-Stream wrappers, a top
// for an AXI DMA, a FuseSoC core, and a test bench with golden vectors.
//
// The files that differ from one design to another come from templates/, and the rest from rtl/.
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

	"github.com/rmfpga/rmfpga"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
	"github.com/rmfpga/rmfpga/internal/system/exit"
)

// Paths in an export. The decoder's are the same as in a checkout, so that --rtl reads an export.
const (
	wrappersDir = "rtl/axis/"
	benchDir    = "tb/"
	vectorsFile = benchDir + "rm_vectors.txt"
)

// The wrappers' files that hold a design's constants.
const (
	packageFile = "rm_design_pkg.sv"
	dmaTop      = "rm_dma_decoder.v"
)

var benchFiles = []string{"rm_axis_exerciser.sv", "rm_axis_tb.sv"}

//go:embed templates
var templateFiles embed.FS

// A Folder holds the text of each file of an export, by its slash-separated path.
type Folder map[string][]byte

// New returns the export of a design, paced to the period unless that is 0. It depends only on those
// and on the RTL, whose wrappers are used if the user has edited any. notef is told of edits that are not kept.
func New(ctx context.Context, d design.Design, period int, tree *rtl.Tree, notef func(string, ...any)) (Folder, error) {
	if d.CoreCount() > 1 {
		return nil, exit.Usagef("an export is one decoder, but --cores %d asks for a device of several: "+
			"give --cores 1, and instantiate the decoder as often as you need", d.CoreCount())
	}
	if err := checkPeriod(d, period); err != nil {
		return nil, err
	}
	own, err := ReadWrappers(tree, d, notef)
	if err != nil {
		return nil, err
	}
	about := describe(d, period)
	own.noteOverridden(about, notef)
	return about.assemble(ctx, tree, own.inUse())
}

// assemble returns the export's files, with the user's own wrappers in place of the built-in ones.
func (about *description) assemble(ctx context.Context, tree *rtl.Tree, own map[string][]byte) (Folder, error) {
	sources, err := tree.Sources(about.Design, append([]string{about.Design.Module(), about.Encoder}, about.uses...)...)
	if err != nil {
		return nil, err
	}
	folder := Folder{}
	for _, name := range append(sources.Files(), sources.Included()...) {
		folder["rtl/"+name] = sources.Read(name)
	}
	for _, name := range sources.Files() {
		about.Sources = append(about.Sources, "rtl/"+name)
	}

	// A file that the user added comes before the wrappers, since it may be a package.
	added := slices.DeleteFunc(slices.Sorted(maps.Keys(own)), func(name string) bool { return slices.Contains(about.wrapperFiles(), name) })
	for _, name := range append(added, about.wrapperFiles()...) {
		folder[wrappersDir+name] = about.builtIn(name)
		if own[name] != nil {
			folder[wrappersDir+name] = about.refit(name, own[name])
		}
		if isVerilog(name) {
			about.Sources = append(about.Sources, wrappersDir+name)
		}
	}

	if folder[vectorsFile], about.frames, err = about.vectors(ctx); err != nil {
		return nil, err
	}
	for _, name := range benchFiles {
		about.Bench = append(about.Bench, benchDir+name)
		folder[benchDir+name] = about.builtIn(name)
	}
	for _, name := range []string{"README.md", "files.f", "rm_decoder.core", "run.sh"} {
		folder[name] = about.builtIn(name)
	}
	return folder, nil
}

// builtIn returns the file of this name as rmfpga writes it for the design, or nil if there is none.
func (about *description) builtIn(name string) []byte {
	if name == packageFile {
		return rtl.DesignPackage(about.Design, about.pacingConstants()...)
	}
	text, err := rmfpga.Assets.ReadFile("rtl/export/" + name)
	if err == nil {
		return withLF(text)
	}
	if text, err = templateFiles.ReadFile("templates/" + name + ".tmpl"); err != nil {
		return nil
	}
	functions := template.FuncMap{"join": strings.Join, "ext": path.Ext, "add": func(a, b int) int { return a + b }}
	var filled bytes.Buffer
	if err := template.Must(template.New(name).Funcs(functions).Parse(string(withLF(text)))).Execute(&filled, about); err != nil {
		panic(err) // The templates are part of the program.
	}
	return filled.Bytes()
}

// withLF undoes a checkout's CR LF, which a shell script does not survive.
func withLF(text []byte) []byte { return bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")) }

func isVerilog(name string) bool { return path.Ext(name) == ".sv" || path.Ext(name) == ".v" }
