package format

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
)

var (
	mifKeyword = regexp.MustCompile(`(?i)^(%[^%]*%\s*)?(width|depth|address_radix|data_radix)\s*=\s*\w+\s*;`)
	mifMarks   = strings.NewReplacer(";", " ; ", ":", " : ", "=", " = ", "[", " [ ", "]", " ] ", "..", " .. ", ",", " ")

	errMIFCutShort = errors.New("the file stops before END; so it may have been cut short")
)

// A mif reads Intel's memory initialisation file: settings such as "WIDTH = 16;", and between
// CONTENT BEGIN and END; statements of the forms "A : D;", "A : D0 D1;" and "[A0..A1] : D0 D1;".
type mif struct {
	in                      *File
	field                   func() (string, bool)
	inComment               bool
	width                   int
	depth                   uint64
	addressRadix, dataRadix int

	// The statement in hand repeats its words from first to last.
	first, address, last uint64
	words                []entry
}

func (f *File) readMIF() (source, error) {
	content := &mif{in: f, addressRadix: 16, dataRadix: 16}
	content.field = f.fields(content.split)
	if err := content.readSettings(); err != nil {
		return nil, err
	}
	// It is usual to fill the whole range first, and then to overwrite some of it.
	m := &memory{in: f, next: content.next}
	if err := m.sort(); err != nil {
		return nil, err
	}
	if unset := content.depth - uint64(len(m.held)); unset > 0 {
		f.Notef("%s sets no word at %d of its %d addresses, which are left out", f.Name, unset, content.depth)
	}
	f.Main.Numbered, f.Main.pieces[0].left = true, content.width-1
	return m.rows("a .mif file", content.dataRadix)
}

// split drops comments, which run from -- or // to the end of the line, or from one % to the next.
func (f *mif) split(l line) (fields []string) {
	for i, part := range strings.Split(l.text, "%") {
		if f.inComment = f.inComment != (i > 0); f.inComment {
			continue
		}
		part, _, ended := strings.Cut(strings.Replace(part, "//", "--", 1), "--")
		if fields = append(fields, strings.Fields(mifMarks.Replace(part))...); ended {
			break
		}
	}
	return fields
}

// statement returns the fields up to a semicolon, BEGIN or END. Those two words are returned alone.
func (f *mif) statement() (fields []entry, err error) {
	for len(fields) <= maxSortedWords {
		switch text, ok := f.field(); {
		case !ok:
			return nil, errMIFCutShort
		case strings.EqualFold(text, "content"), text == ";" && fields == nil:
		case text == ";":
			return fields, nil
		case strings.EqualFold(text, "begin"), strings.EqualFold(text, "end"):
			if fields != nil {
				return nil, fmt.Errorf("a semicolon is missing before %s", text)
			}
			return []entry{{text: strings.ToLower(text)}}, nil
		default:
			fields = append(fields, entry{text: text, line: f.in.current.number})
		}
	}
	return nil, errors.New("the statement has no end: close it with a semicolon")
}

func (f *mif) readSettings() error {
	for {
		fields, err := f.statement()
		switch {
		case err != nil:
			return err
		case fields[0].text == "begin" && (f.width == 0 || f.depth == 0):
			return errors.New("a .mif file needs WIDTH and DEPTH before its content")
		case fields[0].text == "begin":
			return nil
		case len(fields) != 3 || fields[1].text != "=":
			return fmt.Errorf("%s starts neither a setting such as WIDTH = 16; nor CONTENT BEGIN", Quote(fields[0].text))
		}
		key, value, known := strings.ToUpper(fields[0].text), fields[2].text, false
		switch key {
		case "WIDTH":
			f.width, _ = strconv.Atoi(value)
			known = f.width > 0 && f.width <= maxLineBytes
		case "DEPTH":
			f.depth, err = parseAddress(value, 10)
			known = err == nil
		case "ADDRESS_RADIX":
			f.addressRadix = RadixNamed(value)
			known = f.addressRadix != 0
		case "DATA_RADIX":
			f.dataRadix = RadixNamed(value)
			known = f.dataRadix != 0
		}
		if !known {
			return fmt.Errorf("cannot use %s: WIDTH and DEPTH are decimal, and ADDRESS_RADIX and DATA_RADIX are BIN, OCT, DEC, UNS or HEX",
				Quote(key+" = "+value))
		}
	}
}

func (f *mif) next() (entry, error) {
	if f.words == nil || f.address > f.last {
		if err := f.readContent(); err != nil {
			return entry{}, err
		}
	}
	e := f.words[(f.address-f.first)%uint64(len(f.words))]
	e.address = f.address
	f.address++
	return e, nil
}

func (f *mif) readContent() error {
	fields, err := f.statement()
	if err != nil {
		return err
	}
	is := func(i int, mark string) bool { return i < len(fields) && fields[i].text == mark }
	if is(0, "[") && is(2, "]") {
		fields = append(fields[1:2], fields[3:]...)
	}
	var errFirst, errLast error
	switch {
	case is(0, "end"):
		if text, more := f.afterEnd(); more {
			return fmt.Errorf("%s follows END; keep one memory in a file", Quote(text))
		}
		return io.EOF
	case is(1, ":") && len(fields) > 2:
		f.first, errFirst = parseAddress(fields[0].text, f.addressRadix)
		f.words = fields[2:]
		f.last = f.first + uint64(len(f.words)) - 1
	case is(0, "[") && is(2, "..") && is(4, "]") && is(5, ":") && len(fields) > 6:
		f.first, errFirst = parseAddress(fields[1].text, f.addressRadix)
		f.last, errLast = parseAddress(fields[3].text, f.addressRadix)
		f.words = fields[6:]
	default:
		return errors.New("write the content as ADDRESS : WORD; or [FIRST..LAST] : WORD;")
	}
	for _, word := range f.words {
		if word.text == ":" {
			return AtLine(f.words[0].line, errors.New("a semicolon is missing after the word"))
		}
	}
	switch f.address = f.first; {
	case errFirst != nil || errLast != nil:
		return fmt.Errorf("the address is not in radix %d, which ADDRESS_RADIX gives", f.addressRadix)
	case f.first > f.last || f.last-f.first+1 < uint64(len(f.words)):
		return errors.New("the range runs backwards, or is too short for its words")
	case f.last >= f.depth:
		return fmt.Errorf("address %d (in decimal) is past the DEPTH of %d", f.last, f.depth)
	}
	return nil
}

func (f *mif) afterEnd() (text string, more bool) {
	for text, more = f.field(); more && text == ";"; text, more = f.field() {
	}
	return text, more
}
