package format

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

var (
	ilaHeader   = regexp.MustCompile(`(?i)(^|[,;\t][\s"]*)sample in buffer"?\s*([,;\t]|$)`)
	ilaRadixRow = regexp.MustCompile(`(?i)\bradix - `)
)

// separatorOf finds what splits a capture's line, which a spreadsheet may have saved again.
func separatorOf(text string) byte {
	if at := strings.IndexAny(text, ",;\t"); at >= 0 {
		return text[at]
	}
	return ','
}

// readILA reads the CSV file of Vivado's write_hw_ila_data, whose header is so many lines ahead. The
// header gives each probe's path and range, and the next row its radix. Older versions leave that row out.
func (f *File) readILA(headerAt int) (source, error) {
	f.Kind, f.Capture = "a Vivado ILA capture", true
	f.skip(headerAt + 1)
	t := f.newTable(f.current.text, separatorOf(f.current.text))
	var radixNames []string
	for i, l := range f.content {
		if ilaRadixRow.MatchString(l.text) {
			radixNames, _ = splitCells(ilaRadixRow.ReplaceAllString(l.text, ""), t.separator)
			radixNames = namesOf(radixNames)
			f.lines.Ahead[i].text = ""
		}
		break
	}
	if radixNames != nil && len(radixNames) != len(t.header) {
		return nil, fmt.Errorf("the header has %d columns, and the row of radixes %d", len(t.header), len(radixNames))
	}
	t.columns = nil
	for cell, label := range t.header {
		c := columnOf(cell, label)
		if radixNames != nil {
			c.pieces[0].radix = statedRadix(radixNames[cell])
		}
		// Its cells must not be guessed at, as those of a column with no bit numbers are.
		if c.pieces[0].radix == unreadableRadix {
			c.Numbered = true
		}
		t.columns = append(t.columns, c)
	}
	t.columns = joinSplitBuses(joinPieces(f.renumberValueProbes(t.columns)))
	t.unescaped = true
	// Captures that were joined end to end repeat both rows.
	t.keep = func(cells []string) bool {
		return radixNames == nil || !slices.EqualFunc(namesOf(cells), radixNames, func(cell, name string) bool {
			return strings.TrimPrefix(cell, "Radix - ") == name && !IsNumber(cell)
		})
	}
	return t.read(), nil
}

// unreadableRadix marks a probe that is shown as text or in a radix that we do not know.
const unreadableRadix = -1

func statedRadix(name string) int {
	if radix := RadixNamed(name); radix != 0 {
		return radix
	}
	return unreadableRadix
}
