package files

import (
	"cmp"
	"errors"
	"fmt"
	"math/bits"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rmfpga/rmfpga/internal/files/format"
)

var (
	decimalComma = regexp.MustCompile(`^[+-]?[0-9]+,[0-9]+([eE][+-]?[0-9]+)?$`)
	emptyCell    = regexp.MustCompile(`,\s*,`)
	// What Python and MATLAB print around the numbers of an array, and what parts them apart from a bare comma.
	arrayMarks = regexp.MustCompile(`dtype=[\w.]+|^\w+\s*=|[\w.]+\(|[\[\]{}();|"]`)
)

// A series turns rows into numbers. Its radix, its widths and the meaning of a comma are settled
// once, from the first rows, and hold for the whole file.
type series struct {
	convert       func(cells []string) ([]float64, error)
	decimalCommas bool
	seriesRadix   int
	// Each integer has perInteger fields of fieldBits bits. Both are 0 for plain decimal numbers.
	fieldBits, perInteger int
}

// splitNumbers splits a line at everything but a comma between two numbers, which may be a decimal one.
func splitNumbers(text string) []string {
	if one := format.Unquote(strings.TrimRight(text, ",; \t")); format.IsNumber(one) || format.ConsistsOf(one, format.HexDigits) {
		return []string{one}
	}
	fields := strings.Fields(arrayMarks.ReplaceAllString(emptyCell.ReplaceAllString(strings.Trim(text, ", \t"), " (empty) "), " "))
	for i, field := range fields {
		fields[i] = format.Unquote(strings.Trim(field, ","))
	}
	return slices.DeleteFunc(fields, func(field string) bool { return field == "" })
}

// sampleFields returns the first fields. A pipe is read only until it has given enough for a frame.
func (f *framer) sampleFields(whole bool) (fields []string) {
	needed := f.width
	if f.hints.ValueBits != 0 || f.file.Format == format.Parts {
		needed *= max(f.hints.ValueBits, 1)
	}
	for cell := range f.cells(true) {
		for _, field := range splitNumbers(cell) {
			fields = append(fields, strings.ReplaceAll(field, "_", ""))
			if f.hints.ValueBits != 0 || f.file.Format == format.Parts {
				needed -= max(4*len(field), f.hints.ValueBits)
			} else {
				needed -= max(1, strings.Count(field, ","))
			}
		}
		if needed <= 0 && f.file.IsPipe() && !whole {
			break
		}
	}
	return fields
}

// commasSeparate reports whether some field shows that a comma is no decimal mark.
func (f *framer) commasSeparate() bool {
	return f.hints.ValueBits != 0 || slices.ContainsFunc(f.sampleFields(false), func(field string) bool {
		return strings.Contains(field, ".") || strings.Contains(field, ",") && !decimalComma.MatchString(field)
	})
}

// planSeries settles how rows become numbers.
func (f *framer) planSeries() error {
	c := f.column
	f.decimalCommas = !f.commasSeparate() && slices.ContainsFunc(f.sampleFields(false), decimalComma.MatchString)
	split := func(cells []string) []string {
		fields := splitNumbers(cells[c.Position()-1])
		if f.decimalCommas || len(fields) == 1 && !strings.Contains(fields[0], ",") {
			return fields
		}
		return strings.Split(strings.Join(fields, ","), ",")
	}
	sample := func(whole bool) []string {
		return strings.FieldsFunc(strings.Join(f.sampleFields(whole), " "), func(char rune) bool { return char == ' ' || char == ',' && !f.decimalCommas })
	}
	fields := sample(false)
	if len(fields) == 0 {
		fields = []string{"0"}
	}
	if c.IsList() && !allOf(fields, isBit) {
		split = c.List
	} else if c.Numbered {
		return f.planBus(fields)
	}
	first, saysWidth := fields[0], f.hints.ValueBits != 0 || f.file.Format == format.Parts
	if c.Radix() == 0 && !saysWidth && format.IsBinary(first) && (len(first) > min(f.width, format.MaxValueBits) || len(first) == f.width && f.llrBits == 0) {
		f.seriesRadix, f.fieldBits = 2, 1
		f.convert = func(cells []string) ([]float64, error) {
			return parseNumbers(strings.Split(strings.Join(split(cells), ""), ""))
		}
		return nil
	}
	// Zeros and ones could be of any radix, and a sign bit shows only in a negative value.
	radix, prefixed := f.radixOf(fields)
	if saysWidth && radix == 2 && len(first) < 8 || !saysWidth && f.llrBits != 0 && (radix != 10 || f.file.Memory) {
		if fields = sample(true); len(fields) == 0 {
			fields = []string{first}
		}
		radix, prefixed = f.radixOf(fields)
	}
	digitsOf := func(field string) string {
		if prefixed || radix == 16 && format.HasAnyPrefix(field, "0x", "0X") {
			field, _, _ = cutRadixPrefix(field, 2)
		}
		return field
	}
	if radix == 10 && !saysWidth && !f.file.Memory && !prefixed {
		f.convert = func(cells []string) ([]float64, error) { return f.parsePlain(split(cells)) }
		return nil
	}
	for i, field := range fields {
		fields[i] = digitsOf(field)
	}
	width, err := f.integerBits(fields, radix)
	f.seriesRadix = radix
	f.convert = func(cells []string) (numbers []float64, err error) {
		for _, field := range split(cells) {
			digits, err := format.DigitsOf(digitsOf(field), radix, width)
			if err != nil {
				return nil, err
			}
			numbers = append(numbers, f.fieldsOf(digits)...)
		}
		return numbers, nil
	}
	return cmp.Or(err, f.cutInto(width))
}

