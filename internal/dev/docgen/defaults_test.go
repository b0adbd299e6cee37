package main

import (
	"bytes"
	"encoding/csv"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/rm"
)

func measuredDefaults(t *testing.T, design string) [][]string {
	t.Helper()
	content, err := os.ReadFile(defaultsPath(testenv.Root("docs"), design))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(bytes.NewReader(content)).ReadAll()
	if u := tunings[design]; err != nil || len(rows) != 1+len(u.codes) || !slices.Equal(rows[0], u.heading()) {
		t.Fatalf("the file of %s has %v (%v)", design, rows, err)
	}
	return rows[1:]
}

func TestTheDefaultsAreThoseThatWereMeasured(t *testing.T) {
	for design, u := range tunings {
		for i, row := range measuredDefaults(t, design) {
			code, _ := rm.NewCode(u.codes[i][0], u.codes[i][1])
			d, err := defaultDesign(design, code)
			if chosen := row[slices.Index(u.heading(), u.flag):]; err != nil || chosen[0] != strconv.Itoa(*u.effort(&d)) || chosen[1] != strconv.Itoa(d.Accept) {
				t.Errorf("the defaults are %v (%v), but the file has %v", d.Settings(), err, row)
			}
		}
	}
	for _, size := range []string{"8", "4,4", "5,1", "x,y"} {
		if measureDefaults(t.Context(), t.TempDir(), rm.Soft, size) == nil {
			t.Errorf("%q passes for a code", size)
		}
	}
}

// Only the smallest code is quick enough to measure again.
func TestTheMeasurementOfTheDefaultsRepeats(t *testing.T) {
	testenv.Slow(t)
	for design, u := range tunings {
		code, _ := rm.NewCode(u.codes[0][0], u.codes[0][1])
		want, _ := defaultDesign(design, code)
		if got, row, err := u.tune(t.Context(), code); err != nil || got != want || !slices.Equal(row, measuredDefaults(t, design)[0]) {
			t.Errorf("the measurement gives %v and %v (%v)", got.Settings(), row, err)
		}
	}
}
