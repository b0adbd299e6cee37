package files

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/rmfpga/rmfpga/internal/files/format"
	"github.com/rmfpga/rmfpga/internal/system/progress"
	"github.com/rmfpga/rmfpga/rm"
)

// This file explains frames of the wrong length.

func plural(count int, noun string) string { return progress.Plural(count, noun, noun+"s") }

// withHints adds those of the hints that are not empty.
func withHints(text string, hints ...string) error {
	return errors.New(strings.Join(slices.DeleteFunc(append([]string{text}, hints...), func(hint string) bool { return hint == "" }), "; "))
}

// wrongLength refuses a frame of so many bits or values, and says what else it could be.
func (n *notation) wrongLength(count int, unit string, hints ...string) error {
	if unit == "bit" {
		hints = append([]string{n.adviseValueBits(count)}, hints...)
	}
	return withHints(fmt.Sprintf("found %s, but a %s of %v has %d", plural(count, unit), n.noun, n.code, n.width),
		append([]string{n.fitsOther(count)}, hints...)...)
}

func (n *notation) wrongDigitCount(digits string, radix int, hints ...string) error {
	length := len(digits) * format.Radixes[radix].Bits
	switch {
	case radix != 16:
		return n.wrongLength(length, "bit", hints...)
	case n.column != nil && n.column.Radix() != 0:
		hints = append(hints, "if it is not hex, mend the radix that the file states")
	case len(digits) == n.width && format.IsBinary(digits):
		hints, length = []string{"it looks binary: give --input-format bits or memb"}, 0
	case format.ConsistsOf(digits, format.DecimalDigits) && (digits[0] != '0' || len(digits) == 1):
		hints = append(hints, "if it is decimal, give --input-format dec")
	}
	return withHints(fmt.Sprintf("found %s, but a %s of %v has %d", plural(len(digits), "hex digit"), n.noun, n.code, n.hexDigits()),
		append([]string{n.fitsOther(length), n.adviseValueBits(length)}, hints...)...)
}

func (n *notation) shortLastFrame(count int) error {
	return fmt.Errorf("the last %s is short, with %d of the %d values of %v: check -m, or cut it off", n.noun, count, n.width, n.code)
}

// fitsOther says what else a string of so many bits could be, or nothing.
func (n *notation) fitsOther(length int) string {
	var fits []string
	switch {
	case n.isMessage() && length == n.code.N():
		return "that is the length of an encoded word"
	case n.isMessage() && length == n.code.K():
		return "that is the length of a message with no --checks"
	case n.isMessage():
		for m := 2; m <= 10; m++ {
			for r := 1; r < m; r++ {
				if code, _ := rm.NewCode(m, r); code.K() == length {
					fits = append(fits, fmt.Sprintf("-m %d -r %d", m, r))
				}
			}
		}
	case length >= 4 && length <= 1024 && length&(length-1) == 0:
		fits = []string{fmt.Sprintf("-m %d", bits.Len(uint(length))-1)}
	case length == n.code.K():
		return "that is the length of a message: encode it first"
	}
	if fits == nil {
		return ""
	}
	return "that would fit " + strings.Join(fits, " or ")
}

// adviseStream is for a line of so many bits or values.
func (n *notation) adviseStream(count int) string {
	if count != 1 && (count <= n.width+n.width/16 || n.fitsOther(count) != "" && count%n.width != 0) {
		return ""
	}
	return fmt.Sprintf("if a line need not be one %s, give --input-format stream", n.noun)
}

// adviseValueBits is for an integer of so many bits.
func (n *notation) adviseValueBits(count int) string {
	switch size := count / n.width; {
	case n.llrBits == 0 || count < 3:
		return ""
	case count%n.width == 0 && size > 2 && size <= 64:
		return fmt.Sprintf("if it holds %d values of %d bits, give --value-bits %[2]d", n.width, size)
	case count%8 == 0:
		return "if it holds soft values, give their width, as in --value-bits 8"
	}
	return "if it holds soft values, give their width with --value-bits"
}

// adviseRows is for rows of so many bits, if each could be one bit or value of a frame, or a part of a word.
func (n *notation) adviseRows(count int) string {
	switch {
	case count == 1 || n.llrBits != 0 && count <= 16:
		return "if each is one bit or value of a frame, give --input-format stream"
	case count > 0 && count < n.width && n.width%count == 0:
		return fmt.Sprintf("if a %s of bits takes %d of them, the lowest first, give --input-format parts", n.noun, n.width/count)
	}
	return ""
}

// checkShape refuses an array whose rows are not frames. A vector may hold frames end to end, and so
// may one long row, unless it is as long as another code's frame.
func (n *notation) checkShape(shape []int64) error {
	if len(shape) == 0 {
		return nil
	}
	last, hint := int(shape[len(shape)-1]), ""
	oneRow := slices.Max(append([]int64{1}, shape[:len(shape)-1]...)) == 1
	switch {
	case last == n.width, last%n.width == 0 && (len(shape) == 1 || oneRow && n.fitsOther(last) == ""):
		return nil
	case len(shape) == 1 && last > n.width:
		return fmt.Errorf("the array has %d values, so %w", last, n.shortLastFrame(last%n.width))
	case shape[0] == int64(n.width):
		hint = fmt.Sprintf("if the %ss are the columns, save its transpose", n.noun)
	case last == (n.width+7)/8:
		hint = "if they are packed bits, save numpy's unpackbits of them"
	}
	return fmt.Errorf("in each row, %w", n.wrongLength(last, "value", hint))
}

// checkIntegers refuses integers of a known radix that would be read as words with many leading zeros,
// where they are more likely single values or a shorter code's words. Naming the format overrules it.
func (n *notation) checkIntegers(words []string, radix int, named string) error {
	if len(words) == 0 {
		return nil
	}
	digitBits, many := format.Radixes[radix].Bits, len(words) >= 8
	most := 1.0
	if n.llrBits != 0 {
		most = float64(int(1) << min(n.width/2, 16))
	}
	small, someSet, alike, padded := len(words) >= n.width && n.width >= 16, false, digitBits != 0, false
	for _, word := range words {
		digits, err := format.DigitsOf(strings.TrimPrefix(word, "-"), radix, 32)
		small = small && err == nil && len(word)*digitBits < n.width && signedFields(append(digits, '0'), 33)[0] <= most
		someSet = someSet || slices.Contains(digits, '1')
		alike = alike && len(word) == len(words[0]) && format.ConsistsOf(word, format.Radixes[radix].Digits)
		if padded = padded || strings.HasPrefix(word, "0"); !small && !alike {
			return nil
		}
	}
	length := len(words[0])
	switch bits := length * digitBits; {
	case small && someSet && (!alike || bits <= 8):
		return format.Misreadf("each number seems to be one bit or value: give --input-format stream; "+
			"if each is a whole %s, give --input-format %s", n.noun, named)
	case !alike || bits >= n.width || !many && (length == 1 || !padded && (length < 4 || n.fitsOther(bits) == "")):
		return nil
	default:
		hint := ""
		if many && len(words)*bits%n.width == 0 || small {
			hint = n.adviseRows(bits)
		}
		return format.Misreadf("%w; if they only lack leading zeros, give --input-format %s", n.wrongDigitCount(words[0], radix, hint), named)
	}
}
