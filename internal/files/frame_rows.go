package files

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/rmfpga/rmfpga/internal/files/format"
)

// A framer turns the rows of the main column into frames. Either each row is a frame, or its series
// gives a few numbers for each row, and a frame takes as many rows as it needs.
type framer struct {
	*notation
	series // in use if its convert is set
	hints  Hints
	file   *format.File
	rows   *roles
	left   []float64 // of the row in hand
	row    format.Row
}

func newFramer(file *format.File, rows *roles, o Options) (*framer, error) {
	c := file.Main
	f := &framer{notation: o.notationOf(file, c), hints: o.Hints, file: file, rows: rows}
	if err := f.checkShape(c.Shape); err != nil {
		return nil, err
	}
	isWide := c.Count > format.MaxValueBits || c.Count == f.width && c.IsList()
	switch {
	case rows.isFailureFile:
		f.radix = 0
	case c.Shape != nil && o.ValueBits == 0, !file.IsText() && o.ValueBits == 0:
	case file.Serial() && (file.Format != format.Stream || !isWide || o.ValueBits != 0), f.hasValueOnEachRow():
		return f, f.planSeries()
	}
	if !f.fits() {
		hint := f.adviseRows(c.Count)
		if c.Count > f.width && c.Label != "" {
			hint = "to take some of its bits, give --column " + format.ShellWord(c.Lowest(f.width))
		}
		return nil, inColumn(c, f.wrongLength(c.Count, "bit", hint))
	}
	f.hexNearby = func() bool { return rows.hasHex(f.notation) }
	return f, f.checkRadix()
}

func (f *framer) takesOneRow() bool {
	return f.convert == nil || f.hints.ValueBits != 0 && f.perInteger >= f.width && f.perInteger < 2*f.width
}

// cells lists the main column's first cell in the rows that the file is judged from.
func (f *framer) cells(wait bool) func(yield func(string) bool) {
	return func(yield func(string) bool) {
		for row := range f.rows.sample(wait) {
			if own, _ := f.column.Cells(row.Cells); row.Cells != nil && !yield(own[0]) {
				return
			}
		}
	}
}

// hasValueOnEachRow spots a vector of soft values by a sign or a fraction, which no word has.
func (f *framer) hasValueOnEachRow() bool {
	if f.llrBits == 0 || f.column.Numbered || f.radix != 0 || f.file.Memory || f.hints.formatGiven() && f.file.Columns != nil {
		return false
	}
	for cell := range f.cells(true) {
		fields := splitNumbers(cell)
		if len(fields) != 1 || len(fields[0]) > 40 || !format.IsNumber(fields[0]) || f.file.IsPipe() && f.isFrame(cell) {
			return false
		}
		if x, _ := format.ParseNumber(fields[0]); strings.ContainsAny(fields[0], "-.,") && isNotBit(x) && (x < 1000 || !isSpreadsheetNumber(fields[0])) {
			return !f.commasSeparate() || !strings.Contains(strings.Join(f.sampleFields(false), ""), ",")
		}
	}
	return false
}

// checkRadix settles the radix of a memory's words, and checks that integers are as long as words.
func (f *framer) checkRadix() (err error) {
	if f.column.Numbered || f.column.Shape != nil || !f.file.IsText() {
		return nil
	}
	if f.file.Memory && f.radix == 0 {
		if f.radix, err = f.memoryRadix(); err != nil {
			return f.atFirstRow(err)
		}
	}
	// A radix in a column's name, or a format that the user has named, leaves no doubt.
	if f.column.Radix() > 10 && !f.file.Memory || f.hints.formatGiven() && f.hints.Format != format.Hex {
		return nil
	}
	var words []string
	radix := f.radix
	for cell := range f.cells(false) {
		digits, prefixed, size := cutRadixPrefix(strings.ReplaceAll(cell, "_", ""), f.hexDigits())
		if radix = cmp.Or(radix, prefixed); radix == 0 || size != 0 {
			return nil
		}
		words = append(words, digits)
	}
	named := map[int]string{2: format.MemB, 10: format.Decimal}[radix]
	return f.atFirstRow(f.checkIntegers(words, radix, cmp.Or(named, format.MemH)))
}

