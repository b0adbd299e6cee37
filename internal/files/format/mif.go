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
	// The start of a statement of content, with its fields split by spaces: "A :", "[A] :" or "[A0..A1] :".
	mifAddresses = regexp.MustCompile(`^(?:(\w+)|\[ (\w+)(?: \.\. (\w+))? \]) : `)
)

// readMIF reads Intel's memory initialisation file: settings such as "WIDTH = 16;", and between
// CONTENT BEGIN and END; statements that give addresses and their words.
func (f *File) readMIF() (source, error) {
	statement := f.mifStatements()
	settings := map[string]int{"WIDTH": 0, "DEPTH": 0, "ADDRESS_RADIX": 16, "DATA_RADIX": 16}
	for {
		text, err := statement()
		if err != nil {
			return nil, err
		} else if text == "BEGIN" {
			break
		}
		key, value, _ := strings.Cut(strings.ToUpper(text), " = ")
		number, _ := strconv.Atoi(value)
		if strings.HasSuffix(key, "_RADIX") {
			number = RadixNamed(value)
		}
		if _, known := settings[key]; !known || number < 1 || key == "WIDTH" && number > maxLineBytes {
			return nil, fmt.Errorf("cannot use %s: before CONTENT BEGIN, WIDTH and DEPTH are decimal, and ADDRESS_RADIX and DATA_RADIX "+
				"are BIN, OCT, DEC, UNS or HEX", Quote(text))
		}
		settings[key] = number
	}
	depth := uint64(settings["DEPTH"])
	if settings["WIDTH"] == 0 || depth == 0 {
		return nil, errors.New("a .mif file needs WIDTH and DEPTH before its content")
	}
	f.Main.Numbered, f.Main.pieces[0] = true, piece{left: settings["WIDTH"] - 1, radix: settings["DATA_RADIX"]}
	// The statement in hand repeats its words from the first address to the last.
	var first, address, last uint64
	var words []string
	// It is usual to fill the whole range first, and then to overwrite some of it.
	read, count, err := f.readMemory("a .mif file", true, func() (entry, error) {
		if address++; words == nil || address > last {
			text, err := statement()
			if err == nil {
				first, last, words, err = parseMIFContent(text, settings["ADDRESS_RADIX"], depth)
			}
			if address = first; err != nil {
				return entry{}, err
			}
		}
		return entry{address, words[(address-first)%uint64(len(words))], f.current.number}, nil
	})
	if unset := depth - uint64(count); err == nil && unset > 0 {
		f.Notef("%s sets no word at %d of its %d addresses, which are left out", f.Name, unset, depth)
	}
	return read, err
}

// mifStatements gives the fields up to each semicolon, joined by spaces. It gives BEGIN alone, and io.EOF for END.
func (f *File) mifStatements() func() (string, error) {
	inComment := false
	// A comment runs from -- or // to the end of the line, or from one % to the next.
	field := f.fields(func(l line) (fields []string) {
		for i, part := range strings.Split(l.text, "%") {
			if inComment = inComment != (i > 0); inComment {
				continue
			}
			part, _, ended := strings.Cut(strings.Replace(part, "//", "--", 1), "--")
			if fields = append(fields, strings.Fields(mifMarks.Replace(part))...); ended {
				break
			}
		}
		return fields
	})
	return func() (string, error) {
		var fields []string
		for ended := false; len(fields) <= maxSortedWords; {
			text, ok := field()
			switch word := strings.ToUpper(text); {
			case !ok && ended:
				return "", io.EOF
			case !ok:
				return "", errors.New("the file stops before END; so it may have been cut short")
			case word == "CONTENT", text == ";" && fields == nil:
			case ended:
				return "", fmt.Errorf("%s follows END; keep one memory in a file", Quote(text))
			case text == ";", word == "BEGIN" && fields == nil:
				return strings.TrimSuffix(strings.Join(append(fields, word), " "), " ;"), nil
			case word == "END" && fields == nil:
				ended = true
			case word == "BEGIN", word == "END", text == ":" && len(fields) > 1 && fields[len(fields)-1] != "]":
				return "", fmt.Errorf("a semicolon is missing before %s", Quote(text))
			default:
				fields = append(fields, text)
			}
		}
		return "", errors.New("the statement has no end: close it with a semicolon")
	}
}

func parseMIFContent(text string, radix int, depth uint64) (first, last uint64, words []string, err error) {
	match := mifAddresses.FindStringSubmatch(text)
	if match == nil {
		return 0, 0, nil, errors.New("write the content as ADDRESS : WORD; or [FIRST..LAST] : WORD;")
	}
	words = strings.Fields(text[len(match[0]):])
	first, err = parseAddress(match[1]+match[2], radix)
	if last = first + uint64(len(words)) - 1; err == nil && match[3] != "" {
		last, err = parseAddress(match[3], radix)
	}
	switch {
	case err != nil:
		err = fmt.Errorf("the address is not in radix %d, which ADDRESS_RADIX gives", radix)
	case first > last || last-first+1 < uint64(len(words)):
		err = errors.New("the range runs backwards, or is too short for its words")
	case last >= depth:
		err = fmt.Errorf("address %d (in decimal) is past the DEPTH of %d", last, depth)
	}
	return first, last, words, err
}
