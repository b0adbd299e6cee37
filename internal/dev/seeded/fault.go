// Package seeded puts faults into the RTL, for the tests that show that a check can fail. Its own tests
// measure the checks: `make seeded-bugs` injects a list of faults, and `make mutants` random ones.
package seeded

import (
	"cmp"
	"fmt"
	"hash/fnv"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A Fault replaces one expression of the RTL.
type Fault struct {
	// Module names the file, without its folder and extension. If it is empty, any file may hold the site.
	Module, Name string
	// Site is source text that occurs once, whatever the white space, with the expression between « and ».
	// [Fault.Apply] also takes a site with no marks, and replaces all of it.
	Site string
	// Wrong takes the expression's place. An @ in it stands for the expression.
	Wrong string
}

// In returns a fault in a module.
func In(module, name, site, wrong string) Fault { return Fault{module, name, site, wrong} }

func (f Fault) String() string { return strings.TrimPrefix(f.Module, "rm_") + ": " + f.Name }

// Variable is the environment variable that holds the number of the one live fault of a simulation.
const Variable = "RMFPGA_TEST_FAULT"

// liveDeclaration reads Variable into a module. Only Verilator knows $c32.
const liveDeclaration = `int live_fault = $c32("(getenv(\"` + Variable + `\") ? atoi(getenv(\"` + Variable + `\")) : 0)");`

// Number returns the value of [Variable] that makes the fault live. It follows from the fault's name.
func (f Fault) Number() string {
	hash := fnv.New32a()
	hash.Write([]byte(f.String()))
	return strconv.Itoa(int(hash.Sum32()>>2) + 1)
}

// Env returns the entry of a program's environment that makes the fault live.
func (f Fault) Env() string { return Variable + "=" + f.Number() }

// A location is where a fault's expression lies, and what takes its place.
type location struct {
	file       string
	start, end int
	wrong      string
}

func (f Fault) locate(files map[string][]byte) (location, error) {
	words := strings.Join(strings.Fields(regexp.QuoteMeta(f.Site)), `\s*`)
	pattern := regexp.MustCompile(strings.NewReplacer("«", "(", "»", ")").Replace(words))
	var found []location
	for name, text := range files {
		if f.Module != "" && f.Module != strings.TrimSuffix(path.Base(name), path.Ext(name)) {
			continue
		}
		for _, match := range pattern.FindAllSubmatchIndex(text, -1) {
			at := location{name, match[0], match[1], f.Wrong}
			if len(match) > 2 {
				at.start, at.end = match[2], match[3]
				at.wrong = "(" + strings.ReplaceAll(f.Wrong, "@", "("+string(text[at.start:at.end])+")") + ")"
			}
			found = append(found, at)
		}
	}
	if len(found) != 1 {
		return location{}, fmt.Errorf("%v: the source holds %q %d times, not once: update the fault", f, f.Site, len(found))
	}
	return found[0], nil
}

// Apply writes the fault into the files, which are given by their paths. Any tool can read the result.
func (f Fault) Apply(files map[string][]byte) error {
	at, err := f.locate(files)
	if err == nil {
		files[at.file] = slices.Concat(files[at.file][:at.start], []byte(at.wrong), files[at.file][at.end:])
	}
	return err
}

// Switch writes all the faults into the files, each behind a test of [Variable], so that one build
// by Verilator serves them all. Every line keeps its number.
func Switch(files map[string][]byte, faults ...Fault) error {
	type insertion struct {
		at, reach int
		text      string
	}
	insertions := map[string][]insertion{}
	for _, f := range faults {
		at, err := f.locate(files)
		if err != nil {
			return err
		}
		insertions[at.file] = append(insertions[at.file],
			insertion{at.start, at.end, fmt.Sprintf("(live_fault == %s ? %s : (", f.Number(), at.wrong)},
			insertion{at.end, len(files[at.file]), "))"})
	}
	for name := range insertions {
		// Going from the end keeps the positions valid. Of two that begin together, the longer goes outside.
		slices.SortFunc(insertions[name], func(a, b insertion) int {
			return cmp.Or(b.at-a.at, a.reach-b.reach, strings.Compare(a.text, b.text))
		})
		text := string(files[name])
		for _, i := range insertions[name] {
			text = text[:i.at] + i.text + text[i.at:]
		}
		text = strings.ReplaceAll(text, "endmodule", liveDeclaration+" endmodule")
		files[name] = []byte("/* verilator lint_off WIDTH */ /* verilator lint_off UNUSED */ " + text)
	}
	return nil
}
