package format

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

var coeKeyword = regexp.MustCompile(
	`(?i)^\s*(memory_initialization_radix|memory_initialization_vector|radix|coefdata)\s*(=|$)`)

// coeSetting is any other statement, such as Coefficient_Width = 16;
var coeSetting = regexp.MustCompile(`^\s*[A-Za-z]\w*\s*=[^;,]*;`)

// A coe reads a Xilinx coefficient file. Its statements are "keyword = value;", and whatever else
// follows a semicolon is a comment.
type coe struct {
	in        *File
	comments  commentStripper
	radix     int
	statement string // "radix" or "vector" while one is open
	sawVector bool
	words     []string
	address   uint64
}

func (f *File) readCOE() (source, error) {
	content := &coe{in: f}
	read, _, err := f.readMemory("a .coe file", false, content.next)
	f.Main.SetRadix(content.radix) // It comes before the first word, which has been read.
	return read, err
}

func (f *coe) next() (entry, error) {
	for len(f.words) == 0 {
		if !f.in.advance() {
			return entry{}, f.comments.end()
		}
		if err := f.readLine(f.comments.strip(f.in.current)); err != nil {
			return entry{}, err
		}
	}
	e := entry{f.address, f.words[0], f.in.current.number}
	f.words, f.address = f.words[1:], f.address+1
	return e, nil
}

func (f *coe) readLine(text string) error {
	if strings.HasPrefix(text, ";") && !isBlank(text) {
		return nil
	}
	for text != "" {
		if match := coeKeyword.FindStringSubmatch(text); match != nil {
			text, f.statement = text[len(match[0]):], "vector"
			if strings.HasSuffix(strings.ToLower(match[1]), "radix") {
				f.statement = "radix"
			}
		} else if setting := coeSetting.FindString(text); f.statement == "" && setting != "" {
			text = text[len(setting):]
			continue
		}
		body, rest, closed := strings.Cut(text, ";")
		if err := f.take(strings.FieldsFunc(body, func(char rune) bool { return char == '=' || isSeparator(char) })); err != nil {
			return err
		}
		if closed {
			f.statement = ""
		}
		if text = rest; !coeKeyword.MatchString(text) {
			if values := Fields(rest); len(values) > 0 && f.in.isFrame(values[0]) {
				return f.take(values)
			}
			break
		}
	}
	return nil
}

func (f *coe) take(values []string) error {
	switch {
	case len(values) == 0:
	case f.statement == "radix" && f.sawVector:
		return Misreadf("a second radix follows the vector: keep one memory in a file")
	case f.statement == "radix":
		f.radix, _ = strconv.Atoi(values[0])
		if len(values) > 1 || f.radix != 2 && f.radix != 10 && f.radix != 16 {
			return fmt.Errorf("the radix is %s: use 2, 10 or 16", Quote(strings.Join(values, " ")))
		}
	case f.statement == "" && f.sawVector:
		return fmt.Errorf("%s follows the semicolon that ends the vector: put commas between the words", Quote(values[0]))
	case f.statement == "" || f.radix == 0:
		return errors.New("a .coe file needs memory_initialization_radix=16; and then " +
			"memory_initialization_vector= before its words")
	default:
		f.words, f.sawVector = append(f.words, values...), true
	}
	return nil
}