func (f *framer) atFirstRow(err error) error {
	for row := range f.rows.sample(false) {
		return format.AtLine(row.Line, err)
	}
	return err
}

// memoryRadix tells $readmemh from $readmemb, which share their extensions.
func (f *framer) memoryRadix() (int, error) {
	var words []string
	for cell := range f.cells(true) {
		word := strings.ReplaceAll(cell, "_", "")
		if !format.IsBinary(word) {
			return 16, nil
		}
		if words = append(words, word); len(word) == f.width || len(word) > f.hexDigits() && f.file.IsPipe() {
			break
		}
	}
	switch err := f.checkIntegers(words, 2, format.MemB); {
	case words == nil:
		return 16, nil
	case err != nil && len(slices.MaxFunc(words, byLength)) == 1:
		return 0, err
	case len(slices.MaxFunc(words, byLength)) <= f.hexDigits():
		return 0, withHints(fmt.Sprintf("words such as %s could be hex or binary: if it is hex, give --input-format memh, "+
			"and otherwise --input-format memb", format.Quote(words[0])), f.adviseValueBits(len(words[0])))
	case !f.file.NamedMemory() && !f.hints.orderGiven():
		return 0, errors.New("the addresses suggest a memory file, whose bits run the other way from a " +
			"bit string's: give --input-format memb, or --bit-order")
	}
	return 2, nil
}

func byLength(a, b string) int { return len(a) - len(b) }

// next returns a frame, and the row in which it starts.
func (f *framer) next() (content, format.Row, error) {
	if f.convert != nil {
		return f.gather()
	}
	row, err := f.rows.next()
	var next content
	switch {
	case err != nil:
		return next, row, err
	case row.Cells != nil:
		if next, err = f.read(row.Cells); err != nil && f.file.Columns == nil && format.IsPrintedArray(row.Cells[0]) {
			err = fmt.Errorf("this looks like a printed array, whose lines are not one %s each: give --input-format stream", f.noun)
		}
	case len(row.Numbers) != f.width:
		err = f.shortLastFrame(len(row.Numbers))
	case f.file.Format == format.Unpacked:
		next.word, err = f.bitsOf(row.Numbers)
	default:
		next, err = f.fromNumbers(row.Numbers)
	}
	return next, row, inColumn(f.column, err)
}

// gather takes the numbers of one frame from the series.
func (f *framer) gather() (next content, first format.Row, err error) {
	numbers, rows := make([]float64, 0, f.width), min(len(f.left), 1)
	for first = f.row; len(numbers) < f.width; {
		if len(f.left) == 0 {
			if f.row, err = f.rows.next(); errors.Is(err, io.EOF) && len(numbers) > 0 {
				// A stray number anywhere would have shifted every frame after it.
				return next, first, format.Misreadf("%w", withHints(f.shortLastFrame(len(numbers)).Error(),
					map[int]string{1: "if the first line is a header, as pandas writes 0, cut that off instead"}[len(numbers)]))
			}
			if err == nil {
				f.left, err = f.convert(f.row.Cells)
			}
			if err != nil {
				return next, f.row, inColumn(f.column, err)
			}
			if rows++; len(numbers) == 0 {
				first, rows = f.row, 1
			}
		}
		taken := min(len(f.left), f.width-len(numbers))
		numbers, f.left = append(numbers, f.left[:taken]...), f.left[taken:]
	}
	// What is left of an integer is padding, unless it holds whole frames.
	if f.perInteger > 1 && len(f.left)%f.perInteger < f.width {
		f.left = f.left[len(f.left)%f.perInteger:]
	}
	if f.fieldBits == 1 {
		next.word, err = f.bitsOf(numbers)
	} else {
		next, err = f.fromNumbers(numbers)
	}
	next.radix, next.valueBits, next.rows, next.declared = f.seriesRadix, f.fieldBits, rows, f.hints.ValueBits != 0
	return next, first, err
}

// inColumn names the column in which an error was found, if it has a name.
func inColumn(c *format.Column, err error) error {
	if _, located := errors.AsType[format.LineError](err); err == nil || located || c.Label == "" || errors.Is(err, io.EOF) {
		return err
	}
	return fmt.Errorf("column %s: %w", c.Label, err)
}
