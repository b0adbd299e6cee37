package design

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/rm"
)

func TestResolve(t *testing.T) {
	for _, c := range []struct {
		request           Request
		parameters, flags string
		fods              int
	}{
		{Request{}, "6 3 3 1 1 0 1 1", "--design fast -m 6 -r 3", 651},
		{Ask("--design paper"), "6 3 3 0 0 0 1 0", "--design paper -m 6 -r 3", 651},
		{Ask("--design paper --share=false"), "6 3 3 0 0 0 0 0", "--design paper -m 6 -r 3 --share=false", 1953},
		{Ask("--tie first"), "6 3 3 0 0 0 1 1", "--design fast -m 6 -r 3 --tie first", 651},
		{Ask("--fod fht --nmax 5"), "6 3 5 1 0 0 1 1", "--design fast -m 6 -r 3 --nmax 5 --fod fht", 651},
		{Ask("--design paper --tie smallest --fod rom"), "6 3 3 1 1 0 1 0",
			"--design paper -m 6 -r 3 --tie smallest --fod rom", 651},
		{Ask("-m 7"), "7 3 4 1 0 0 1 1", "--design fast -m 7 -r 3", 2667},
		{Ask("-m 7 --lanes 2"), "7 3 4 1 0 2 1 1", "--design fast -m 7 -r 3 --lanes 2", 126},
		{Ask("-m 4 -r 1"), "4 1 2 1 1 0 1 1", "--design fast -m 4 -r 1", 1},
		{Ask("--cores 3"), "6 3 3 1 1 0 1 1", "--design fast -m 6 -r 3 --cores 3", 651},
		{Ask("--design soft --cores 1"), "6 3 32 5 2 6 4", "--design soft -m 6 -r 3", 2},
		{Ask("--design soft -m 7 --llr-bits 4 --agree 10"), "7 3 64 4 8 10 10",
			"--design soft -m 7 -r 3 --llr-bits 4 --agree 10", 8},
	} {
		d, err := c.request.Resolve()
		if err != nil {
			t.Fatal(err)
		}
		var values []string
		for _, parameter := range d.DecoderParameters() {
			values = append(values, fmt.Sprint(parameter.Value))
		}
		parameters, flags := strings.Join(values, " "), strings.Join(d.Flags(), " ")
		if parameters != c.parameters || flags != c.flags || d.FODs() != c.fods {
			t.Errorf("%s has parameters %s, flags %s and %d FODs", d, parameters, flags, d.FODs())
		}
	}
	if d, _ := (Request{}).Resolve(); d != Default() {
		t.Errorf("no flags give %s", d)
	}
}

func TestRefusalsNameTheCure(t *testing.T) {
	for cure, request := range map[string]Request{
		"fast, paper, soft":        Request{}.With("design", "quick"),
		"or use --design soft":     Ask("--accept 3"),
		"or use --design fast":     Ask("--design soft --share=true"),
		"--llr-bits is 0":          Ask("--design soft --llr-bits 0"),
		"--lanes is 0":             Ask("--design soft --lanes 0"),
		"--cores must be":          Ask("--cores 0"),
		"in software only":         Ask("--algo rpa"),
		"must be fht or rom":       Request{}.With("fod", "lut"),
		"try -m 6 -r 3":            Ask("-m 3 -r 6"),
		"it needs 1 <= r < m":      Ask("-m -1"),
		"m up to 8":                Ask("-m %v", 1<<40),
		"r up to 4":                Ask("-r 5"),
		"1 to 255":                 Ask("--nmax 0"),
		"takes 1 to 63":            Ask("--lanes 64"),
		"leave out --lanes":        Ask("-r 1 --lanes 1"),
		"needs tie rule smallest":  Ask("--design paper --fod rom"),
		"those of RM(7,3) have 32": Ask("-m 7 --fod rom"),
		"with --lanes 78 or fewer": Ask("-m 8"),
		"has 97155 first-order":    Ask("-m 8 -r 4"),
		"with --lanes 1 or fewer":  Ask("-m 8 -r 4 --lanes 2 --share=false"),
	} {
		if _, err := request.Resolve(); exit.Status(err) != exit.Usage || !strings.Contains(err.Error(), cure) {
			t.Errorf("got %v, want %q", err, cure)
		}
	}
}

func TestSoftwareHasWiderLimits(t *testing.T) {
	d, err := Ask("--design paper -m 10 --nmax 300").Software()
	if err != nil || d.Code().N() != 1024 || d.Tie != rm.TieFirst || d.Nmax != 300 {
		t.Errorf("got %v, %v", d, err)
	}
	for _, request := range []Request{Ask("-m 11"), Ask("-m 2"), Ask("--nmax 0"), Ask("--design soft -m 11")} {
		if _, err := request.Software(); exit.Status(err) != exit.Usage {
			t.Errorf("got %v", err)
		}
	}
}

func TestStoredSettingsServeBothDecoders(t *testing.T) {
	q := Ask("--algo rpa --tie first --accept 9 --lanes 0 --nmax 5")
	q.Stored = map[string]string{"algo": "file", "tie": "file", "accept": "file", "lanes": "file", "nmax": "RMFPGA_NMAX"}
	for name, want := range map[string]struct {
		design string
		notes  int
	}{
		rm.Fast: {"fast RM(6,3), Nmax 5, tie first, fod fht", 0},
		rm.Soft: {"soft RM(6,3), Nmax 5, 5-bit values, 2 lanes, accept 9, agree 4", 1},
	} {
		q = q.With("design", name)
		d, err := q.Resolve()
		if err != nil || d.String() != want.design || len(q.Notes(d)) != want.notes || q.Contradictions(d) != nil {
			t.Errorf("got %s, %v, notes %q, contradictions %q", d, err, q.Notes(d), q.Contradictions(d))
		}
	}
	typed := Ask("--tie smallest --agree 4 --cores 2")
	soft, _ := Ask("--design soft").Resolve()
	if got := strings.Join(typed.Contradictions(soft), " "); got != "--tie smallest --cores 2" {
		t.Errorf("a soft device contradicts %q", got)
	}
}
