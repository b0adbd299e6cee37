package files

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/rmfpga/rmfpga/internal/files/format"
	"github.com/rmfpga/rmfpga/rm"
)

// The content of a frame is a word, or else numbers that may be soft values.
type content struct {
	word    rm.Word
	numbers []float64
	// declared marks numbers that cannot be bits, whatever they are.
	declared bool
	// These say how it was written. Zero stands for decimal, an unstated width and one row.
	radix, valueBits, rows int
}

// A notation reads the frames or messages that one column holds, each in one row. Where nothing gives
// the radix, it tells bits from hex by their length, and refuses what could be either.
type notation struct {
	code     rm.Code
	width    int    // of a frame or a message
	noun     string // "word" or "message"
	llrBits  int    // 0 where only bits are taken
	order    string // LSBFirst, MSBFirst or anything else
	column   *format.Column
	radix    int  // as the file, a flag or an extension gives it, or 0
	onlyBits bool // the user has ruled hex out
	// hexNearby reports whether other words of the file are plainly hex. If it is nil, hex is assumed.
	hexNearby func() bool

	sawBits, sawHex bool
}

// notation returns one for bare text.
func (o Options) notation() *notation {
	n := &notation{code: o.Design.Code(), width: o.Design.Code().N(), noun: "word", llrBits: o.Design.LLRBits, order: o.BitOrder}
	if o.Messages {
		n.width, n.noun, n.llrBits = o.Design.K(), "message", 0
	}
	return n
}

func (o Options) notationOf(file *format.File, c *format.Column) *notation {
	n := o.notation()
	n.column, n.radix, n.onlyBits = c, cmp.Or(c.Radix(), file.Radix), file.Format == format.Bits
	return n
}

func (n *notation) isMessage() bool { return n.noun == "message" }

func (n *notation) hexDigits() int { return (n.width + 3) / 4 }

// trial returns a copy on which a parse leaves no trace and looks no further ahead.
func (n *notation) trial() *notation {
	trial := *n
	trial.hexNearby, trial.sawBits, trial.sawHex = nil, false, false
	return &trial
}

func (n *notation) isFrame(text string) bool {
	_, err := n.trial().parseCell(text)
	return err == nil
}

// fits reports whether the bits that the header numbers can be one frame. A message may have zeros
// above it, and soft values may share a bus, each in the decoder's width or in a byte.
func (n *notation) fits() bool {
	c := n.column
	if n.isMessage() && c.Count > n.width {
		return c.Count < n.code.N() || !c.IsList()
	}
	return !c.Numbered || c.Count == n.width ||
		n.llrBits != 0 && (c.Values && c.Count%n.width == 0 || !c.IsList() && (c.Count == n.width*n.llrBits || c.Count == n.width*8))
}

// read takes the column's frame from a row.
func (n *notation) read(cells []string) (content, error) {
	c := n.column
	if !c.Numbered {
		return n.parseCell(cells[c.Position()-1])
	} else if !n.fits() {
		return content{}, n.wrongLength(c.Count, "bit")
	}
	// Bit numbers place the bits, unless --bit-order says which end of the row is coordinate 0.
	asWritten := c.Descending && (n.order == LSBFirst || n.order == MSBFirst)
	if c.IsList() && c.Count == n.width {
		list := c.List(cells)
		if asWritten {
			slices.Reverse(list)
		}
		return n.parseList(list)
	}
	digits, radix, err := c.Digits(cells, n.radix)
	switch size := c.Count / n.width; {
	case err != nil:
		return content{}, err
	case n.llrBits != 0 && size > 1:
		return content{numbers: signedFields(digits, size), declared: true, radix: radix, valueBits: size}, nil
	case slices.Contains(digits[n.width:], '1'):
		return content{}, fmt.Errorf("it does not fit the %d bits of a %s of %v", n.width, n.noun, n.code)
	}
	if digits = digits[:n.width]; asWritten {
		slices.Reverse(digits)
	}
	return content{word: packDigits(digits, n.order == MSBFirst), radix: radix}, nil
}

