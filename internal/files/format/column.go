package format

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// MaxValueBits is the widest probe or memory word that is taken for one soft value.
const MaxValueBits = 32

// A piece is a cell that holds some of a column's bits. Left and right are the numbers of its first and last digit.
type piece struct {
	cell, left, right int
	radix             int // 0 if the file does not say
}

func (p piece) low() int   { return min(p.left, p.right) }
func (p piece) width() int { return max(p.left, p.right) - p.low() + 1 }

// A Column is one quantity of a row. It takes one cell, or several if their names number its bits.
type Column struct {
	// Label is its name as the file writes it, without the bit numbers of pieces.
	Label string
	// Numbered says that the file numbers its bits. Once arranged, Count of them are wanted, and
	// Descending says that the highest is written first.
	Numbered, Descending bool
	Count                int
	// Values marks pieces that are each a probe of one soft value.
	Values bool
	// Shape is that of the array which holds it, where the file states one.
	Shape []int64
	// Likely marks a column that seems to hold frames.
	Likely bool
	// Unused may be set before the first row is read. The column's cells may then be left empty.
	Unused bool

	path   string // in lower case, without bit numbers
	pieces []piece
	from   int // the lowest bit that is wanted
}

// Radix returns the one that the file states, or 0.
func (c *Column) Radix() int { return c.pieces[0].radix }

// SetRadix settles the radix of a column that states none.
func (c *Column) SetRadix(radix int) { c.pieces[0].radix = radix }

// Position counts the row's cells from 1.
func (c *Column) Position() int { return c.pieces[0].cell + 1 }

// Name is the last part of the path, as words joined by underscores.
func (c *Column) Name() string { return strings.Join(c.Words(), "_") }

// Words splits the last part of the path, in lower case.
func (c *Column) Words() []string {
	label := c.Label
	if match := bitRange.FindStringSubmatch(label); match != nil {
		label = match[1]
	}
	label = label[strings.LastIndexAny(label, "/|")+1:]
	return strings.FieldsFunc(strings.ToLower(camelCase.ReplaceAllString(label, "${1}_$2")), func(char rune) bool {
		return !unicode.IsLetter(char) && !unicode.IsDigit(char)
	})
}

// IsList reports whether each bit has a cell of its own.
func (c *Column) IsList() bool {
	return len(c.pieces) > 1 && !slices.ContainsFunc(c.pieces, func(p piece) bool { return p.width() > 1 })
}

// Arrange puts the pieces in order of bit number, and refuses gaps and repeats.
func (c *Column) Arrange() error {
	if !c.Numbered || c.Count != 0 {
		return nil
	}
	// SignalTap writes a bus, and then its bits one by one.
	bits := slices.DeleteFunc(slices.Clone(c.pieces), func(p piece) bool { return p.width() > 1 })
	if len(bits) == len(c.pieces)-1 && slices.ContainsFunc(c.pieces, func(p piece) bool {
		return p.width() == len(bits) && (&Column{pieces: bits}).overlaps(p)
	}) && len(bits) > 1 {
		c.pieces = bits
	}
	if c.Descending = c.pieces[0].left > c.pieces[len(c.pieces)-1].right; !c.IsList() {
		c.Descending = !slices.ContainsFunc(c.pieces, func(p piece) bool { return p.left < p.right })
	}
	slices.SortStableFunc(c.pieces, func(a, b piece) int { return a.low() - b.low() })
	next := c.pieces[0].low()
	for _, p := range c.pieces {
		if p.low() < next {
			return fmt.Errorf("the header has bit %d of %s twice: rename one", p.low(), Quote(c.Label))
		} else if p.low() > next {
			return fmt.Errorf("the header lacks bit %d of %s", next, Quote(c.Label))
		}
		next += p.width()
	}
	c.from, c.Count = c.pieces[0].low(), next-c.pieces[0].low()
	return nil
}

