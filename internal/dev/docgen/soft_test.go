package main

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/measure/plot"
	"github.com/rmfpga/rmfpga/internal/measure/sweep"
)

func softPage(t *testing.T, docs string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(docs, "soft.md"))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestTheSoftPageGetsEveryPictureAndTable(t *testing.T) {
	dir, original := t.TempDir(), softPage(t, testenv.Root("docs"))
	if err := os.WriteFile(filepath.Join(dir, "soft.md"), []byte(original), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := redrawSoft(t.Context(), dir, sweep.Limits{Frames: 200}, nil); err != nil {
		t.Fatal(err)
	}
	text := softPage(t, dir)
	if text == original || strings.Count(text, "|") != strings.Count(original, "|") {
		t.Errorf("the tables are unchanged, or have another shape:\n%s", text)
	}
	if !strings.Contains(text, " | 6.50 |") {
		t.Error("the exact curve of the hard decoder does not pass 1e-3 at 6.50 dB")
	}
	pictures, _ := filepath.Glob(filepath.Join(dir, "images", "*.png"))
	for _, picture := range pictures {
		if !strings.Contains(text, "(images/"+filepath.Base(picture)+")") {
			t.Errorf("the page does not show %s", picture)
		}
	}
	if len(pictures) != 2 {
		t.Errorf("drew %v", pictures)
	}
}

func TestCrossing(t *testing.T) {
	points := []plot.Point{{X: 1, Y: 1e-1}, {X: 2, Y: 1e-2}, {X: 3, Y: 1e-6}, {X: 4, Y: 0}}
	for rate, want := range map[float64]float64{1e-3: 2.25, 1e-1: 1, 0.5: 0, 1e-7: 0} {
		if got, ok := crossing(points, rate); ok != (want > 0) || math.Abs(got-want) > 1e-9 {
			t.Errorf("%g is passed at %g (%v), not %g", rate, got, ok, want)
		}
	}
}
