// Package format is the first stage of reading: it recognises a file's format, and gives its rows and
// what the file states of each column. It knows no code and no decoder. Where a format leaves the
// length of a row open, or a title must be told from data, it asks its caller.
package format

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
)

const (
	// maxHeldBytes bounds a pipe whose format cannot be read from front to back.
	maxHeldBytes = 256 << 20
	// Samples of a file reach no further than this, which keeps memory flat.
	lookAheadLines, lookAheadBytes = 4096, 4 << 20
)

// A Request says what the caller knows of a file.
type Request struct {
	// Format is the one that the user names, or Auto.
	Format string
	// Column is the name or position that the user gives for the main column, and Usual its name otherwise.
	Column, Usual string
	// Length is how many bits or values the caller needs at a time.
	Length int
	// Integers asks for integers as digits, even from a binary file, since each may hold several values.
	Integers bool
	// HasRole reports whether a column's name says that it holds something other than frames.
	HasRole func(*Column) bool
	// Notef is told of what is left out.
	Notef func(format string, args ...any)
}

// A Row is a line, a memory's word or a row of an array. It has Numbers if the format says that they
// are numbers, and otherwise Cells, which the file's columns describe.
type Row struct {
	// Line counts from 1. In a file that is not text, it counts the rows.
	Line    int
	Cells   []string
	Numbers []float64
}

// A source gives each row of a file, and then io.EOF.
type source func() (Row, error)

// A File gives the rows of one file. [File.Recognise] fills in what describes it.
type File struct {
	Request
	Name string
	// BeforeWait, if set, is called before each read that might wait.
	BeforeWait func() error

	// Kind names the format for people.
	Kind string
	// Radix is the one that the flag or the extension gives, or 0. A column may state another.
	Radix int
	// Columns is nil where there is no header.
	Columns []*Column
	// Main holds the frames. If it is nil, the caller must set it to one of Columns before it takes a row.
	Main *Column
	// Memory marks rows that each hold one integer, and Capture rows that are clock cycles.
	Memory, Capture bool
	// Element is the type of a raw file's numbers. Start holds the first bytes of any file.
	Element *Element
	Start   []byte

	bytes   *bufio.Reader
	disk    *io.SectionReader // the whole file, or nil for a pipe
	isFrame func(text string) bool

	lines     *lineSource // nil unless the file is text
	current   line
	exhausted bool // a format has asked for a line past the last

	rows  Queue[Row]
	taken Row
}

// New reads from a pipe if disk is nil. The name's extension may give the format.
func New(from io.Reader, disk *io.SectionReader, name string, request Request) *File {
	f := &File{Request: request, Name: name, disk: disk}
	if f.Format == Auto {
		f.Format = ofName(name)
	}
	f.Radix = radixOfFormat[f.Format]
	f.bytes = bufio.NewReaderSize(readerFunc(func(p []byte) (int, error) {
		if f.BeforeWait != nil {
			if err := f.BeforeWait(); err != nil {
				return 0, err
			}
		}
		return from.Read(p)
	}), 256<<10)
	return f
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

// IsPipe reports whether reading ahead may have to wait.
func (f *File) IsPipe() bool { return f.disk == nil }

// IsText reports whether the file is read as lines.
func (f *File) IsText() bool { return f.lines != nil }

// Next returns the next row, or io.EOF after the last.
func (f *File) Next() (_ Row, err error) {
	f.taken, err = f.rows.Next()
	return f.taken, err
}

// Sample lists the row in hand and some that follow it, without taking them. A pipe is not waited
// for beyond one row, unless wait is set.
func (f *File) Sample(wait bool) func(yield func(Row) bool) {
	return func(yield func(Row) bool) {
		if f.taken.Line != 0 && !yield(f.taken) {
			return
		}
		for i, size := 0, 0; i < lookAheadLines && size < lookAheadBytes; i++ {
			mayRead := wait || !f.IsPipe() || i == 0 && f.taken.Line == 0
			if i == len(f.rows.Ahead) && (!mayRead || !f.rows.Grow()) || !yield(f.rows.Ahead[i]) {
				return
			}
			for _, cell := range f.rows.Ahead[i].Cells {
				size += len(cell) + 16
			}
		}
	}
}

// locate gives an error the line in hand. An unreadable line looks like the end of the file to a
// format, so its error replaces whatever the format made of that.
func (f *File) locate(err error) error {
	switch {
	case err == nil:
		return nil
	case f.lines != nil && f.exhausted && f.lines.failure() != nil:
		return f.lines.failure()
	case errors.Is(err, io.EOF):
		return err
	}
	return AtLine(f.current.number, err)
}

// Line returns the number of the line that was read last.
func (f *File) Line() int { return f.current.number }

func (f *File) advance() bool {
	l, ok := f.lines.next()
	if f.exhausted = !ok; ok {
		f.current = l
	}
	return ok
}

func (f *File) skip(lines int) {
	for range lines {
		f.advance()
	}
}

// fields returns a function that gives each field of the lines to come, or false at their end.
func (f *File) fields(split func(line) []string) func() (string, bool) {
	var fields []string
	return func() (string, bool) {
		for len(fields) == 0 {
			if !f.advance() {
				return "", false
			}
			fields = split(f.current)
		}
		first := fields[0]
		fields = fields[1:]
		return first, true
	}
}

// hold reads the rest of a pipe into memory.
func hold(rest io.Reader) (*io.SectionReader, error) {
	data, err := io.ReadAll(io.LimitReader(rest, maxHeldBytes+1))
	if err != nil {
		return nil, fmt.Errorf("cannot read it: %w", err)
	}
	if len(data) > maxHeldBytes {
		return nil, errors.New("this format is read whole, and a pipe may bring at most 256 MiB of it: save it to a file, and name that")
	}
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), nil
}
