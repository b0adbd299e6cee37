package plot

import (
	"encoding/xml"
	"errors"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func render(t *testing.T, figure Figure, name string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := figure.Write(path); err != nil {
		t.Fatal(err)
	}
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// texts parses an SVG file and returns its text elements.
func texts(t *testing.T, svg string) string {
	t.Helper()
	var found []string
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return strings.Join(found, "|")
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok && strings.TrimSpace(string(text)) != "" {
			found = append(found, string(text))
		}
	}
}

func TestSVGHasItsLabelsAsText(t *testing.T) {
	figure := Figure{Title: "a <b> & c", Rates: true, Series: []Series{
		{Label: "ours", Points: []Point{{X: 0.02, Y: 0.1, Low: 0.05, High: 0.2}, {X: 0.01, High: 3e-4}}},
		{Label: "left out"},
	}}
	got := texts(t, render(t, figure, "figure.SVG"))
	for _, want := range []string{"a <b> & c", "|ours", "|1e-4|", "|0.016|"} {
		if !strings.Contains(got, want) || strings.Contains(got, "left out") {
			t.Errorf("looked for %q in %q", want, got)
		}
	}
}

func TestPNGShowsTheSeriesInItsColour(t *testing.T) {
	figure := Figure{Series: []Series{{Colour: 1, Points: []Point{{X: 0, Y: 5}, {X: 9, Y: 5}}}}}
	picture, err := png.Decode(strings.NewReader(render(t, figure, "figure.png")))
	if err != nil {
		t.Fatal(err)
	}
	for y := range picture.Bounds().Dy() / 4 {
		if picture.At(picture.Bounds().Dx()/2, y) == palette[1] {
			return
		}
	}
	t.Error("the line does not cross the top of the picture")
}

func TestAwkwardDataStillGivesAPicture(t *testing.T) {
	for _, points := range [][]Point{
		nil, {{}}, {{X: 1, Y: 1, Low: 1, High: 1}}, {{X: 1e-300, Y: 5e-324}, {X: 1, Y: 1}}, {{X: 5e-324, Y: 0.1}, {X: 1e-323, Y: 0.1}},
		{{X: 0.5, Y: 0.1}, {X: 0.5000000000000001, Y: 0.1}},
	} {
		for _, style := range []Style{Measured, Dashed, Published, Baseline} {
			series := []Series{{Style: style, Points: points}}
			svg := render(t, Figure{Rates: true, WholeX: style == Dashed, LogX: style == Published, Series: series}, "figure.svg")
			if strings.Contains(svg, "NaN") || strings.Contains(svg, "Inf") {
				t.Errorf("%v in style %d gives coordinates that are not numbers", points, style)
			}
		}
	}
}

func TestOtherFormatsAreRefused(t *testing.T) {
	if err := (Figure{}).Write(filepath.Join(t.TempDir(), "figure.pdf")); err == nil || !strings.Contains(err.Error(), ".svg or .png") {
		t.Errorf("got %v", err)
	}
}

func TestTheXAxisCanBeLogarithmicOrNegative(t *testing.T) {
	for want, figure := range map[string]Figure{
		"|0.001|0.002|0.005|":  {LogX: true, Series: []Series{{Points: []Point{{X: 0.001, Y: 1}, {X: 0.1, Y: 2}}}}},
		"|1e-7|1e-8|":          {LogX: true, Series: []Series{{Points: []Point{{X: 1e-8, Y: 1}, {X: 0.1, Y: 2}}}}},
		"|-2|-1.5|-1|-0.5|0|0": {Series: []Series{{Points: []Point{{X: -2, Y: 1}, {X: 2, Y: 2}}}}},
	} {
		if got := "|" + texts(t, render(t, figure, "figure.svg")) + "|"; !strings.Contains(got, want) {
			t.Errorf("looked for %q in %q", want, got)
		}
	}
}

func TestALongLabelStaysOnThePage(t *testing.T) {
	const width = 500
	label := strings.Repeat("a long label ", 12)
	if end := legendIndent + legendSample + legendGap + newLegend([]Series{{Label: label}}, width).style.Width(label); end > width+1 {
		t.Errorf("the label ends at %v of %v", end, width)
	}
}

func TestTwoBaselinesLookDifferent(t *testing.T) {
	baseline := Series{Style: Baseline, Colour: Black, Points: []Point{{X: 1, Y: 1}}}
	_, entries := Figure{Series: []Series{baseline, baseline}}.layOut()
	first, _ := entries[0].pens()
	if second, _ := entries[1].pens(); slices.Equal(first.Dashes, second.Dashes) {
		t.Errorf("both have the dashes %v", first.Dashes)
	}
}
