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

// maxSortedWords bounds a memory that must be held whole, because its file is not in order of address.
const maxSortedWords = 1 << 21

// An entry is one word that a file writes to a memory.
type entry struct {
	address uint64
	text    string
	line    int
}

// readMemory turns the entries of any memory file into rows, in order of address, and counts those that
// it has read ahead. Where an address is written twice the later word stands, and an address that is never
// written gives no row. The file is read whole if mustSort is set, or if its first addresses do not rise.
func (f *File) readMemory(kind string, mustSort bool, next func() (entry, error)) (source, int, error) {
	f.Kind, f.Memory = kind, true
	q := Queue[entry]{Read: func() (entry, error) {
		e, err := next()
		return e, f.locate(err)
	}}
	for q.Grow() && len(q.Ahead) <= maxSortedWords {
		last := len(q.Ahead) - 1
		mustSort = mustSort || last > 0 && q.Ahead[last].address <= q.Ahead[last-1].address
		if !mustSort && (f.IsPipe() || q.Ahead[last].line >= lookAheadLines || last >= 16*lookAheadLines) {
			break
		}
	}
	switch {
	case mustSort && q.Ended == nil:
		return nil, 0, fmt.Errorf("a memory that is read whole may have %d words written to it, and this has more: "+
			"save it for $readmemh, in order of address", maxSortedWords)
	case mustSort && !errors.Is(q.Ended, io.EOF):
		return nil, 0, q.Ended
	}
	slices.Reverse(q.Ahead)
	slices.SortStableFunc(q.Ahead, func(a, b entry) int { return cmp.Compare(a.address, b.address) })
	q.Ahead = slices.CompactFunc(q.Ahead, func(a, b entry) bool { return a.address == b.address })
	lowest := uint64(0)
	return func() (Row, error) {
		e, err := q.Next()
		if err == nil && e.address < lowest {
			err = AtLine(e.line, fmt.Errorf("address %#x goes back, and the words before it are already read: sort the words by address", e.address))
		}
		lowest = e.address + 1
		return Row{Line: e.line, Cells: []string{e.text}}, err
	}, len(q.Ahead), nil
}

func parseAddress(digits string, radix int) (uint64, error) {
	return strconv.ParseUint(strings.ReplaceAll(digits, "_", ""), radix, 62)
}
