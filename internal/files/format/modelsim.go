package format

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
)

// The comment in which "mem save" of ModelSim and Questa describes a dump.
var modelSimHeader = regexp.MustCompile(`(?i)^//\s*format=(mti|hex|bin)\b`)

// A modelSimLine is "ADDRESS: WORD ...", "@ADDRESS WORD ..." or only words.
type modelSimLine struct {
	address    uint64
	hasAddress bool
	words      []string
}

// readModelSim reads a dump whose header is so many lines ahead.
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
	descending := f.descendsInModelSim(addressRadix)
	var comments commentStripper
	var rest modelSimLine
	address := uint64(0)
	m := &memory{in: f, next: func() (entry, error) {
		for len(rest.words) == 0 {
			if !f.advance() {
				return entry{}, comments.end()
			}
			var err error
			if rest, err = parseModelSimLine(comments.strip(f.current), addressRadix); err != nil {
				return entry{}, err
			}
			if rest.hasAddress {
				address = rest.address
			}
		}
		e := entry{address, rest.words[0], f.current.number}
		if rest.words = rest.words[1:]; descending {
			address--
		} else {
			address++
		}
		return e, nil
	}}
	if descending {
		if err := m.sort(); err != nil {
			return nil, err
		}
	}
	return m.rows("a ModelSim memory dump", radix)
}

func parseModelSimLine(text string, addressRadix int) (modelSimLine, error) {
	address, words, found := strings.Cut(text, ":")
	if !found && strings.HasPrefix(text, "@") {
		address = strings.Fields(text)[0]
		address, words = address[1:], text[len(address):]
	} else if !found {
		return modelSimLine{words: strings.Fields(text)}, nil
	}
	at, err := parseAddress(strings.TrimSpace(address), addressRadix)
	if err != nil {
		return modelSimLine{}, fmt.Errorf("%s is not an address in the header's addressradix", Quote(address))
	}
	return modelSimLine{at, true, strings.Fields(words)}, nil
}

// descendsInModelSim spots a memory declared from high to low, whose words also run that way within a line.
func (f *File) descendsInModelSim(addressRadix int) bool {
	var first *modelSimLine
	for _, l := range f.content {
		parsed, _ := parseModelSimLine(l.text, addressRadix)
		if first != nil {
			return parsed.hasAddress && parsed.address+uint64(len(first.words)) == first.address
		}
		if first = &parsed; first.address == 0 {
			return false
		}
	}
	return first != nil && first.address+1 == uint64(len(first.words))
}
