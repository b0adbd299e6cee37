package format

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
)

// separators are tried in this order. A space stands for any run of spaces and tabs.
const separators = ",;\t| "

// A table is rows of cells under a header.
type table struct {
	in        *File
	separator byte
	header    []string
	columns   []*Column
	main      *Column // nil if it is to be found by name
	// unescaped says that a quote as a cell's one character is not doubled, as Vivado writes it.
	unescaped bool
	// keep, if set, may pass over a row of a capture.
	keep func(cells []string) bool
}

func (f *File) newTable(text string, separator byte) *table {
	cells, _ := splitCells(text, separator)
	t := &table{in: f, separator: separator, header: namesOf(cells)}
	t.columns = f.columnsOf(t.header)
	return t
}

// findTable looks for a header above the first frame, and returns nil if there is none. A title can
// look like a header, so the one that counts is the last before the first good row.
func (f *File) findTable() *table {
	var found *table
	foundAt, seen := 0, 0
	var comments commentStripper
	for i, l := range f.lines.upcoming {
		text := comments.strip(l)
		if !isBlank(text) && found != nil && found.isRow(l.text) {
			break
		}
		header := f.headerAt(i)
		if header != nil && (found == nil || !slices.Equal(header.header, found.header)) {
			found, foundAt = header, i
		}
		if isBlank(text) || header != nil {
			continue
		}
		if f.isFrame(text) && (!f.Serial() || !IsNumber(f.Column)) || isAddress(text) {
			return nil
		}
		if seen++; found == nil {
			if other := f.unnamedTableAt(i, seen == 1); other != nil {
				return other
			}
		}
		// A pipe's first row is not kept waiting, even if it is bad.
		isNumeric := strings.ContainsAny(text[:1], DecimalDigits+"[-") && ConsistsOf(text, HexDigits+"+-.,;[] \t")
		looksLikeRow := found == nil && isNumeric || found != nil && strings.Contains(text, string(found.separator))
		if seen == maxPreamble || f.isFrame(text) || f.IsPipe() && looksLikeRow && !f.isProse(text) && !isRule(text) {
			break
		}
	}
	if found == nil {
		return nil
	}
	if f.skip(foundAt + 1); found.separator == ' ' && f.isFrame(f.current.text) {
		f.Notef("%s:%d: took the line for a header, since it only counts the columns", f.Name, f.current.number)
	}
	return found
}

// headerAt returns the table that line i heads, if it names the column of frames or numbers a frame's bits.
// A comment (numpy writes its header as one) or words split by spaces may be mere prose, so they
// count only if the next line has as many columns.
func (f *File) headerAt(i int) *table {
	l, _ := f.lines.peek(i)
	text := l.text
	if isComment(text) {
		text = strings.TrimLeft(text, "#%/ ")
	}
	if ConsistsOf(text, DecimalDigits+"+-.eE,; \t") && strings.ContainsAny(text, "-.") {
		return nil
	}
	for _, separator := range []byte(separators) {
		if separator != ' ' && !strings.Contains(text, string(separator)) {
			continue
		}
		t := f.newTable(text, separator)
		t.columns = joinPieces(t.columns)
		if len(t.header) < 2 && (len(t.columns) == 0 || !t.columns[0].Numbered && t.columns[0].pieces[0].radix == 0) {
			continue
		}
		if _, err := strconv.Atoi(f.Column); err == nil || FindColumns(t.columns, f.MainName()) == nil {
			if t.main = t.numberedBits(); t.main == nil || f.Column != "" {
				continue
			}
		}
		onlyNumbers := t.main != nil && t.main.Label == "" && len(t.header) == f.Length
		// These could be soft values too, and a pipe's first frame is not kept waiting.
		if onlyNumbers && separator == ' ' && f.isFrame(l.text) && f.IsPipe() && !f.cameWithMore() {
			return nil
		}
		// R and pandas give the column of row names no name, which spaces cannot show.
		if named := f.newTable(`"" `+text, ' '); t.main != nil && separator == ' ' && named.rowBelow(i) != nil {
			named.columns = joinPieces(named.columns)
			named.main = named.numberedBits()
			return named
		}
		if (separator == ' ' || isComment(l.text) || onlyNumbers) && t.rowBelow(i) == nil {
			return nil
		}
		return t
	}
	return nil
}

// rowBelow returns the cells of the first line after line i, if they are as many as the header's.
func (t *table) rowBelow(i int) []string {
	for j := i + 1; ; j++ {
		below, ok := t.in.lines.peek(j)
		if !ok || isComment(below.text) {
			return nil
		}
		if isBlank(below.text) || isRule(below.text) {
			continue
		}
		cells, _ := splitCells(below.text, t.separator)
		if len(cells) < len(t.header) || len(namesOf(cells)) > len(t.header) {
			return nil
		}
		return cells
	}
}

// numberedBits returns the one run of columns, such as 0,1,2 or V1,V2,V3, that is as long as a frame.
func (t *table) numberedBits() (found *Column) {
	for _, c := range t.columns {
		if !c.IsList() || len(c.pieces) != t.in.Length {
			continue
		}
		if found != nil || c.Arrange() != nil || c.from > 1 || len(t.columns) > 1 && t.in.HasRole(c) {
			return nil
		}
		found = c
	}
	return found
}

