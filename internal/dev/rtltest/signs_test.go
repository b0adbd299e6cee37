package rtltest

import (
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl/release"
)

var (
	lineComment = regexp.MustCompile(`//.*`)
	signedNames = regexp.MustCompile(`\bsigned\s*(?:\[[^\]]*\]\s*)?(\w+(?:\s*,\s*\w+)*)`)
	sizeCast    = regexp.MustCompile(`(\w+|\))'\(\s*-?\s*(\$?\w+)( [<>] )?`)
)

// signedCasts lists the files in which a size cast opens with a signed value, other than to compare it.
func signedCasts(t *testing.T, checkout fs.FS) (files []string) {
	t.Helper()
	for _, name := range must(fs.Glob(checkout, "rtl/*/*v")) {
		text := lineComment.ReplaceAllString(string(must(fs.ReadFile(checkout, name))), "")
		signed := []string{"$signed", "signed"}
		for _, match := range signedNames.FindAllStringSubmatch(text, -1) {
			signed = append(signed, strings.Fields(strings.ReplaceAll(match[1], ",", " "))...)
		}
		if slices.ContainsFunc(sizeCast.FindAllStringSubmatch(text, -1), func(cast []string) bool {
			return cast[1] != "signed" && cast[3] == "" && slices.Contains(signed, cast[2])
		}) {
			files = append(files, name)
		}
	}
	return files
}

// Vivado has been reported to fill such a cast with zeros, and to give no warning.
func TestNoSignIsExtendedByASizeCast(t *testing.T) {
	if files := signedCasts(t, os.DirFS(testenv.Root())); files != nil {
		t.Errorf("%v cast the size of a signed value: replicate its sign bit instead", files)
	}
	if files := signedCasts(t, must(release.Sources("fc3bb66"))); !slices.Contains(files, "rtl/soft/rm_soft_hadamard.sv") ||
		!slices.Contains(files, "rtl/soft/rm_soft_aggregate.sv") {
		t.Errorf("the rule finds only %v in a release that has two such casts", files)
	}
}