// planBus is for a column whose width the file states.
func (f *framer) planBus(sample []string) error {
	c := f.column
	// Hex and binary have leading zeros, and no sign.
	isInteger := func(text string) bool { return format.ConsistsOf(strings.TrimPrefix(text, "-"), format.DecimalDigits) }
	isPadded := func(text string) bool { return text[0] != '-' && (len(text) == (c.Count+3)/4 || len(text) == c.Count) }
	if f.radix == 0 && allOf(sample, isInteger) && !allOf(sample, isPadded) {
		f.radix = 10
	}
	f.convert = func(cells []string) (numbers []float64, err error) {
		var digits []byte
		if digits, f.seriesRadix, err = c.Digits(cells, f.radix); err != nil {
			return nil, err
		}
		return f.fieldsOf(digits), nil
	}
	return f.cutInto(c.Count)
}

// radixOf finds the one radix of a file's fields, and whether each has a prefix that gives it.
func (f *framer) radixOf(fields []string) (radix int, prefixed bool) {
	_, radix, _ = cutRadixPrefix(fields[0], 2)
	if radix != 0 && f.radix != 16 && allOf(fields, func(field string) bool { _, own, _ := cutRadixPrefix(field, 2); return own == radix }) {
		return radix, true
	}
	longest, size := len(slices.MaxFunc(fields, byLength)), f.hints.ValueBits
	isHex := allOf(fields, func(field string) bool { return format.ConsistsOf(field, format.HexDigits) })
	// Digits that are all as long as their values need are hex, even with no letter among them.
	fillsHex := size != 0 && len(slices.MinFunc(fields, byLength)) == longest && 4*longest >= size && 4*longest%size < 4
	switch {
	case f.radix != 0:
		return f.radix, false
	case allOf(fields, format.IsBinary) && longest >= size && (longest > 1 || f.file.Memory):
		return 2, false
	case f.file.Memory, f.file.Format == format.Parts, isHex && (fillsHex || !allOf(fields, format.IsNumber)):
		return 16, false
	}
	return 10, false
}

// integerBits finds the width of integers whose file states none.
func (f *framer) integerBits(fields []string, radix int) (int, error) {
	written := len(slices.MaxFunc(fields, byLength)) * format.Radixes[radix].Bits
	switch {
	case f.hints.ValueBits != 0:
		return max(written, f.hints.ValueBits), nil
	case f.file.Format == format.Parts && written == 0:
		return 1, errors.New("the file does not show how many bits each part has: write the parts in hex or binary, with their leading zeros")
	case f.file.Format == format.Parts:
		return written, nil
	case f.llrBits == 0:
		return 1, nil
	}
	// Every negative value sets the sign bit, so that is the highest bit in use.
	width := 1
	for _, field := range fields {
		if strings.HasPrefix(field, "-") {
			return format.MaxValueBits, nil
		}
		value, _ := strconv.ParseUint(field, radix, format.MaxValueBits)
		width = max(width, bits.Len64(value))
	}
	if width > 1 {
		width = max(width, min(f.llrBits, cmp.Or(written, f.llrBits)))
	}
	return width, nil
}

// cutInto divides integers of so many bits into fields.
func (f *framer) cutInto(width int) error {
	if f.fieldBits = cmp.Or(f.hints.ValueBits, width); f.file.Format == format.Parts && f.hints.ValueBits == 0 {
		if f.fieldBits = 1; f.width%width != 0 {
			return fmt.Errorf("parts of %d bits do not add up to the %d of a %s of %v", width, f.width, f.noun, f.code)
		}
	}
	if f.perInteger = width / f.fieldBits; f.perInteger == 0 {
		return inColumn(f.column, fmt.Errorf("it has only %s, so it cannot hold values of %d: check --value-bits", plural(width, "bit"), f.fieldBits))
	}
	return nil
}

// fieldsOf cuts an integer, whose digits come lowest first, into bits or signed values.
func (f *framer) fieldsOf(digits []byte) []float64 {
	numbers := signedFields(digits, f.fieldBits)
	for i := 0; f.fieldBits == 1 && i < len(numbers); i++ {
		numbers[i] = float64(digits[i] & 1)
	}
	// --bit-order speaks of the fields as they are written, row after row.
	if f.hints.orderGiven() {
		slices.Reverse(numbers)
	}
	return numbers
}

func (f *framer) parsePlain(fields []string) ([]float64, error) {
	numbers := make([]float64, len(fields))
	for i, field := range fields {
		var ok bool
		switch numbers[i], ok = format.ParseNumber(field); {
		case ok && f.decimalCommas && strings.Contains(field, "."), !ok && strings.Contains(field, ","):
			return nil, format.Misreadf("%s does not suit the lines before it, whose commas were taken for decimal marks: "+
				"save the numbers with decimal points, split by spaces", format.Quote(field))
		case strings.HasPrefix(field, "Column"):
			return nil, format.Misreadf("MATLAB and Octave print a wide matrix in blocks of columns: save it with writematrix or save")
		case field == "" && len(fields) == 1 && f.file.Columns == nil:
			return nil, nil
		case !ok:
			return nil, fmt.Errorf("%s is not a number", format.Quote(field))
		}
	}
	return numbers, nil
}

func allOf[T any](items []T, is func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !is(item) })
}