// unnamedTableAt returns the table that line i heads, though no column has the main one's name, or
// that it starts with no header. Unless --column gives a position, the caller will ask for a column.
func (f *File) unnamedTableAt(i int, isFirst bool) *table {
	l, _ := f.lines.peek(i)
	position, _ := strconv.Atoi(f.Column)
	hasData := func(cells []string) bool {
		// A decimal comma splits a number too, but leaves the true separator in a cell.
		return position >= 1 && position <= len(cells) && (f.isFrame(cells[position-1]) ||
			f.Serial() && isValue(cells[position-1]) && !slices.ContainsFunc(cells, func(cell string) bool {
				return strings.ContainsAny(strings.TrimSpace(cell), ";\t ")
			}))
	}
	for _, separator := range []byte(separators) {
		t := f.newTable(l.text, separator)
		isData := func(name string) bool { return IsNumber(name) || name != "" && f.isFrame(name) }
		below, likely := t.rowBelow(i), false
		// A name such as adc is hex too, but is seldom as long as the value below it.
		if len(t.header) >= 2 && isFirst && hasData(t.header) && (isData(t.header[position-1]) || below == nil ||
			len(Unquote(below[position-1])) == len(t.header[position-1]) && !strings.ContainsAny(below[position-1], "-.")) {
			t.columns = nil
			for at := range t.header {
				t.header[at] = fmt.Sprintf("#%d", at+1)
				t.columns = append(t.columns, columnOf(at, t.header[at]))
			}
			f.skip(i)
			return t
		} else if len(t.header) < 2 || slices.ContainsFunc(t.header, isData) {
			continue
		}
		t.columns = joinPieces(t.columns)
		for _, c := range t.columns {
			own, _ := c.Cells(below)
			c.Likely = !c.Numbered && f.isFrame(own[0]) || c.Numbered && c.Arrange() == nil && c.Count%f.Length == 0 && isValue(own[0])
			likely = likely || c.Likely
		}
		if likely || hasData(below) {
			f.skip(i + 1)
			return t
		}
	}
	return nil
}

// isValue reports whether a cell is a number, or an integer in any radix.
func isValue(cell string) bool {
	cell = Unquote(cell)
	return IsNumber(cell) || ConsistsOf(cell, HexDigits+"xXh_") && (len(cell) > 1 || cell[0] <= '9')
}

func (t *table) isRow(text string) bool {
	cells, _ := splitCells(text, t.separator)
	main := t.main
	if main == nil {
		main = FindColumns(t.columns, t.in.MainName())[0]
	}
	own, _ := main.Cells(cells)
	return len(cells) > main.LastCell() && (t.in.isFrame(own[0]) || (main.Numbered || main.Radix() != 0 || t.in.Serial()) && isValue(own[0]))
}

// read takes the lines to come for the table's rows.
func (t *table) read() source {
	in := t.in
	if in.Columns, in.Main = t.columns, t.main; !in.Capture {
		in.Kind = "a table"
	}
	return func() (Row, error) {
		for in.advance() {
			text := in.current.text
			if holdsNoRow(text) {
				continue
			}
			cells, open := t.split(text)
			if open {
				var err error
				if text, err = t.joinQuotedLines(text); err != nil {
					return Row{}, err
				}
				cells, _ = splitCells(text, t.separator)
			}
			if t.repeatsHeader(cells) || t.keep != nil && !t.keep(cells) {
				continue
			}
			if len(cells) > len(t.header) && !isBlank(strings.Join(cells[len(t.header):], "")) {
				return Row{}, fmt.Errorf("the row has %d columns, but the header has %d", len(cells), len(t.header))
			}
			return Row{Cells: cells}, nil
		}
		return Row{}, io.EOF
	}
}

func (t *table) split(text string) (cells []string, open bool) {
	if t.unescaped {
		text = strings.ReplaceAll(text, `"""`, `""`)
	}
	return splitCells(text, t.separator)
}

func holdsNoRow(text string) bool { return isBlank(text) || isComment(text) || isRule(text) }

func isRule(text string) bool { return ConsistsOf(text, "-=:|+ ") }

// repeatsHeader spots the place where files were joined end to end.
func (t *table) repeatsHeader(cells []string) bool {
	return len(cells) >= len(t.header) && slices.EqualFunc(cells[:len(t.header)], t.header, func(cell, name string) bool {
		return strings.EqualFold(Unquote(cell), name)
	})
}

// joinQuotedLines returns the whole of a row in which a quoted cell holds line breaks.
func (t *table) joinQuotedLines(first string) (string, error) {
	row := []byte(first)
	for len(row) <= maxLineBytes {
		l, ok := t.in.lines.next()
		if !ok {
			break
		}
		row = append(append(row, ' '), l.text...)
		if _, open := splitCells(`" `+l.text, t.separator); !open {
			return string(row), nil
		}
	}
	return "", errors.New("a quote is opened here and never closed")
}

// namesOf unquotes the cells, and drops the empty ones at the end.
func namesOf(cells []string) []string {
	names := make([]string, len(cells))
	for i, cell := range cells {
		names[i] = Unquote(cell)
	}
	for len(names) > 0 && names[len(names)-1] == "" {
		names = names[:len(names)-1]
	}
	return names
}
