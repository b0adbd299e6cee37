package format

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
)

// isAFF3CT spots two or three counts above a list of bits, or two above soft values.
func (f *File) isAFF3CT() bool {
	var counts []int
	for _, l := range f.content {
		fields := strings.Fields(l.text)
		if len(counts) >= 2 {
			isBits := ConsistsOf(l.text, "01 \t") && len(fields[0]) == 1
			isValues := len(counts) == 2 && counts[1] == f.Length && (len(fields) == f.Length || strings.Contains(fields[0], ".")) && IsNumber(fields[0])
			if isBits || isValues {
				return len(counts) == 2 || len(fields) > 1 && slices.Contains(counts[1:], f.Length)
			}
		}
		for _, field := range fields {
			count, err := strconv.Atoi(field)
			counts = append(counts, count)
			if err != nil || len(counts) > 1 && count > 1024 || count < len(counts) || len(counts) > 3 || strconv.Itoa(count) != field {
				return false
			}
		}
		// A pipe's first line is answered at once if it is a word, unless more came with it.
		if f.IsPipe() && len(counts) == 1 && !f.cameWithMore() && f.isFrame(l.text) && (!IsBinary(l.text) || len(l.text) == f.Length) {
			return false
		}
	}
	return false
}

// readAFF3CT reads a file of the AFF3CT simulator: the number of frames, their length, and then all the
// bits or values, split by white space. A file of codewords gives both n and k, in either order.
func (f *File) readAFF3CT() (source, error) {
	if f.Integers {
		return nil, errNoIntegers
	}
	var comments commentStripper
	fields := f.fields(func(l line) []string { return strings.Fields(comments.strip(l)) })
	var counts [2]int
	for i := range counts {
		text, _ := fields()
		var err error
		if counts[i], err = strconv.Atoi(text); err != nil || counts[i] < 1 {
			return nil, errors.New("an AFF3CT source file starts with the number of frames and the number of bits in each")
		}
	}
	frames, length, taken := counts[0], counts[1], 0
	countsAt := f.current.number
	first, held := fields()
	if third, _ := strconv.Atoi(first); third > 1 && (f.current.number == countsAt || strings.TrimSpace(f.current.text) == first) {
		length, held = max(length, third), false
	}
	field := func() (string, bool) {
		if held {
			held = false
			return first, true
		}
		return fields()
	}
	f.Kind, f.Main.Shape = "an AFF3CT file", []int64{int64(frames), int64(length)}
	return func() (Row, error) {
		if taken++; taken > frames {
			// A file of codewords may go on to count and list the positions of the message's bits.
			text, more := field()
			if count, _ := strconv.Atoi(text); more && (count < 2 || count >= length || !ConsistsOf(strings.TrimSpace(f.current.text), DecimalDigits+" ")) {
				return Row{}, Misreadf("more bits follow the %d frames that the first line counts: mend the count", frames)
			}
			return Row{}, io.EOF
		}
		var next Row
		for range length {
			text, more := field()
			number, ok := ParseNumber(text)
			if !more {
				return Row{}, Misreadf("the file ends after %d of the %d frames that its first line counts: mend the count", taken-1, frames)
			} else if !ok {
				return Row{}, fmt.Errorf("%s is not a number", Quote(text))
			}
			next.Line, next.Numbers = cmp.Or(next.Line, f.current.number), append(next.Numbers, number)
		}
		return next, nil
	}, nil
}
