package seeded

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
)

// An edit replaces one expression. Its site is source text that occurs once in the file, whatever
// the white space, with the expression between « and ». An @ in its replacement is that expression.
type edit struct{ name, site, replacement string }

// A group is the edits of one file, and the model on which verify meets them.
type group struct {
	file  string
	model *device
	edits []edit
}

type fault struct {
	edit
	file   string
	model  *device
	number int // selects it in a model that holds many, from 1
}

func (f fault) String() string {
	return strings.TrimSuffix(strings.TrimPrefix(filepath.Base(f.file), "rm_"), ".sv") + ": " + f.name
}

func allFaults() []fault {
	return numbered(slices.Concat(decoderFaults, selfTestFaults, linkFaults, rm63Faults, softFaults, coreFaults))
}

func numbered(groups []group) (faults []fault) {
	for _, g := range groups {
		for _, e := range g.edits {
			faults = append(faults, fault{e, g.file, g.model, len(faults) + 1})
		}
	}
	return faults
}

// locate returns the bounds of the edit's expression in a file's text, and what takes its place.
func (e edit) locate(text string) (start, end int, replacement string, err error) {
	pattern := strings.Join(strings.Fields(regexp.QuoteMeta(e.site)), `\s*`)
	matches := regexp.MustCompile(strings.NewReplacer("«", "(", "»", ")").Replace(pattern)).FindAllStringSubmatchIndex(text, -1)
	if len(matches) != 1 || len(matches[0]) != 4 {
		return 0, 0, "", fmt.Errorf("the source holds %q %d times, not once: update the fault", e.site, len(matches))
	}
	start, end = matches[0][2], matches[0][3]
	return start, end, "(" + strings.ReplaceAll(e.replacement, "@", "("+text[start:end]+")") + ")", nil
}

func (e edit) apply(text string) (string, error) {
	start, end, replacement, err := e.locate(text)
	return text[:start] + replacement + text[end:], err
}

// switchVariable names, by its number, the one fault that is live in a run of a model.
const switchVariable = "RMFPGA_TEST_FAULT"

const switchPackage = `package rm_fault_pkg;
  int live = $c32("atoi(getenv(\"` + switchVariable + `\"))");
endpackage
`

// applySwitched puts every fault into the text, each behind a switch, so that one build serves all.
func applySwitched(text string, faults []fault) (string, error) {
	type insertion struct {
		at, reach int
		text      string
	}
	var insertions []insertion
	for _, f := range faults {
		start, end, replacement, err := f.locate(text)
		if err != nil {
			return "", fmt.Errorf("%v: %w", f, err)
		}
		insertions = append(insertions,
			insertion{start, end, fmt.Sprintf("(rm_fault_pkg::live == %d ? %s : (", f.number, replacement)},
			insertion{end, len(text), "))"})
	}
	// From the end, so that positions hold. Of two that begin together, the longer goes outside.
	slices.SortFunc(insertions, func(a, b insertion) int { return cmp.Or(b.at-a.at, a.reach-b.reach) })
	for _, i := range insertions {
		text = text[:i.at] + i.text + text[i.at:]
	}
	return "/* verilator lint_off WIDTH */ /* verilator lint_off UNUSED */ " + text, nil
}

func readRTL(t *testing.T, file string) string {
	t.Helper()
	text, err := os.ReadFile(testenv.Root("rtl", file))
	check(t, err)
	return string(text)
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// writeSwitched writes a copy of rtl/ that holds the faults.
func writeSwitched(t *testing.T, dir string, faults []fault) {
	t.Helper()
	check(t, os.RemoveAll(dir))
	check(t, os.CopyFS(dir, os.DirFS(testenv.Root("rtl"))))
	check(t, os.WriteFile(filepath.Join(dir, rtl.Common, "rm_fault_pkg.sv"),
		[]byte("/* verilator lint_off UNUSED */ "+switchPackage), 0o644))
	byFile := map[string][]fault{}
	for _, f := range faults {
		byFile[f.file] = append(byFile[f.file], f)
	}
	for file, faults := range byFile {
		text, err := applySwitched(readRTL(t, file), faults)
		check(t, err)
		check(t, os.WriteFile(filepath.Join(dir, file), []byte(text), 0o644))
	}
}

func TestEveryFaultFitsItsSource(t *testing.T) {
	names := map[string]bool{}
	for _, f := range allFaults() {
		if _, err := f.apply(readRTL(t, f.file)); err != nil {
			t.Errorf("%v: %v", f, err)
		}
		if names[f.String()] {
			t.Errorf("two faults are called %q", f)
		}
		names[f.String()] = true
	}
	for name := range survivors {
		if !names[name] {
			t.Errorf("the survivor %q is not a fault", name)
		}
	}
}

func TestSwitchesNestAndAStaleSiteIsAnError(t *testing.T) {
	inner := fault{edit: edit{site: "= «a» &&", replacement: "!@"}, number: 1}
	outer := fault{edit: edit{site: "«a && b»", replacement: "b"}, number: 2}
	got, err := applySwitched("y = a\n&& b;", []fault{inner, outer})
	const want = "y = (rm_fault_pkg::live == 2 ? (b) : ((rm_fault_pkg::live == 1 ? (!(a)) : (a))\n&& b));"
	if err != nil || !strings.HasSuffix(got, want) {
		t.Errorf("got %q and %v, want %q", got, err, want)
	}
	for _, text := range []string{"y = a || b;", "y = a && b; z = a && b;"} {
		if _, err := applySwitched(text, []fault{outer}); err == nil {
			t.Errorf("%q took the edit", text)
		}
	}
}
