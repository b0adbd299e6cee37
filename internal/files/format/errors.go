package format

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"
)

// A LineError belongs to one line, or with line 0 to the whole file.
type LineError struct {
	Line int
	error
}

func (e LineError) Unwrap() error { return e.error }

// AtLine gives an error a line, unless it has one.
func AtLine(line int, err error) error {
	if _, has := errors.AsType[LineError](err); err == nil || has {
		return err
	}
	return LineError{line, err}
}

// A Misread is an error which suggests that the whole file is being read wrongly, so that the lines
// before it should not be used. Other errors are damage to one line.
type Misread struct{ error }

func (m Misread) Unwrap() error { return m.error }

// Misreadf formats a [Misread].
func Misreadf(format string, args ...any) error { return Misread{fmt.Errorf(format, args...)} }

// Quote shows a piece of the file in a message, cut short if it is long.
func Quote(text string) string {
	const limit = 70
	if len(text) > limit {
		text = strings.ToValidUTF8(text[:limit], "") + "..."
	}
	return fmt.Sprintf("%q", text)
}

var plainShellWord = regexp.MustCompile(`^[A-Za-z0-9_./:-]+$`)

// ShellWord quotes a name from the file, so that advice can be pasted into a shell.
func ShellWord(name string) string {
	name = strings.Map(func(char rune) rune {
		if unicode.IsControl(char) {
			return '?'
		}
		return char
	}, name[:min(len(name), 400)])
	if plainShellWord.MatchString(name) {
		return name
	}
	return "'" + strings.ReplaceAll(name, "'", `'\''`) + "'"
}