// Select narrows an arranged column to the range of bits that a name such as rx[23:8] gives, if any.
func (c *Column) Select(name string) error {
	if wanted := columnOf(0, name); wanted.Numbered && c.Numbered && !strings.HasSuffix(c.path, strings.ToLower(name)) {
		p := wanted.pieces[0]
		if p.low() < c.from || p.low()+p.width() > c.from+c.Count {
			return fmt.Errorf("%s has only bits %d to %d", Quote(c.Label), c.from, c.from+c.Count-1)
		}
		c.from, c.Count = p.low(), p.width()
	}
	return nil
}

// Lowest names so many of the column's lowest bits, for [Column.Select].
func (c *Column) Lowest(count int) string {
	return fmt.Sprintf("%s[%d:%d]", c.path, c.from+count-1, c.from)
}

// LastCell returns the index of the last cell that the column takes.
func (c *Column) LastCell() int {
	return slices.MaxFunc(c.pieces, func(a, b piece) int { return a.cell - b.cell }).cell
}

// Cells returns the column's cells in the order of its pieces, and whether any has text.
func (c *Column) Cells(cells []string) (own []string, filled bool) {
	own = make([]string, len(c.pieces))
	for i, p := range c.pieces {
		if p.cell < len(cells) {
			own[i] = Unquote(cells[p.cell])
		}
		filled = filled || !isBlank(own[i]) && !slices.Contains(noValue, own[i])
	}
	return own, filled
}

// noValue holds what R, pandas, MATLAB and people write in place of an empty cell.
var noValue = strings.Fields("- NA N/A n/a NaN nan None null")

// List returns the wanted cells of a column that has one for each bit.
func (c *Column) List(cells []string) []string {
	own, _ := c.Cells(cells)
	return own[c.from-c.pieces[0].low():][:c.Count]
}

// Digits returns the wanted bits as binary digits, the lowest bit number first, and the radix that they were in.
func (c *Column) Digits(cells []string, radixByFlag int) (all []byte, radix int, err error) {
	own, _ := c.Cells(cells)
	for i, p := range c.pieces {
		text := own[i]
		radix = cmp.Or(p.radix, radixByFlag)
		switch plain := strings.ReplaceAll(text, "_", ""); {
		case radix == unreadableRadix:
			return nil, 0, errors.New("its radix is not one of numbers: export it in hex")
		case HasAnyPrefix(text, "0x", "0X"):
			text, radix = text[2:], 16
		case radix != 2 && radix != 10 && strings.HasSuffix(text, "h"):
			text, radix = text[:len(text)-1], 16
		case radix != 0:
		case len(plain) == p.width() && IsBinary(plain), p.width() == 1:
			radix = 2
		case len(plain) == (p.width()+3)/4 && !strings.HasPrefix(text, "-"), !ConsistsOf(text, "-"+DecimalDigits):
			radix = 16
		default:
			return nil, 0, Misreadf("the file does not give the radix of %s: give --input-format dec or --input-format hex", Quote(text))
		}
		digits, err := DigitsOf(text, radix, p.width())
		if err != nil {
			return nil, 0, err
		}
		if p.left < p.right {
			slices.Reverse(digits)
		}
		all = append(all, digits...)
	}
	return all[c.from-c.pieces[0].low():][:c.Count], radix, nil
}

// Number reads the column as one small number, such as a flag or a count.
func (c *Column) Number(cells []string) (int, bool) {
	own, _ := c.Cells(cells)
	if radix := c.pieces[0].radix; c.Numbered && (radix != 0 || len(own) > 1 || len(own[0]) == c.Count) {
		digits, _, err := c.Digits(cells, 0)
		slices.Reverse(digits)
		value, tooLarge := strconv.ParseInt(string(digits), 2, 32)
		return int(value), err == nil && tooLarge == nil
	}
	text := strings.ToLower(own[0])
	if digits, isHex := strings.CutPrefix(text, "0x"); isHex || c.pieces[0].radix == 16 {
		value, err := strconv.ParseUint(digits, 16, 31)
		return int(value), err == nil
	}
	if value, isWord := map[string]int{"no": 0, "yes": 1}[text]; isWord {
		return value, true
	}
	value, ok := ParseNumber(text)
	return int(value), ok && value >= 0 && value < 1<<31 && value == float64(int(value))
}
