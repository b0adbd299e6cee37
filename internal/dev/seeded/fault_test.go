package seeded

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
)

// An edit is a Fault without its module.
type edit struct{ name, site, wrong string }

// A group is the edits of one module, and the model on which verify meets them.
type group struct {
	module string
	model  *device
	edits  []edit
}

// A listedFault is a fault of the lists in this folder.
type listedFault struct {
	Fault
	model *device
}

func allFaults() []listedFault {
	return list(slices.Concat(decoderFaults, selfTestFaults, linkFaults, rm63Faults, softFaults, coreFaults))
}

func list(groups []group) (faults []listedFault) {
	for _, g := range groups {
		for _, e := range g.edits {
			faults = append(faults, listedFault{In(g.module, e.name, e.site, e.wrong), g.model})
		}
	}
	return faults
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// readRTL returns every file of rtl/ by its path there.
func readRTL(t *testing.T) map[string][]byte {
	t.Helper()
	files, folder := map[string][]byte{}, os.DirFS(testenv.Root("rtl"))
	check(t, fs.WalkDir(folder, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[name], err = fs.ReadFile(folder, name)
		}
		return err
	}))
	return files
}

// switchedRTL is readRTL with the faults behind their switches.
func switchedRTL(t *testing.T, faults []listedFault) map[string][]byte {
	t.Helper()
	files, plain := readRTL(t), make([]Fault, len(faults))
	for i, f := range faults {
		plain[i] = f.Fault
	}
	check(t, Switch(files, plain...))
	return files
}

func writeFiles(t *testing.T, dir string, files map[string][]byte) {
	t.Helper()
	for name, text := range files {
		check(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o755))
		check(t, os.WriteFile(filepath.Join(dir, name), text, 0o644))
	}
}

func TestEveryFaultFitsItsSource(t *testing.T) {
	files, names := readRTL(t), map[string]bool{}
	for _, f := range slices.Concat(allFaults(), list(deviceBreaches), list(findings)) {
		if _, err := f.locate(files); err != nil || !strings.Contains(f.Site, "«") {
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
	inner, outer := In("a", "inner", "= «a» &&", "!@"), In("a", "outer", "«a && b»", "b")
	files := map[string][]byte{"x/a.sv": []byte("y = a\n&& b;"), "x/b.sv": []byte("y = a && b;")}
	want := "y = (live_fault == " + outer.Number() + " ? (b) : ((live_fault == " + inner.Number() + " ? (!(a)) : (a))\n&& b));"
	if err := Switch(files, inner, outer); err != nil || !strings.HasSuffix(string(files["x/a.sv"]), want) {
		t.Errorf("got %q and %v, want %q", files, err, want)
	}
	for _, text := range []string{"y = a || b;", "y = a && b; z = a && b;"} {
		if outer.Apply(map[string][]byte{"a.sv": []byte(text)}) == nil {
			t.Errorf("%q took the fault", text)
		}
	}
}