// spreadsheetNumber is a bit string as a spreadsheet prints a number: 1.01E+63, 101000000.0 or 101,000,000.
var spreadsheetNumber = regexp.MustCompile(`^([0-9]([.,][0-9]+[eE]\+?|[eE]\+)[0-9]+|[01]{4,}[.,]0+|[01]{1,3}([., ][01]{3}){2,})$`)

// isSpreadsheetNumber spares most cells the regular expression, which would take longer than reading them.
func isSpreadsheetNumber(text string) bool {
	return len(text) < 2000 && strings.ContainsAny(text, ".,+ ") && !strings.Contains(text, "-") && spreadsheetNumber.MatchString(text)
}

// parseToken reads one word that is written without separators.
func (n *notation) parseToken(token string) (content, error) {
	// No decimal word has that many digits, so a table may have columns of both sorts.
	if len(token) == n.width && format.IsBinary(token) && (n.radix <= 2 || n.radix == 10 && len(token) > 10) {
		n.sawBits = true
		return content{word: packDigits(token, n.order == MSBFirst || n.radix == 2 && n.order != LSBFirst), radix: 2}, nil
	}
	if plain := strings.ReplaceAll(token, "_", ""); plain != token && plain != "" {
		return n.parseToken(plain)
	}
	digits, radix, size := cutRadixPrefix(token, n.hexDigits())
	isHex, hexSized := format.ConsistsOf(token, format.HexDigits), !n.onlyBits && len(token) == n.hexDigits()
	switch {
	case size != 0 && size != n.width && (!n.isMessage() || size < n.width):
		return content{}, n.wrongLength(size, "bit")
	case radix != 0:
		return n.parseInteger(digits, radix)
	case isSpreadsheetNumber(token) && !isBit(token):
		return content{}, fmt.Errorf("%s looks like a %s that a spreadsheet turned into a number, which loses digits: "+
			"format the column as text, and enter it again", format.Quote(token), n.noun)
	case n.radix != 0:
		return n.parseInteger(token, n.radix)
	case hexSized && format.IsBinary(token) && (n.sawBits || !n.sawHex && n.hexNearby != nil && !n.hexNearby()):
		return content{}, format.Misreadf("%w; if it is hex, write 0x before it or give --input-format hex", n.wrongLength(len(token), "bit"))
	case hexSized && isHex:
		n.sawHex = true
		return n.parseInteger(token, 16)
	}
	return content{}, n.explainToken(token)
}

// explainToken says why a token of no known radix is no word.
func (n *notation) explainToken(token string) error {
	mostlyBinary := 4*(strings.Count(token, "0")+strings.Count(token, "1")) >= 3*len(token)
	mayBeHex := !n.onlyBits && len(token) != n.width && (n.sawHex || !mostlyBinary)
	switch isHex := format.ConsistsOf(token, format.HexDigits); {
	case format.IsBinary(token) && (!n.sawHex || len(token) > n.hexDigits()+1):
		if len(token) > 1 && len(token) < n.width && token[0] == '1' && n.fitsOther(len(token)) == "" {
			return n.wrongLength(len(token), "bit", "a spreadsheet may have dropped its leading zeros")
		}
		return n.wrongLength(len(token), "bit", n.adviseStream(len(token)))
	case mayBeHex && isHex && len(token) < n.hexDigits():
		return format.Misreadf("%w; if it is hex without leading zeros, give --input-format memh", n.wrongDigitCount(token, 16))
	case mayBeHex && isHex:
		return format.Misreadf("%w", n.wrongDigitCount(token, 16))
	case format.ConsistsOf(token, "+-") && len(token) > 1:
		return n.antipodal()
	case format.IsNumber(token) && !isHex:
		_, err := n.parseList([]string{token})
		return err
	case mayBeHex && len(token) == n.hexDigits() && strings.ContainsAny(token, format.DecimalDigits+"xX"):
		return format.BadDigit(token, 16)
	case !n.sawBits && !n.sawHex && len(token) != n.width && strings.IndexFunc(token, unicode.IsLetter) == 0:
		return fmt.Errorf("%w; if it is a header, give --column %s", format.BadDigit(token, 2), format.ShellWord(token))
	}
	return format.BadDigit(token, 2)
}

