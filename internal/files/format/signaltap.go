package format

import (
	"errors"
	"regexp"
	"slices"
	"strings"
)

var (
	signalTapStart  = regexp.MustCompile(`(?i)^(groups:[\s",;]*$|time unit: \w+"?\s*[,;\t])`)
	signalTapLegend = regexp.MustCompile(`^\s*[0-9]+\s*=\s*(.*?)\s*$`)
	// A value of a list file ends in the letter of its radix, unless it is decimal.
	signalTapValue = regexp.MustCompile(`\b([0-9A-Fa-fXx]+)([hbo])\b`)
)

// readSignalTap reads the CSV export of Quartus's Signal Tap. Under "Groups:" each bus has a line
// "NAME =, BIT, ..., RADIX", and under "Data:" a column of its own, followed by one for each bit.
func (f *File) readSignalTap() (source, error) {
	f.Kind, f.Capture = "a Signal Tap capture", true
	groups := map[string][]string{}
	for f.advance() {
		text := f.current.text
		t := f.newTable(text, separatorOf(text))
		if len(t.header) < 2 {
			continue
		}
		if name, isGroup := strings.CutSuffix(t.header[0], "="); isGroup || strings.Contains(text, " =") {
			groups[strings.TrimSpace(name)] = t.header[1:]
		}
		if !slices.ContainsFunc(t.header, func(name string) bool { return strings.HasPrefix(strings.ToLower(name), "time unit") }) {
			continue
		}
		t.columns = nil
		for cell, label := range t.header {
			c := columnOf(cell, label)
			if group := groups[label]; len(group) > 1 {
				if !c.Numbered {
					c.Numbered, c.pieces[0].left = true, len(group)-2
				}
				c.pieces[0].radix = statedRadix(group[len(group)-1])
			}
			// A bus of one bit only repeats that bit.
			if len(groups[label]) != 2 || !slices.Contains(t.header, groups[label][0]) {
				t.columns = append(t.columns, c)
			}
		}
		t.columns = joinPieces(f.renumberValueProbes(t.columns))
		t.keep = f.holdsSample
		return t.read(), nil
	}
	return nil, errors.New(`this Signal Tap export has no row that starts with "time unit"`)
}

// holdsSample is false where the frame is X throughout, as at the start or between segments.
func (f *File) holdsSample(cells []string) bool {
	own, _ := f.Main.Cells(cells)
	return !ConsistsOf(strings.Join(own, ""), "Xx")
}

// readSignalTapList reads what "Create Signal Tap List File" writes: a legend with a line "KEY = NAME" for
// each signal, and under "sample" a row for each clock cycle, which starts with its number.
func (f *File) readSignalTapList() (source, error) {
	f.Kind, f.Capture = "a Signal Tap list", true
	t := &table{in: f, separator: ' ', header: []string{"sample"}}
	for strings.TrimSpace(f.current.text) != "sample" {
		if !f.advance() || len(t.header) > maxLineBytes/2 {
			return nil, errors.New(`this Signal Tap list has no line "sample" below its legend`)
		}
		if match := signalTapLegend.FindStringSubmatch(f.current.text); match != nil {
			t.header = append(t.header, match[1])
		}
	}
	var first []string
	for _, l := range f.content {
		first = strings.Fields(l.text)
		break
	}
	for cell, label := range t.header {
		c := columnOf(cell, label)
		c.pieces[0].radix = 10
		if cell < len(first) {
			c.takeRadixOfListed(first[cell], f.Length)
		}
		t.columns = append(t.columns, c)
	}
	f.lines.rewrite(func(text string) string { return signalTapValue.ReplaceAllString(text, "$1") })
	t.columns = joinPieces(f.renumberValueProbes(t.columns))
	t.keep = f.holdsSample
	return t.read(), nil
}

// takeRadixOfListed also takes the width from the digits, since older versions give a bus no range.
func (c *Column) takeRadixOfListed(value string, wordBits int) {
	match := signalTapValue.FindStringSubmatch(value)
	if match == nil {
		return
	}
	p := &c.pieces[0]
	p.radix = RadixNamed(match[2])
	// The first hex digit of a narrow bus may have fewer than four bits, which would misplace a sign.
	if bits := len(match[1]) * Radixes[p.radix].Bits; !c.Numbered && (p.radix == 2 || p.radix == 16 && bits >= wordBits) {
		c.Numbered, p.left = true, bits-1
	}
}
