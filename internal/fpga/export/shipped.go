package export

import (
	"bytes"
	"io/fs"
	"regexp"
	"slices"
	"strings"

	"github.com/rmfpga/rmfpga"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl/release"
)

// shippedTexts returns the texts that this release and the earlier ones have for a path of an export.
func shippedTexts(name string) (texts [][]byte) {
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

// isShipped reports whether a file of an export is as some release wrote it, or is like one of the
// other texts. The constants of a wrapper may be those of any design.
func isShipped(name string, text []byte, others ...[]byte) bool {
	plain := func(text []byte) []byte {
		if strings.HasPrefix(name, wrappersDir) {
			text = constant.ReplaceAll(text, []byte("${1};"))
		}
		return withLF(text)
	}
	return slices.ContainsFunc(append(shippedTexts(name), others...), func(shipped []byte) bool {
		return shipped != nil && bytes.Equal(plain(shipped), plain(text))
	})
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
