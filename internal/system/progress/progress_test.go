package progress

import (
	"math"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestALogGetsALineEveryFewSeconds(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		line := New(&out)
		for second := range 12 {
			line.Update("at %d", second)
			time.Sleep(time.Second)
		}
		line.Notef("note")
		line.Clear()
		if want := "at 5\nat 10\nnote\n"; out.String() != want {
			t.Errorf("got %q", out.String())
		}
	})
}

func TestATerminalLineIsRedrawnAndNeverWraps(t *testing.T) {
	var out strings.Builder
	line := &Line{out: &out, columns: 6}
	line.Update("too long")
	line.Update("ok")
	line.Notef("note")
	line.Clear()
	if want := "\rtoo l\rok   \r  \rnote\n"; out.String() != want {
		t.Errorf("got %q", out.String())
	}
}

func TestOneOf(t *testing.T) {
	for want, names := range map[string][]string{"": nil, "a": {"a"}, "a or b": {"a", "b"}, "a, b or c": {"a", "b", "c"}} {
		if got := OneOf(names); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestCount(t *testing.T) {
	got := []string{Count(0), Count(999), Count(-1000), Count(int64(123456)), Count(uint64(math.MaxUint64))}
	if want := "0 999 -1,000 123,456 18,446,744,073,709,551,615"; strings.Join(got, " ") != want {
		t.Errorf("got %v", got)
	}
}
