package format

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/rmfpga/rmfpga/internal/system/progress"
)

// The characters of integers.
const (
	DecimalDigits = "0123456789"
	HexDigits     = "0123456789abcdefABCDEF"
)

// Radixes describes each radix that is read.
var Radixes = map[int]struct {
	Name, Digits, digit string
	Bits                int // of one digit, or 0
}{
	2: {"binary", "01", "0 or 1", 1}, 8: {"octal", "01234567", "an octal digit", 3},
	10: {"decimal", DecimalDigits, "a decimal digit", 0}, 16: {"hex", HexDigits, "a hex digit", 4},
}

// RadixNamed returns the radix that tools call by this name, or 0.
func RadixNamed(name string) int {
	switch name = strings.ToLower(strings.TrimSpace(name)); {
	case strings.Contains(name, "magnitude"):
		return 0
	case name == "h", strings.HasPrefix(name, "hex"):
		return 16
	case name == "b", name == "s", HasAnyPrefix(name, "bin", "symbolic"):
		return 2
	case name == "o", strings.HasPrefix(name, "oct"):
		return 8
	case name == "d", name == "u", HasAnyPrefix(name, "dec", "uns", "signed"):
		return 10
	}
	return 0
}

// DigitsOf returns an integer as exactly width binary digits, the lowest first. A negative decimal
// is in two's complement.
func DigitsOf(text string, radix, width int) ([]byte, error) {
	digits, negative := strings.ReplaceAll(text, "_", ""), false
	if radix == 10 {
		digits, negative = strings.CutPrefix(digits, "-")
	}
	if !ConsistsOf(digits, Radixes[radix].Digits) {
		return nil, BadDigit(digits, radix)
	}
	// Cutting a number that is far too long keeps it too large, and keeps the conversion quick.
	digits = "0" + strings.TrimLeft(digits, "0")
	value, _ := new(big.Int).SetString(digits[:min(len(digits), width+2)], radix)
	fits := value.BitLen() <= width
	if negative && value.Sign() != 0 {
		value.Sub(new(big.Int).Lsh(big.NewInt(1), uint(width)), value)
		fits = value.Sign() > 0 && value.BitLen() == width
	}
	if !fits {
		return nil, fmt.Errorf("%s does not fit the %s", Quote(text), progress.Plural(width, "bit", "bits"))
	}
	written := make([]byte, width)
	for i := range written {
		written[i] = '0' + byte(value.Bit(i))
	}
	return written, nil
}

// BadDigit names the first character that is no digit of the radix.
func BadDigit(token string, radix int) error {
	of, cure := Radixes[radix], ""
	if ConsistsOf(token, of.Digits+"xXzZuU?") {
		cure = "; unknown bits cannot be decoded, so remove the words that have them"
	}
	for i, char := range []rune(token) {
		if !strings.ContainsRune(of.Digits, char) {
			return fmt.Errorf("character %d of %s is %q, which is not %s%s", i+1, Quote(token), char, of.digit, cure)
		}
	}
	return errors.New("the digits are missing")
}

// ParseNumber also takes booleans, a decimal comma, infinities and NaN.
func ParseNumber(cell string) (float64, bool) {
	switch {
	case cell == "0" || strings.EqualFold(cell, "false"):
		return 0, true
	case cell == "1" || strings.EqualFold(cell, "true"):
		return 1, true
	case strings.EqualFold(cell, "-nan") || cell == "NA":
		return math.NaN(), true
	}
	comma := -1
	for i := range len(cell) {
		switch cell[i] {
		case 'x', 'X', '_': // ParseFloat would take Go's own notations.
			return 0, false
		case ',':
			comma = i
		}
	}
	if comma >= 0 {
		cell = cell[:comma] + "." + cell[comma+1:]
	}
	value, err := strconv.ParseFloat(cell, 64)
	return value, err == nil || errors.Is(err, strconv.ErrRange)
}

// IsNumber reports whether [ParseNumber] takes the cell.
func IsNumber(cell string) bool {
	_, ok := ParseNumber(cell)
	return ok
}

// IsBinary takes eight characters at a time, since it sees every byte of a plain file.
func IsBinary(text string) bool {
	const lowBits, ones = 0x0101010101010101, 0x3131313131313131
	i := 0
	for ; i+8 <= len(text); i += 8 {
		if binary.LittleEndian.Uint64([]byte(text[i:i+8]))|lowBits != ones {
			return false
		}
	}
	for ; i < len(text); i++ {
		if text[i]|1 != '1' {
			return false
		}
	}
	return text != ""
}

// ConsistsOf reports whether the text has some of these characters, and no others.
func ConsistsOf(text, chars string) bool { return text != "" && strings.Trim(text, chars) == "" }

// HasAnyPrefix reports whether the text starts with one of the prefixes.
func HasAnyPrefix(text string, prefixes ...string) bool {
	for _, prefix := range prefixes {
		if strings.HasPrefix(text, prefix) {
			return true
		}
	}
	return false
}
