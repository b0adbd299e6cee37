package format

import (
	"io"
	"strings"
	"testing"
)

func TestEveryEncodingGivesUTF8(t *testing.T) {
	for _, data := range []string{
		"1é", "\xef\xbb\xbf1é",
		"\xff\xfe1\x00\xe9\x00", "\xfe\xff\x001\x00\xe9", "1\x00\xe9\x00", "\x001\x00\xe9",
		"\xff\xfe\x00\x001\x00\x00\x00\xe9\x00\x00\x00", "\x00\x00\xfe\xff\x00\x00\x001\x00\x00\x00\xe9",
	} {
		if got, err := io.ReadAll(NewTextReader(strings.NewReader(data))); err != nil || string(got) != "1é" {
			t.Errorf("%q gave %q, %v", data, got, err)
		}
	}
}
