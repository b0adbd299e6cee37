// Package progress shows how a long job is doing: one line that redraws itself on a terminal, and
// a line every few seconds in a log.
package progress

import (
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"
)

const (
	terminalInterval = 100 * time.Millisecond
	logInterval      = 5 * time.Second
)

// A Line is the status of one job. It is safe for concurrent use, and a nil Line shows nothing.
type Line struct {
	mu       sync.Mutex
	out      io.Writer
	columns  int // zero in a log
	interval time.Duration
	shownAt  time.Time
	shown    int // width of the text now on the terminal
}

// New returns a Line that writes to out, which is usually standard error. Call Clear at the end.
func New(out io.Writer) *Line {
	if out == nil {
		return nil
	}
	line := &Line{out: out, interval: logInterval, shownAt: time.Now()}
	if file, ok := out.(*os.File); ok && os.Getenv("TERM") != "dumb" {
		if columns, _, err := term.GetSize(int(file.Fd())); err == nil {
			line.columns, line.interval = columns, terminalInterval
			if columns == 0 {
				line.columns = 80
			}
		}
	}
	return line
}

// Update replaces the status. Calls that come too soon after the last one shown are dropped.
func (l *Line) Update(format string, args ...any) {
	if l == nil {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	now := time.Now()
	if now.Sub(l.shownAt) < l.interval {
		return
	}
	l.shownAt = now
	text := fmt.Sprintf(format, args...)
	if l.columns == 0 {
		_, _ = fmt.Fprintln(l.out, text)
		return
	}
	// A line that wrapped could not be drawn over.
	runes := []rune(text)
	runes = runes[:min(len(runes), l.columns-1)]
	_, _ = fmt.Fprintf(l.out, "\r%-*s", l.shown, string(runes))
	l.shown = len(runes)
}

// Notef prints a line that stays.
func (l *Line) Notef(format string, args ...any) {
	if l == nil {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.erase()
	_, _ = fmt.Fprintf(l.out, format+"\n", args...)
}

// Clear takes the status off the terminal, so that other output starts on a clean line.
func (l *Line) Clear() {
	if l == nil {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.erase()
}

func (l *Line) erase() {
	if l.shown > 0 {
		_, _ = fmt.Fprintf(l.out, "\r%s\r", strings.Repeat(" ", l.shown))
		l.shown = 0
	}
}

// Count formats n with commas between the thousands.
func Count[N ~int | ~int64 | ~uint64](n N) string {
	if n < 0 {
		return "-" + Count(uint64(-n))
	}
	digits := strconv.FormatUint(uint64(n), 10)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// OneOf writes a list of alternatives, as in "a, b or c".
func OneOf(names []string) string {
	last := len(names) - 1
	if last < 1 {
		return strings.Join(names, "")
	}
	return strings.Join(names[:last], ", ") + " or " + names[last]
}

// Plural writes a count with its noun, in the form that the count takes.
func Plural[N ~int | ~int64 | ~uint64](n N, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return Count(n) + " " + many
}
