package format

import (
	"regexp"
	"slices"
	"strings"
)

// VerilogLiteral matches an integer such as 16'h1a07, and gives its size, radix and digits.
var VerilogLiteral = regexp.MustCompile(`^([0-9]*)'([hHbBdDoO])(.+)$`)

// splitCells splits a CSV row. It reports whether a quoted cell runs on to the next line.
// encoding/csv cannot do this job: it has no bound on a row's length, and no runs of spaces.
func splitCells(text string, separator byte) (cells []string, open bool) {
	if separator != ' ' && !strings.Contains(text, `"`) {
		return strings.Split(text, string(rune(separator))), false
	}
	start, blankSoFar := 0, true
	add := func(end int) {
		if cell := text[start:end]; separator != ' ' || strings.TrimSpace(cell) != "" {
			cells = append(cells, cell)
		}
		start, blankSoFar = end+1, true
	}
	for i := 0; i < len(text); i++ {
		switch char := text[i]; {
		case open && strings.HasPrefix(text[i:], `""`):
			i++
		case open:
			open = char != '"'
		case char == separator, separator == ' ' && char == '\t':
			add(i)
		case char != ' ':
			open, blankSoFar = blankSoFar && char == '"', false
		}
	}
	add(len(text))
	return cells, open
}

// SplitList keeps empty cells, and leaves a decimal comma alone where another mark splits the list.
func SplitList(text string) []string {
	var cells []string
	switch {
	case strings.Contains(text, ";"):
		cells = strings.Split(text, ";")
	case strings.Contains(text, "|"):
		cells = strings.Split(text, "|")
	case !strings.Contains(text, ","):
		cells = strings.Fields(text)
	case hasDecimalCommasAndCommas(text):
		cells = strings.Split(text, ", ")
	default:
		// Commas are decimal if spaces split the list, and no piece has a comma at its edge or two of them.
		cells = strings.Fields(text)
		if len(cells) == 1 || slices.ContainsFunc(cells, func(cell string) bool {
			return strings.Count(cell, ",") > 1 || strings.Trim(cell, ",") != cell
		}) {
			cells, _ = splitCells(text, ',')
		}
	}
	for i, cell := range cells {
		cells[i] = Unquote(cell)
	}
	return cells
}

// hasDecimalCommasAndCommas spots "0,9, -1,2", as .NET joins numbers in much of Europe.
func hasDecimalCommasAndCommas(text string) bool {
	spaced := strings.Count(text, ", ")
	if spaced == 0 || spaced == strings.Count(text, ",") || ConsistsOf(text, "01, ") {
		return false
	}
	return !slices.ContainsFunc(strings.Split(text, ", "), func(cell string) bool { return !IsNumber(cell) || strings.Contains(cell, ".") })
}

func isSeparator(char rune) bool {
	return char == ' ' || char == '\t' || char == '\f' || char == ',' || char == ';' || char == '|'
}

// Unquote strips quotes, and the marks that keep a spreadsheet's cell as text: ="01" and '01.
func Unquote(cell string) string {
	cell = strings.TrimSpace(cell)
	if cell == "" || cell[0] != '"' && cell[0] != '\'' && cell[0] != '=' {
		return cell
	}
	if VerilogLiteral.MatchString(cell) && !ConsistsOf(strings.Trim(cell, "'"), HexDigits) {
		return cell
	}
	return strings.Trim(cell, "\"'= \t")
}

// Fields splits text at every separator.
func Fields(text string) []string { return strings.FieldsFunc(text, isSeparator) }