// parseInteger reads a word in a known radix. It may lack leading zeros. Only a message may have more
// of them than it needs: a longer word suggests a longer code.
func (n *notation) parseInteger(text string, radix int) (content, error) {
	if radix == 16 && 4*len(text) == n.width && n.order != LSBFirst {
		if word, ok := fromHex(text); ok {
			return content{word: word, radix: radix}, nil
		}
	}
	of := format.Radixes[radix]
	wellFormed := format.ConsistsOf(text, of.Digits)
	if wellFormed && (len(text)-1)*of.Bits >= n.width && (!n.isMessage() || text[0] != '0' || radix != 2 && len(text) == n.width) {
		return content{}, format.Misreadf("%w", n.wrongDigitCount(text, radix))
	}
	digits, err := format.DigitsOf(text, radix, n.width)
	if err != nil && wellFormed {
		err = fmt.Errorf("%w of a %s of %v", err, n.noun, n.code)
	}
	return content{word: packDigits(digits, n.order == LSBFirst), radix: radix}, err
}

// cutRadixPrefix returns the digits after 0x, 0b, VHDL's x" or Verilog's 64'h and the like, with their radix and
// stated size. Without a prefix, those are 0. A token of up to hexDigits that starts with 0b is hex.
func cutRadixPrefix(token string, hexDigits int) (digits string, radix, size int) {
	switch {
	case format.HasAnyPrefix(token, "0x", "0X"):
		return token[2:], 16, 0
	case format.HasAnyPrefix(token, "0b", "0B") && len(token) > hexDigits && format.IsBinary(token[2:]):
		return token[2:], 2, 0
	case format.HasAnyPrefix(token, `x"`, `X"`) && strings.HasSuffix(token[2:], `"`):
		return token[2 : len(token)-1], 16, 0
	case strings.Contains(token, "'"):
		if match := format.VerilogLiteral.FindStringSubmatch(token); match != nil {
			size, _ = strconv.Atoi(match[1])
			return match[3], format.RadixNamed(match[2]), size
		}
	}
	return token, 0, 0
}

// fromHex is the quick way for the usual word, which has all its digits and nothing else.
func fromHex(digits string) (word rm.Word, ok bool) {
	word = rm.NewWord(4 * len(digits))
	for i := range word {
		end := len(digits) - 16*i
		var err error
		if word[i], err = strconv.ParseUint(digits[max(end-16, 0):end], 16, 64); err != nil {
			return nil, false
		}
	}
	return word, true
}

// packDigits makes a word whose coordinate 0 is the first digit, or else the last.
func packDigits[Digits string | []byte](digits Digits, lastFirst bool) rm.Word {
	word := rm.NewWord(len(digits))
	for z := range uint(len(digits)) {
		at := z
		if lastFirst {
			at = uint(len(digits)) - 1 - z
		}
		word[z/64] |= uint64(digits[at]&1) << (z % 64)
	}
	return word
}

// signedFields cuts digits, lowest first, into numbers in two's complement. Digits that fill no field are left out.
func signedFields(digits []byte, size int) []float64 {
	numbers := make([]float64, len(digits)/size)
	for i := range numbers {
		field := digits[i*size:][:size]
		value := -int64(field[size-1] & 1)
		for _, digit := range slices.Backward(field[:size-1]) {
			value = 2*value + int64(digit&1)
		}
		numbers[i] = float64(value)
	}
	return numbers
}
