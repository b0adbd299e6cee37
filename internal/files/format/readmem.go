package format

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"
)

var (
	// The comment in which "mem save" of ModelSim and Questa describes a dump.
	modelSimHeader = regexp.MustCompile(`(?i)^//\s*format=(mti|hex|bin)\b`)
	// Icarus Verilog's $writememh and $writememb give each address as a comment.
	icarusAddress = regexp.MustCompile(`^// 0x[0-9a-f]{8}$`)
)

// readMem reads the syntax of Verilog's $readmemh and $readmemb: words split by white space, comments,
// and @ before a hex address.
func (f *File) readMem() (source, error) {
	if f.Format == Stream || f.Format == Parts {
		f.Radix = radixOfFormat[ofName(f.Name)]
	}
	return f.readWords("a memory file", 0, false)
}

// readModelSim reads a dump whose header is so many lines ahead. It may write an address with a colon after it.
func (f *File) readModelSim(headerAt int) (source, error) {
	f.skip(headerAt + 1)
	says := map[string]string{}
	for field := range strings.FieldsSeq(strings.ToLower(strings.TrimLeft(f.current.text, "/ \t"))) {
		key, value, _ := strings.Cut(field, "=")
		says[key] = value
	}
	radix, addressRadix := RadixNamed(cmp.Or(says["dataradix"], says["format"])), RadixNamed(cmp.Or(says["addressradix"], "h"))
	if radix == 0 || addressRadix == 0 {
		return nil, fmt.Errorf("%s gives no radix that rmfpga reads: save the memory with -dataradix hex", Quote(f.current.text))
	}
	f.Main.SetRadix(radix)
	f.lines.rewrite(func(text string) string {
		if address, words, found := strings.Cut(text, ":"); found && !isComment(text) {
			return "@" + strings.TrimSpace(address) + " " + words
		}
		return text
	})
	// In a memory that is declared from high to low, the words also run that way within a line. The
	// next line's address shows that, or in a dump of one line, the lack of any lower address.
	var below uint64
	descending, lines := false, 0
	for _, l := range f.content {
		fields := strings.Fields(l.text)
		address, err := parseAddress(fields[0][1:], addressRadix)
		if lines++; lines == 2 || err != nil || fields[0][0] != '@' || address == 0 {
			descending = lines == 2 && err == nil && fields[0][0] == '@' && address+1 == below
			break
		}
		below = address + 2 - uint64(len(fields))
		descending = below == 0
	}
	return f.readWords("a ModelSim memory dump", addressRadix, descending)
}

// readWords reads words and @ addresses. Their radix is 0 if the file states none.
func (f *File) readWords(kind string, addressRadix int, descending bool) (source, error) {
	var comments commentStripper
	var address uint64
	field := f.fields(func(l line) []string { return Fields(comments.strip(l)) })
	read, _, err := f.readMemory(kind, descending, func() (e entry, err error) {
		for {
			switch text, ok := field(); {
			case !ok:
				return e, comments.end()
			case text[0] == ':':
				return e, errors.New("this is an Intel HEX record: write plain hex words, as $readmemh takes them")
			case strings.HasSuffix(text, ":"):
				return e, Misreadf("%s is an address whose radix the file does not give: keep ModelSim's \"// format=\" line, "+
					"or write @ and hex digits", Quote(text))
			case text[0] == '@':
				if address, err = parseAddress(text[1:], cmp.Or(addressRadix, 16)); err != nil {
					return e, fmt.Errorf("%s is not an address in radix %d", Quote(text), cmp.Or(addressRadix, 16))
				}
			default:
				e = entry{address, Unquote(text), f.current.number}
				if address++; descending {
					address -= 2
				}
				return e, nil
			}
		}
	})
	return read, err
}

// isMemory reports whether text with no header holds integers, split by any separator.
func (f *File) isMemory() bool {
	named := f.NamedMemory() || f.Serial() && isMemoryFormat(ofName(f.Name))
	if f.Format == Parts || f.Format == Decimal || f.Format == Bits || named && !f.Serial() {
		return f.Format != Bits
	}
	var comments commentStripper
	for _, l := range f.lines.upcoming {
		switch text := comments.strip(l); {
		case isAddress(text), text == "" && icarusAddress.MatchString(l.text):
			return true
		case isBlank(text):
		case f.Serial() && !ConsistsOf(text, HexDigits+"_xX \t,;|"):
			return false // Signed decimal values are often saved under a memory's extension too.
		case f.IsPipe() && (!named || !ConsistsOf(text, DecimalDigits)):
			return named
		}
	}
	return named
}

func isAddress(text string) bool {
	return strings.HasPrefix(text, "@") && ConsistsOf(strings.Fields(text)[0][1:], HexDigits+"_")
}
