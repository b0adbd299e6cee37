package format

import (
	"bufio"
	"bytes"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// NewTextReader returns the text of r as UTF-8 with no byte-order mark. It knows UTF-16 and UTF-32 by
// their marks, and UTF-16 also by the zero byte of a first character that is ASCII.
func NewTextReader(r io.Reader) io.Reader {
	buffered := bufio.NewReader(r)
	// Only a start that could be a mark is worth waiting for more bytes: r may be a terminal.
	start, _ := buffered.Peek(2)
	if len(start) == 2 && (start[0] >= 0xef || start[0] == 0) {
		start, _ = buffered.Peek(4)
	}
	var from encoding.Encoding
	switch {
	case bytes.HasPrefix(start, []byte("\xef\xbb\xbf")):
		_, _ = buffered.Discard(3)
		return buffered
	case bytes.HasPrefix(start, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(start, []byte("\x00\x00\xfe\xff")):
		from = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case len(start) < 2:
		return buffered
	case start[0] == 0xff && start[1] == 0xfe, start[0] != 0 && start[1] == 0:
		from = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case start[0] == 0xfe && start[1] == 0xff, start[0] == 0 && start[1] != 0:
		from = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	default:
		return buffered
	}
	return transform.NewReader(buffered, from.NewDecoder())
}
