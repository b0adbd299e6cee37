package format

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// maxHeldValues bounds a variable that is saved column by column, and so must be held to get its rows.
const maxHeldValues = 1 << 24

var (
	octaveKeyword = regexp.MustCompile(`^[#%]\s*(name|type|rows|columns|ndims|elements|length):\s*(.*?)\s*$`)
	octaveNumbers = regexp.MustCompile(`^(global )?((float |bool |u?int[0-9]+ )?(matrix|scalar)|bool|galois)$`)
)

// A variable is one of those that Octave's "save" writes as text.
type variable struct {
	name, kind    string
	line          int // the last before its data
	rows, columns int
	members       int  // of a struct
	byColumn      bool // its values are one to a line, and run down each column in turn
	stacked       bool // it is a cell array, whose elements each have a header
}

func (v *variable) isText() bool { return strings.HasSuffix(v.kind, "string") }

func (v *variable) isVector() bool { return v.rows == 1 || v.columns == 1 }

// frames returns how many frames of the width it holds: one in each row, or end to end in a vector.
func (v *variable) frames(width int) int {
	switch {
	case v.isText(), octaveNumbers.MatchString(v.kind) && v.columns == width:
		return v.rows
	case octaveNumbers.MatchString(v.kind) && v.isVector() && v.rows*v.columns%width == 0:
		return v.rows * v.columns / width
	}
	return 0
}

func (f *File) isOctaveVariable(i int) bool {
	says := func(i int, keyword string) bool {
		l, _ := f.lines.peek(i)
		match := octaveKeyword.FindStringSubmatch(l.text)
		return match != nil && match[1] == keyword
	}
	return says(i, "name") && says(i+1, "type")
}

// readOctave takes the variables for the columns of a table. They follow each other in the file, so it
// is read once to list them, and then at one place for each.
func (f *File) readOctave() (source, error) {
	// A variable states its shape, so no flag can change it.
	f.Kind, f.Format, f.Radix, f.Main = "Octave's text", Auto, 0, nil
	file := f.disk
	if f.IsPipe() {
		var text strings.Builder
		for text.Len() <= maxHeldBytes && f.advance() {
			text.WriteString(f.current.text + "\n")
		}
		var err error
		if file, err = hold(strings.NewReader(text.String())); err != nil || f.lines.failure() != nil {
			return nil, errors.Join(err, f.lines.failure())
		}
		f.current = line{}
	}
	open := func() *lineSource { return newLineSource(io.NewSectionReader(file, 0, file.Size())) }
	variables, err := listVariables(open())
	if err != nil {
		return nil, err
	}
	variables = stackCells(variables)
	for i, v := range variables {
		c := &Column{Label: v.name, path: strings.ToLower(v.name), pieces: []piece{{cell: i}}, Likely: v.frames(f.Length) > 0}
		if f.Columns = append(f.Columns, c); octaveNumbers.MatchString(v.kind) {
			if c.Shape = []int64{int64(v.rows), int64(v.columns)}; v.isVector() {
				c.Shape = []int64{int64(v.rows * v.columns)}
			}
		}
	}
	if len(variables) == 1 && f.Column == "" {
		f.Main = f.Columns[0]
	}
	// Which variables are needed is known only when the first row is asked for.
	var next source
	return func() (Row, error) {
		if next == nil {
			next = f.zipVariables(variables, open)
		}
		return next()
	}, nil
}

// stackCells makes one matrix of a cell array whose elements are alike. It leaves out the elements, which
// have no names to be chosen by, and structs, whose members are listed.
func stackCells(variables []*variable) []*variable {
	isElement := func(v *variable) bool { return strings.HasSuffix(v.name, "<cell-element>") }
	for i, v := range variables {
		count := v.rows * v.columns
		if v.kind != "cell" || count == 0 || count >= len(variables)-i {
			continue
		}
		first, rows := variables[i+1], 0
		if !slices.ContainsFunc(variables[i+1:][:count], func(e *variable) bool {
			rows += e.rows
			return !isElement(e) || e.kind != first.kind || e.columns != first.columns || e.byColumn
		}) {
			v.kind, v.rows, v.columns, v.stacked = first.kind, rows, first.columns, true
		}
	}
	return slices.DeleteFunc(variables, func(v *variable) bool { return isElement(v) || v.members > 0 && strings.HasSuffix(v.kind, "struct") })
}

func listVariables(lines *lineSource) (variables []*variable, err error) {
	v := &variable{}
	defer func() { qualifyMembers(variables) }()
	for l, ok := lines.next(); ok; l, ok = lines.next() {
		if !isComment(l.text) {
			continue
		}
		match := octaveKeyword.FindStringSubmatch(l.text)
		if match == nil {
			continue
		}
		number, _ := strconv.ParseUint(match[2], 10, 31)
		switch match[1] {
		case "name":
			if len(variables) == lookAheadLines {
				return nil, AtLine(l.number, fmt.Errorf("the file has over %d variables: save only those that are needed", lookAheadLines))
			}
			v = &variable{name: match[2], rows: 1, columns: 1}
			variables = append(variables, v)
		case "type":
			v.kind = match[2]
		case "rows", "elements":
			v.rows = int(number)
		case "columns":
			v.columns = int(number)
		case "ndims":
			l, _ = lines.next()
			if _, err := fmt.Sscan(l.text, &v.rows, &v.columns); err != nil || number != 2 || max(v.rows, v.columns) >= 1<<31 || min(v.rows, v.columns) < 0 {
				v.kind, v.rows, v.columns = fmt.Sprintf("%d-dimensional array", number), 0, 0
			}
			v.byColumn = v.kind != "galois" // That has the same header, but is saved row by row.
		default:
			v.members = int(number)
			continue
		}
		v.line = l.number
	}
	return variables, lines.failure()
}

