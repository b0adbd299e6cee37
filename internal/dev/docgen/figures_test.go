package main

import (
	"bytes"
	"errors"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// onCopies returns an updater of copies of the pages, and of any other files named.
func onCopies(t *testing.T, files ...string) updater {
	t.Helper()
	u := updater{root: t.TempDir(), current: fingerprints(must(rtl.Load("")))}
	err := errors.Join(os.MkdirAll(filepath.Dir(u.path(choicePicture)), 0o755), os.MkdirAll(filepath.Dir(u.path(curvesFile("docs"))), 0o755))
	for _, name := range append(files, readmePage, figuresPage, curvesFile("docs")) {
		err = errors.Join(err, os.WriteFile(u.path(name), must(os.ReadFile(testenv.Root(name))), 0o644))
	}
	if err != nil {
		t.Fatal(err)
	}
	return u
}

// This also fails after an edit to the RTL, until its figures are measured again or marked as stale.
func TestPagesShowTheStoredResults(t *testing.T) {
	u := onCopies(t, resultsFile)
	if err := u.update(regexp.MustCompile("none")); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{resultsFile, figuresPage, readmePage} {
		if !bytes.Equal(must(os.ReadFile(u.path(name))), must(os.ReadFile(testenv.Root(name)))) {
			t.Errorf("%s is not as `make figures ONLY=none` writes it", name)
		}
	}
}

// The formula refuses builds and names smaller designs, so it must stay close to what the tools count.
func TestEstimateAgreesWithEveryMeasuredArea(t *testing.T) {
	r, checked := must(readResults(testenv.Root(resultsFile))), 0
	for _, row := range slices.Concat(decoderRows, deviceRows, hardRows, routedRows) {
		target, j := row.target(), row.synth()
		estimate := fpga.Estimate(target.Design, target.Board.Family)
		if slices.Contains(routedRows, row) {
			j = row.build()
		} else if alone := target.Design.DecoderArea(); row.board == "" {
			estimate = fpga.Area{LUTs: int(alone.LUTs), BRAM36: alone.BRAM36}
		}
		if measured := r.Runs[j.command].mapped; measured.LUTs > 0 {
			if math.Abs(float64(estimate.LUTs)/float64(measured.LUTs)-1) > 0.15 ||
				math.Abs(estimate.BRAM36-measured.BRAM36) > max(4, measured.BRAM36/10) {
				t.Errorf("%s: estimated %+v, measured %+v", j.command, estimate, measured)
			}
			checked++
		}
	}
	if checked == 0 {
		t.Error("no area is stored")
	}
}

func TestEveryBoardsFoldedDefaultHasARow(t *testing.T) {
	for _, b := range fpga.Boards() {
		if b.Lanes != 0 && !slices.ContainsFunc(slices.Concat(hardRows, routedRows), func(r row) bool {
			return r.board == b.Name && r.target().Design.Lanes == b.Lanes
		}) {
			t.Errorf("no row measures the %s with its %d lanes", b.Name, b.Lanes)
		}
	}
}

// edited returns the RTL with some text before the end of one module.
func edited(t *testing.T, file, text string) *rtl.Tree {
	t.Helper()
	tree, dir := must(rtl.Load("")), t.TempDir()
	changed := bytes.Replace(tree.Read(file), []byte("endmodule"), []byte(text+"endmodule"), 1)
	if err := errors.Join(tree.WriteTo(dir), os.WriteFile(filepath.Join(dir, file), changed, 0o644)); err != nil {
		t.Fatal(err)
	}
	return must(rtl.Load(dir))
}

func TestOnlyWhatGoesIntoAFigureMakesItStale(t *testing.T) {
	testenv.Slow(t)
	watched := []job{softRow.synth(), softRow.bench(), routedSoftRow.build(), fastRow.synth()}
	before := fingerprints(must(rtl.Load("")))
	for _, c := range []struct {
		file, text string
		stale      []job
	}{
		{"soft/rm_soft_vote.sv", "\n  // a remark\n/* and\nanother */ ", nil},
		{"soft/rm_soft_vote.sv", "wire w;", watched[:3]},
		{"hard/rm_majority.sv", "wire w;", watched[3:]},
		{"common/rm_fifo.sv", "wire w;", watched[1:]},
		{"boards/rm_ulx3s_top.sv", "wire w;", watched[2:3]},
	} {
		after := fingerprints(edited(t, c.file, c.text))
		for _, j := range watched {
			want := slices.ContainsFunc(c.stale, func(other job) bool { return other.command == j.command })
			if stale := after[j.command] != before[j.command]; stale != want {
				t.Errorf("%q in %s: stale is %v for %s", c.text, c.file, stale, j.command)
			}
		}
	}
}

func TestUpdateResumesAndRedoesOrMarksWhatIsStale(t *testing.T) {
	u := onCopies(t)
	var all []string
	for _, j := range jobs() {
		all = append(all, j.command)
	}
	newTop := fingerprints(edited(t, "boards/rm_ulx3s_top.sv", "wire w;"))
	for _, step := range []struct {
		current       map[string]string
		only, failing string
		want          []string
	}{
		{u.current, "", all[3], all[:4]},
		{u.current, "", "", all[3:]},
		{newTop, "ensemble", "", []string{routedRow.build().command}},
	} {
		var ran []string
		u.current, u.measure = step.current, func(command string) (result, error) {
			if ran = append(ran, command); command == step.failing {
				return result{}, errors.New("interrupted")
			}
			return result{mapped: mapped{LUTs: 50_000}, ClockMHz: 100, FramesPerCycle: 0.25}, nil
		}
		if err := u.update(regexp.MustCompile(step.only)); err != nil != (step.failing != "") || !slices.Equal(ran, step.want) {
			t.Fatalf("%q: ran %q, and ended with %v", step.only, ran, err)
		}
	}
	text := string(must(os.ReadFile(u.path(figuresPage))))
	for _, want := range []string{"| 50,000 | 11.5% |", "| 5.00 |\n", "| 0.250 | 1,600 |", "| `--lanes 5` (stale) |"} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
	if count := strings.Count(text, "` (stale) |"); count != 2 {
		t.Errorf("%d rows are stale, want the two other routed ones", count)
	}
}

func TestDamagedFilesAreRefused(t *testing.T) {
	path := filepath.Join(t.TempDir(), "results.json")
	for _, text := range []string{"", `{"schema": 2, "runs": {}}`, `{"schema": 1, "runs": null}`} {
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
		if _, err := readResults(path); err == nil {
			t.Errorf("%q was read", text)
		}
	}
	if err := page(path).replace(results{}.tables()); err == nil {
		t.Error("the tables went nowhere, with no error")
	}
}
