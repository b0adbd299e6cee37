package format

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"strings"
	"unicode/utf8"
)

const maxLineBytes = 1 << 20

var (
	errLineTooLong = errors.New("the line is over 1 MiB long: put one word on each line")
	errZeroByte    = errors.New("the line holds a zero byte, so this is not a text file, or a damaged one")
)

// A line is one line of text with its number, counted from 1.
type line struct {
	number int
	text   string
}

// lineSource yields the lines of a file, and can look ahead.
type lineSource struct {
	Queue[line]
	scanner *bufio.Scanner
	afterCR bool
	count   int
	edit    func(string) string // if set, it is applied to each line
	peeked  int                 // the bytes that are read ahead
}

func newLineSource(r io.Reader) *lineSource {
	source := &lineSource{scanner: bufio.NewScanner(NewTextReader(r))}
	source.scanner.Buffer(make([]byte, 256<<10), maxLineBytes+2)
	source.scanner.Split(source.split)
	source.Read = source.read
	return source
}

// split ends a line at LF, CR LF or a lone CR.
func (s *lineSource) split(data []byte, atEOF bool) (advance int, token []byte, err error) {
	if s.afterCR && len(data) > 0 && data[0] == '\n' {
		advance, data = 1, data[1:]
	}
	end := lineEnd(data)
	switch {
	case end > maxLineBytes, end < 0 && len(data) > maxLineBytes:
		return 0, nil, errLineTooLong
	case end >= 0:
		s.afterCR = data[end] == '\r'
		return advance + end + 1, data[:end], nil
	case atEOF && len(data) > 0:
		return advance + len(data), data, nil
	}
	return 0, nil, nil
}

// lineEnd is bytes.IndexAny for CR and LF, several times as fast. It searches a piece at a time, so that
// a file with only one of the two is not searched to its end for the other.
func lineEnd(data []byte) int {
	const step = 256
	for start := 0; start < len(data); start += step {
		piece := data[start:min(start+step, len(data))]
		lf := bytes.IndexByte(piece, '\n')
		if lf >= 0 {
			piece = piece[:lf]
		}
		if cr := bytes.IndexByte(piece, '\r'); cr >= 0 {
			return start + cr
		} else if lf >= 0 {
			return start + lf
		}
	}
	return -1
}

// typography undoes what word processors and joined files leave in text.
var typography = strings.NewReplacer(
	"\ufeff", "", "\u200b", "", "\u00a0", " ", "\u202f", " ", "\u3000", " ", "\uff0c", ",", "\u2212", "-", "\u221e", "inf",
	"\u201c", `"`, "\u201d", `"`, "\u2018", "'", "\u2019", "'", "\x1a", "",
)

func (s *lineSource) read() (line, error) {
	if !s.scanner.Scan() {
		return line{}, cmp.Or(AtLine(s.count+1, s.scanner.Err()), io.EOF)
	}
	text := s.scanner.Text()
	if s.count++; !IsBinary(text) && !isPlain(text) {
		if strings.Contains(text, "\x00") {
			return line{}, AtLine(s.count, errZeroByte)
		}
		text = typography.Replace(text)
	}
	if s.edit != nil {
		text = s.edit(text)
	}
	return line{s.count, text}, nil
}

// failure returns what ended the file, unless that was its clean end.
func (s *lineSource) failure() error {
	if errors.Is(s.Ended, io.EOF) {
		return nil
	}
	return s.Ended
}

// rewrite applies an edit to every line to come.
func (s *lineSource) rewrite(edit func(string) string) {
	s.edit = edit
	for i := range s.Ahead {
		s.Ahead[i].text = edit(s.Ahead[i].text)
	}
}

func isPlain(text string) bool {
	for i := range len(text) {
		if c := text[i]; c >= utf8.RuneSelf || c < ' ' && c != '\t' {
			return false
		}
	}
	return true
}

func (s *lineSource) next() (line, bool) {
	l, err := s.Next()
	s.peeked = max(0, s.peeked-len(l.text))
	return l, err == nil
}

// peek returns the line that next would return after i others, if that is within reach.
func (s *lineSource) peek(i int) (line, bool) {
	for len(s.Ahead) <= i {
		if len(s.Ahead) >= lookAheadLines || s.peeked >= lookAheadBytes || !s.Grow() {
			return line{}, false
		}
		s.peeked += len(s.Ahead[len(s.Ahead)-1].text)
	}
	return s.Ahead[i], true
}

// upcoming yields the lines that are within reach, without taking them.
func (s *lineSource) upcoming(yield func(int, line) bool) {
	for i := 0; ; i++ {
		if l, ok := s.peek(i); !ok || !yield(i, l) {
			return
		}
	}
}

// commentStripper removes the comments of Verilog, Python and MATLAB from successive lines.
type commentStripper struct {
	openedAt int // line of a /* that is still open
}

func (c *commentStripper) strip(l line) string {
	text, kept := l.text, []byte(nil)
	for {
		if c.openedAt != 0 {
			var closed bool
			if _, text, closed = strings.Cut(text, "*/"); !closed {
				return strings.TrimSpace(string(kept))
			}
			c.openedAt = 0
		}
		at := strings.IndexAny(text, "/#%")
		switch {
		case at < 0 && kept == nil:
			return strings.TrimSpace(text)
		case at < 0:
			return strings.TrimSpace(string(kept) + text)
		case strings.HasPrefix(text[at:], "/*"):
			kept, text, c.openedAt = append(append(kept, text[:at]...), ' '), text[at+2:], l.number
		case text[at] == '/' && !strings.HasPrefix(text[at:], "//"):
			kept, text = append(kept, text[:at+1]...), text[at+1:]
		case isSpreadsheetError(text[at:]):
			return strings.TrimSpace(string(kept) + text)
		default:
			return strings.TrimSpace(string(kept) + text[:at])
		}
	}
}

// end returns what to make of the end of the file.
func (c *commentStripper) end() error {
	if c.openedAt != 0 {
		return AtLine(c.openedAt, errors.New("a /* comment is opened here and never closed"))
	}
	return io.EOF
}

func isComment(text string) bool {
	text = strings.TrimSpace(text)
	return HasAnyPrefix(text, "#", "%", "//") && !isSpreadsheetError(text)
}

// isSpreadsheetError spots a cell that lost its value, which must not pass for a comment.
func isSpreadsheetError(text string) bool {
	return HasAnyPrefix(text, "#N/A", "#REF!", "#VALUE!", "#NUM!", "#NAME?", "#DIV/0!")
}

// isBlank also holds for a spreadsheet's empty row, and for the fence around text pasted from Markdown.
func isBlank(text string) bool {
	return strings.Trim(text, " \t\f,;|\"") == "" || strings.HasPrefix(text, "```") && len(text) < 12
}

// content yields the lines to come that hold more than comments, with those taken out.
func (f *File) content(yield func(int, line) bool) {
	var comments commentStripper
	for i, l := range f.lines.upcoming {
		if l.text = comments.strip(l); !isBlank(l.text) && !yield(i, l) {
			return
		}
	}
}