// qualifyMembers gives a struct's member its full name, as in run.received, where its own is not unique.
func qualifyMembers(variables []*variable) {
	uses := map[string]int{}
	for _, v := range variables {
		uses[v.name]++
	}
	type container struct {
		name string
		left int
	}
	var within []container
	for _, v := range variables {
		within = slices.DeleteFunc(within, func(c container) bool { return c.left == 0 })
		if len(within) > 0 {
			parent := &within[len(within)-1]
			if parent.left--; uses[v.name] > 1 {
				v.name = parent.name[:min(len(parent.name), 200)] + "." + v.name
			}
		}
		if strings.HasSuffix(v.kind, "struct") {
			within = append(within, container{v.name, v.members})
		} else if v.kind == "cell" {
			within = append(within, container{v.name, v.rows * v.columns})
		}
	}
}

// zipVariables gives a cell from each variable that is of use and has something for every frame.
func (f *File) zipVariables(variables []*variable, open func() *lineSource) source {
	main := variables[f.Main.pieces[0].cell]
	frames, taken := main.frames(f.Length), 0
	readers := make([]func() (line, error), len(variables))
	for i, v := range variables {
		switch total := v.rows * v.columns; {
		case frames == 0, total == 0, !v.isText() && !octaveNumbers.MatchString(v.kind), f.Columns[i].Unused:
		case total == 1 && frames > 1:
			only, err := v.reader(open(), 1)()
			readers[i] = func() (line, error) { return only, err }
		case v.rows == frames || v.isVector() && total%frames == 0:
			readers[i] = v.reader(open(), total/frames)
		}
	}
	return func() (Row, error) {
		if frames == 0 && f.Main.Shape == nil && !main.isText() {
			return Row{}, AtLine(main.line, fmt.Errorf("%s is of type %s: save a full, real matrix, such as real(%[1]s) or vertcat(%[1]s{:})",
				main.name, Quote(main.kind)))
		}
		if taken++; taken > frames {
			return Row{}, io.EOF
		}
		next := Row{Cells: make([]string, len(variables))}
		for i, read := range readers {
			if read == nil {
				continue
			}
			cell, err := read()
			if err != nil {
				return Row{}, err
			}
			if next.Cells[i] = cell.text; variables[i] == main {
				next.Line = cell.number
			}
		}
		return next, nil
	}
}

// reader gives the variable's values row by row, so many at a time.
func (v *variable) reader(lines *lineSource, count int) func() (line, error) {
	for lines.count < v.line {
		if _, ok := lines.next(); !ok {
			break
		}
	}
	var held []string
	read := 0
	// fill holds at least so many values, and returns the line that it reached.
	fill := func(enough int) (int, error) {
		for len(held) < enough {
			l, ok := lines.next()
			fields := strings.Fields(l.text)
			if isComment(l.text) {
				match := octaveKeyword.FindStringSubmatch(l.text)
				ok, fields = match == nil || match[1] == "length" || v.stacked, nil
			}
			switch {
			case !ok:
				return 0, AtLine(lines.count, Misreadf("%s ends before its %d by %d values do", v.name, v.rows, v.columns))
			case v.isText() && len(fields) > 0:
				fields = []string{l.text}
			case v.byColumn && len(fields) > 1:
				return 0, AtLine(l.number, fmt.Errorf("the line has %d values, but Octave saves a %s with one to a line: save double(%s)", len(fields), v.kind, v.name))
			case !v.byColumn && len(fields) != 0 && len(fields) != v.columns:
				return 0, AtLine(l.number, fmt.Errorf("the row has %d values, but %s has %d columns", len(fields), v.name, v.columns))
			}
			held, read = append(held, fields...), read+len(fields)
		}
		if read < v.rows*v.columns || v.isText() {
			return lines.count, nil
		}
		for _, l := range lines.upcoming {
			if isComment(l.text) {
				break
			} else if !isBlank(l.text) {
				return 0, AtLine(l.number, Misreadf("%s has more than its %d by %d values", v.name, v.rows, v.columns))
			}
		}
		return lines.count, nil
	}
	return func() (line, error) {
		if v.byColumn && !v.isVector() && read == 0 {
			if v.rows*v.columns > maxHeldValues {
				return line{}, AtLine(v.line, fmt.Errorf("%s is saved column by column, and may then have %d values: save double(%[1]s)", v.name, maxHeldValues))
			}
			if _, err := fill(v.rows * v.columns); err != nil {
				return line{}, err
			}
			columns := slices.Clone(held)
			for i, value := range columns[:v.rows*v.columns] {
				held[i%v.rows*v.columns+i/v.rows] = value
			}
		}
		at, err := fill(count)
		if err != nil {
			return line{}, err
		}
		text := strings.Join(held[:count], " ")
		held = held[count:]
		return line{at, text}, nil
	}
}
