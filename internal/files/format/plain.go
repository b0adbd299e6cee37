package format

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// maxPreamble is how many lines with text may stand above a header or the first word.
const maxPreamble = 100

// readLines reads a file that says nothing of itself. Each line that has more than comments is a row of one cell.
func (f *File) readLines() (source, error) {
	for _, l := range f.content {
		if f.Serial() && f.Column != "" && len(Fields(l.text)) > 1 && !IsNumber(l.text) {
			return nil, fmt.Errorf("no header names a column %s: add one, or leave --column out to take every number", Quote(f.Column))
		}
		break
	}
	var comments commentStripper
	return func() (Row, error) {
		for f.advance() {
			text := f.current.text
			if comments.openedAt != 0 || !IsBinary(text) {
				if text = comments.strip(f.current); isBlank(text) || ConsistsOf(text, "[],; ") {
					continue
				}
				if isAddress(text) {
					return Row{}, Misreadf("this is an address of a memory file: give --input-format memh or memb")
				}
			}
			return Row{Cells: []string{text}}, nil
		}
		return Row{}, comments.end()
	}, nil
}

// arrayStart is how Python prints an array or a list of numpy's numbers, and how MATLAB assigns a matrix.
var arrayStart = regexp.MustCompile(`^((array|tensor)\(\[|\[+np\.|\w+\s*=\s*\[[-+.0-9 ,]{8,})`)

// IsPrintedArray spots a row of numbers that was wrapped, or several rows on one line.
func IsPrintedArray(text string) bool {
	if arrayStart.MatchString(text) {
		return true
	}
	opened, closed := strings.Count(text, "["), strings.Count(text, "]")
	return opened > 0 && ConsistsOf(text, DecimalDigits+"+-e[](),;. ") &&
		(closed == 0 || opened > 1 && closed > 1 || strings.Contains(strings.TrimRight(text, "]; "), ";"))
}

// dropTitle blanks out prose above the first word, with a note. Prose with no word below it stays, to be refused.
func (f *File) dropTitle() {
	var titles []int
	isOurs := func(text string) bool {
		return strings.EqualFold(Unquote(strings.Trim(text, ",; \t")), f.MainName())
	}
	for i, l := range f.content {
		if len(titles) > maxPreamble {
			return
		}
		if isOurs(l.text) || f.isProse(l.text) && !f.isFrame(l.text) {
			titles = append(titles, i)
			continue
		}
		for _, at := range titles {
			title := &f.lines.Ahead[at]
			if !isOurs(title.text) && f.LooksLikeText() {
				f.Notef("%s:%d: took %s for a title", f.Name, title.number, Quote(title.text))
			}
			title.text = ""
		}
		return
	}
}

// displayedName is the line above a matrix that MATLAB or Octave displays.
var displayedName = regexp.MustCompile(`^[A-Za-z]\w* =$`)

// isProse tells a title from a damaged word, which must be refused and not passed over.
func (f *File) isProse(text string) bool {
	wordSized := len(text) == f.Length || len(text) == (f.Length+3)/4
	if isSpreadsheetError(text) || IsPrintedArray(text) || wordSized && strings.ContainsAny(text, "0123456789") && !strings.Contains(text, " ") {
		return false
	}
	if displayedName.MatchString(text) {
		return true
	}
	letters, others, numbers := 0, 0, 0
	for _, field := range Fields(text) {
		field = strings.ToLower(Unquote(field))
		// A label before a word, as in "rx = [0 1 ...", does not make its line a title.
		plain := strings.Trim(field[strings.LastIndexAny(field, "=:")+1:], "[](){}")
		if IsNumber(plain) {
			numbers++
		}
		if f.Length >= 8 && (numbers == f.Length || len(plain) == f.Length && IsBinary(plain)) {
			return false
		}
		if IsNumber(field) && !ConsistsOf(field, "0123456789") || field == "na" {
			others += len(field)
			continue
		}
		for _, char := range field {
			if unicode.IsLetter(char) && !strings.ContainsRune(HexDigits+"xz", char) {
				letters++
			} else if strings.ContainsRune(HexDigits, char) {
				others++
			}
		}
	}
	return letters >= 2 && 4*letters >= others
}

// dropRowNumbers cuts off a first column that counts the rows, as pandas writes it, where each row
// has one frame or one value beside it. A pipe would have to be waited for to tell.
func (f *File) dropRowNumbers() {
	if f.IsPipe() || f.Column != "" {
		return
	}
	rows, start, columns, headerAt := 0, 0, 0, -1
	for i, l := range f.content {
		if rows == 0 && l.text == ",0" {
			headerAt = i
			continue
		}
		cells := SplitList(l.text)
		number, err := strconv.Atoi(cells[0])
		if rows == 0 {
			start, columns = number, len(cells)
		}
		if err != nil || start > 1 || number != start+rows || len(cells) != columns || !IsNumber(cells[columns-1]) {
			return
		}
		rows++
	}
	frameToARow := columns == f.Length+1 && rows >= 3
	valueToARow := columns == 2 && rows >= f.Length
	if !frameToARow && !valueToARow {
		return
	}
	f.Notef("%s: the first column only counts the rows, and is left out", f.Name)
	if headerAt >= 0 {
		f.lines.Ahead[headerAt].text = ""
	}
	f.lines.rewrite(func(text string) string {
		if isComment(text) {
			return text
		}
		rest := strings.TrimLeft(text, " \t")
		if cut := strings.TrimLeft(rest, DecimalDigits); cut != rest && cut != "" && isSeparator(rune(cut[0])) {
			return cut[1:]
		}
		return text
	})
}
