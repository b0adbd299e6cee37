package export

import (
	"bytes"
	"io/fs"
	"regexp"
	"slices"
	"strings"

	"github.com/rmfpga/rmfpga"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl/release"
	"github.com/rmfpga/rmfpga/rm"
)

// shippedTexts returns the texts that this release and the earlier ones have for a path of an export.
func shippedTexts(name string) (texts [][]byte) {
	if file, isWrapper := strings.CutPrefix(name, wrappersDir); isWrapper {
		for _, designName := range rm.DesignNames() {
			d, _ := rm.NewDesign(rm.Settings{"design": designName}) // The defaults are always valid.
			if text := describe(design.New(d, 1), 0).builtIn(file); text != nil {
				texts = append(texts, text)
			}
		}
	}
	trees := []fs.FS{rmfpga.Assets}
	for _, commit := range release.Commits {
		if tree, err := release.Sources(commit); err == nil {
			trees = append(trees, tree)
		}
	}
	for _, tree := range trees {
		if text, err := fs.ReadFile(tree, strings.Replace(name, wrappersDir, "rtl/export/", 1)); err == nil {
			texts = append(texts, text, withoutSoftMacro(text, false), withoutSoftMacro(text, true))
		}
	}
	return texts
}

// isShipped reports whether a file of an export is as some release writes it, for any design.
func isShipped(name string, text []byte) bool {
	plain := func(text []byte) []byte {
		if strings.HasPrefix(name, wrappersDir) {
			text = constant.ReplaceAll(text, []byte("${1};"))
		}
		return withLF(text)
	}
	return slices.ContainsFunc(shippedTexts(name), func(shipped []byte) bool { return bytes.Equal(plain(shipped), plain(text)) })
}

var softMacro = regexp.MustCompile("(?ms)^`ifdef RM_SOFT\n(.*?)(?:^`else\n(.*?))?^`endif\n")

// withoutSoftMacro keeps one branch of each `ifdef RM_SOFT, by which the second release's rtl/export
// served both of its decoders.
func withoutSoftMacro(text []byte, soft bool) []byte {
	if soft {
		return softMacro.ReplaceAll(text, []byte("${1}"))
	}
	return softMacro.ReplaceAll(text, []byte("${2}"))
}
