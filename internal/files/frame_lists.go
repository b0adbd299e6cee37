package files

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/rmfpga/rmfpga/internal/files/format"
	"github.com/rmfpga/rmfpga/rm"
)

var complexNumber = regexp.MustCompile(`^\(?[-+]?[0-9.][0-9.eE+-]*[-+][0-9.][0-9.eE+-]*[ij]\)?$`)

// parseCell reads a bare line or a table's cell: one token, or a list of bits or soft values.
func (n *notation) parseCell(text string) (content, error) {
	if format.IsBinary(text) || format.ConsistsOf(text, format.HexDigits) {
		return n.parseToken(text)
	}
	if digits, ok := plainBitList(text, n.width); ok && n.llrBits == 0 {
		return content{word: packDigits(digits, n.order == MSBFirst)}, nil
	}
	text = strings.Trim(text, " \t,;|")
	if inner := format.Unquote(text); !strings.ContainsAny(inner, `"'`) {
		text = inner
	}
	if text = strings.Trim(text, "[](){} \t,;"); isSpreadsheetNumber(text) {
		return n.parseToken(text)
	}
	cells := format.SplitList(text)
	if len(cells) == 0 {
		return content{}, fmt.Errorf("there is no %s here", n.noun)
	}
	// A bit string may be spaced for the eye, as in 0110 1001.
	size := len(cells[0])
	if len(cells) == 1 || (size == 4 || size == 8) && format.ConsistsOf(text, "01 ") &&
		!slices.ContainsFunc(cells[:len(cells)-1], func(cell string) bool { return len(cell) != size }) {
		return n.parseToken(strings.Join(cells, ""))
	}
	return n.parseList(cells)
}

// plainBitList is the quick way for the usual list: so many bits, with one comma or space between each two.
func plainBitList(text string, count int) (digits []byte, ok bool) {
	if len(text) != 2*count-1 || text[1] != ',' && text[1] != ' ' {
		return nil, false
	}
	digits = make([]byte, count)
	for i := range digits {
		if digits[i] = text[2*i]; digits[i]|1 != '1' || i > 0 && text[2*i-1] != text[1] {
			return nil, false
		}
	}
	return digits, true
}

// parseList reads a frame that has one bit or value in each cell.
func (n *notation) parseList(cells []string) (content, error) {
	if len(cells) != n.width {
		if err := n.explainColumns(cells); err != nil {
			return content{}, err
		}
	}
	numbers, err := parseNumbers(cells)
	if err != nil {
		return content{}, err
	}
	if n.llrBits == 0 && strings.HasPrefix(cells[0], "+") && !slices.ContainsFunc(numbers, func(x float64) bool { return x != 1 }) {
		return content{}, n.antipodal()
	}
	next, err := n.fromNumbers(numbers)
	if count, unit := len(cells), map[bool]string{true: "bit", false: "value"}[n.llrBits == 0]; err == nil && count != n.width {
		hint, transpose := n.adviseStream(count), ""
		if unit == "value" && count > 1 && count < 4 {
			hint = fmt.Sprintf("to take every number in turn, give --input-format stream; to take one column, add its position, as in --column %d",
				1+max(0, slices.IndexFunc(numbers, func(x float64) bool { return x < 0 })))
		} else if count != 1 {
			transpose = fmt.Sprintf("if the %ss are the columns, transpose the matrix", n.noun)
		}
		err = n.wrongLength(count, unit, hint, transpose)
	}
	return next, err
}

// explainColumns refuses a row that is a table's, with whole words in its cells.
func (n *notation) explainColumns(cells []string) error {
	for i, cell := range cells {
		if len(cell) > 2 && (n.llrBits == 0 || len(cell) == n.width || !format.IsNumber(cell)) && !strings.ContainsAny(cell, " ,;|") && len(cells) > 1 &&
			!strings.Contains(cell, ".") && n.isFrame(cell) {
			return fmt.Errorf("the line has %d columns: keep one %s a line, or say which column holds it, as in --column %d; "+
				"if all are to be read, give --input-format memh; an answer is checked only under a header, such as received,expected",
				len(cells), n.noun, i+1)
		}
	}
	return nil
}

func parseNumbers(cells []string) ([]float64, error) {
	numbers := make([]float64, len(cells))
	comma, point := -1, false
	for i, cell := range cells {
		var ok bool
		switch numbers[i], ok = format.ParseNumber(cell); {
		case ok:
		case cell == "":
			return nil, fmt.Errorf("value %d is empty", i+1)
		case complexNumber.MatchString(cell):
			return nil, fmt.Errorf("value %d is %s, which is complex: save the real parts, or for QPSK each real part and then "+
				"its imaginary part", i+1, format.Quote(cell))
		default:
			return nil, fmt.Errorf("value %d is %s, which is not a number", i+1, format.Quote(cell))
		}
		if point = point || strings.Contains(cell, "."); strings.Contains(cell, ",") {
			comma = i
		}
	}
	if comma >= 0 && point {
		return nil, format.Misreadf("value %d is %s, and others have a decimal point: save the numbers with one decimal mark "+
			"and no thousands separator", comma+1, format.Quote(cells[comma]))
	}
	return numbers, nil
}

// fromNumbers leaves numbers as they are if they may be soft values.
func (n *notation) fromNumbers(numbers []float64) (content, error) {
	if n.llrBits != 0 {
		return content{numbers: numbers}, nil
	}
	word, err := n.bitsOf(numbers)
	return content{word: word}, err
}

// bitsOf takes numbers that must all be 0 or 1.
func (n *notation) bitsOf(numbers []float64) (rm.Word, error) {
	digits := make([]byte, len(numbers))
	for i, x := range numbers {
		switch {
		case !isNotBit(x):
			digits[i] = byte(x)
		case n.isMessage() || math.IsNaN(x) || n.llrBits != 0:
			return nil, fmt.Errorf("value %d is \"%g\", which is not 0 or 1", i+1, x)
		case !slices.ContainsFunc(numbers, func(x float64) bool { return math.Abs(x) != 1 }):
			return nil, n.antipodal()
		default:
			return nil, format.Misreadf("value %d is \"%g\", but the decoder takes hard bits, not soft values: "+
				"give --design ensemble, or threshold them to 0 and 1 first", i+1, x)
		}
	}
	return packDigits(digits, n.order == MSBFirst), nil
}

func (n *notation) antipodal() error {
	err := errors.New("these are +1/-1 values, and either sign could mean 1: convert them to 0 and 1, for BPSK with (1-x)/2")
	if n.isMessage() {
		return format.Misreadf("%w", err)
	}
	return format.Misreadf("%w, or give --design ensemble, for which positive means 0", err)
}

func isNotBit(x float64) bool { return x != 0 && x != 1 }

func isBit(cell string) bool {
	x, ok := format.ParseNumber(cell)
	return ok && !isNotBit(x)
}
