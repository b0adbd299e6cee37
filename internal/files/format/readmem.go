package format

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// readMem reads the syntax of Verilog's $readmemh and $readmemb: words split by white space, comments,
// and @ before a hex address.
func (f *File) readMem() (source, error) {
	var comments commentStripper
	var address uint64
	field := f.fields(func(l line) []string { return Fields(comments.strip(l)) })
	m := &memory{in: f, next: func() (entry, error) {
		for {
			text, ok := field()
			var err error
			switch {
			case !ok:
				return entry{}, comments.end()
			case text[0] == ':':
				return entry{}, errors.New("this is an Intel HEX record: write plain hex words, as $readmemh takes them")
			case strings.HasSuffix(text, ":"):
				return entry{}, Misreadf("%s is an address whose radix the file does not give: keep ModelSim's \"// format=\" line, "+
					"or write @ and hex digits", Quote(text))
			case text[0] != '@':
				address++
				return entry{address - 1, Unquote(text), f.current.number}, nil
			}
			if address, err = parseAddress(text[1:], 16); err != nil {
				return entry{}, fmt.Errorf("%s is not an address: write @ and hex digits", Quote(text))
			}
		}
	}}
	if f.Format == Stream || f.Format == Parts {
		f.Radix = radixOfFormat[ofName(f.Name)]
	}
	return m.rows("a memory file", 0)
}

// isMemory reports whether text with no header holds integers, split by any separator.
func (f *File) isMemory() bool {
	if f.Format == Parts || f.Format == Decimal || f.Format != Bits && !f.Serial() && (f.NamedMemory() || f.hasAddresses()) {
		return true
	}
	// Signed decimal values are often saved under a memory's extension too.
	words := 0
	for _, l := range f.content {
		if !f.Serial() || !ConsistsOf(l.text, HexDigits+"@_xX \t,;|") {
			return false
		}
		if words += len(Fields(l.text)); words >= f.Length || f.IsPipe() || isAddress(l.text) {
			return isAddress(l.text) || f.NamedMemory() || isMemoryFormat(ofName(f.Name)) || f.hasAddresses()
		}
	}
	return f.NamedMemory() || isMemoryFormat(ofName(f.Name))
}

func parseAddress(digits string, radix int) (uint64, error) {
	return strconv.ParseUint(strings.ReplaceAll(digits, "_", ""), radix, 62)
}

func isAddress(text string) bool {
	if !strings.HasPrefix(text, "@") {
		return false
	}
	return ConsistsOf(strings.Fields(text)[0][1:], HexDigits+"_")
}

// Icarus Verilog's $writememh and $writememb give each address as a comment.
var icarusAddress = regexp.MustCompile(`^// 0x[0-9a-f]{8}$`)

func (f *File) hasAddresses() bool {
	var comments commentStripper
	for _, l := range f.lines.upcoming {
		text := comments.strip(l)
		if isAddress(text) || text == "" && icarusAddress.MatchString(l.text) {
			return true
		}
		if f.IsPipe() && !isBlank(text) {
			break
		}
	}
	return false
}
