package sweep

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/rm"
)

func load(t *testing.T, text string) (*Report, error) {
	path := filepath.Join(t.TempDir(), "sweep.json")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return Load(path)
}

// The files in testdata are never written again: they stand for the files that users have kept.
func TestAFileOfEachSchemaIsWrittenAgainAsItWasAndResumes(t *testing.T) {
	for name, newSweep := range map[string]func(Limits) *Report{
		"schema-1.json": func(limits Limits) *Report { return smallSweep(t, limits) },
		"schema-2.json": smallSoftSweep, "schema-3.json": smallEnsembleSweep,
	} {
		path, limits := filepath.Join("testdata", name), Limits{Frames: 5000}
		saved, resumed := must(Load(path)), newSweep(limits)
		// Intervals are worked out again, and may have been corrected since.
		intervals := regexp.MustCompile(`(?m)^.*(_low|_high)".*\n`)
		if got := printed(finish(t, Runner{}, newSweep(saved.Limits)), JSON); intervals.ReplaceAllString(got, "") !=
			intervals.ReplaceAllString(string(must(os.ReadFile(path))), "") {
			t.Errorf("%s would now be\n%s", name, got)
		}
		if err := resumed.Resume(saved, name); err != nil || resumed.Frames() == 0 {
			t.Fatal(name, err)
		}
		wantSameReport(t, "resuming "+name, finish(t, Runner{}, resumed), finish(t, Runner{}, newSweep(limits)))
	}
}

func TestFilesSurviveAnEditor(t *testing.T) {
	for _, r := range []*Report{smallSweep(t, Limits{Frames: 300}), newReport(t, Exact, 4, 2, rm.Options{}, Limits{}, 0.1)} {
		text := printed(finish(t, Runner{}, r), JSON)
		wantSameReport(t, "loading", must(load(t, "\ufeff"+strings.ReplaceAll(text, "\n", "\r\n"))), r)
	}
}

func TestDamagedFilesAreRefused(t *testing.T) {
	good := printed(finish(t, Runner{}, smallSweep(t, Limits{Frames: 300})), JSON)
	set := func(key, value string) string { return withValue(good, key, value) }
	for text, want := range map[string]string{
		"":                                         "not a whole JSON report",
		good[:len(good)/2]:                         "not a whole JSON report",
		"p,frames\n0.1,4\n":                        "--json",
		strings.Repeat(" ", maxFileBytes+1):        "too large",
		set("command", `"verify"`):                 "not a sweep",
		set("schema", "2"):                         "damaged",
		set("schema", "3"):                         "damaged",
		set("schema", "4"):                         "has schema 4",
		set("m", "40"):                             "damaged",
		set("n", "64"):                             "do not go together",
		set("method", `"device"`):                  "do not go together",
		set("seconds", "-1"):                       "out of range",
		set("frames", "1"):                         "contradict",
		set("bit_error_squares", "1"):              "contradict",
		set("p", "null"):                           "needs a p",
		set("p", "2"):                              "from 0 to 1",
		set("stop", `"=A1"`):                       "cannot have stopped",
		set("seed", "null"):                        `lacks a value for "seed"`,
		strings.ReplaceAll(good, "fods", "FHTs"):   `lacks a value for "fods"`,
		set("m", `"5"`):                            `line 6: "m" cannot be the string given`,
		set("p", "NaN"):                            "line 23: invalid character",
		set("frames", "1"+strings.Repeat("0", 17)): "cannot have counted",
		"[]": "not a JSON object",
	} {
		_, err := load(t, text)
		wantUsageError(t, err, want)
	}
}

func TestDamagedExactFilesAreRefused(t *testing.T) {
	good := printed(finish(t, Runner{}, newReport(t, Exact, 4, 2, rm.Options{}, Limits{}, 0.1)), JSON)
	for text, want := range map[string]string{
		strings.Replace(good, `"corrected"`, `"mended"`, 1):             "do not go with its settings",
		withValue(good, "cosets", "31"):                                 "do not go with its settings",
		withValue(good, "tie", `"first"`):                               "do not go with its settings",
		withValue(good, "patterns", "5000"):                             "weight 0 is impossible",
		withValue(good, "frames", "9"):                                  "cannot have counted",
		withValue(good, "seed", `1, "shard": {"index": 1, "count": 2}`): "do not go together",
	} {
		_, err := load(t, text)
		wantUsageError(t, err, want)
	}
}

func withValue(text, key, value string) string {
	return regexp.MustCompile(`"`+key+`": [^,\n]+`).ReplaceAllString(text, `"`+key+`": `+value)
}
