package format

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
)

// maxSortedWords bounds a memory that must be held whole, because its file is not in order of address.
const maxSortedWords = 1 << 21

// An entry is one word that a file writes to a memory.
type entry struct {
	address uint64
	text    string
	line    int
}

// A memory turns the entries of any memory file into rows, in order of address. Where an address is
// written twice the later word stands, and an address that is never written gives no row.
type memory struct {
	in     *File
	next   func() (entry, error)
	held   []entry
	ended  error // what follows the entries in held
	lowest uint64
}

// gather reads ahead until enough says so, or the entries end.
func (m *memory) gather(enough func(last entry) bool) {
	for m.ended == nil && (len(m.held) == 0 || !enough(m.held[len(m.held)-1])) {
		var e entry
		if e, m.ended = m.next(); m.ended == nil {
			m.held = append(m.held, e)
		} else if !errors.Is(m.ended, io.EOF) {
			m.ended = AtLine(m.in.current.number, m.ended)
		}
	}
}

// sort reads the whole file, and leaves the memory's final content in held.
func (m *memory) sort() error {
	m.gather(func(entry) bool { return len(m.held) > maxSortedWords })
	if m.ended == nil {
		return fmt.Errorf("a memory that is read whole may have %d words written to it, and this has more: "+
			"save it for $readmemh, in order of address", maxSortedWords)
	}
	if !errors.Is(m.ended, io.EOF) {
		return m.ended
	}
	slices.Reverse(m.held)
	slices.SortStableFunc(m.held, func(a, b entry) int { return cmp.Compare(a.address, b.address) })
	m.held = slices.CompactFunc(m.held, func(a, b entry) bool { return a.address == b.address })
	return nil
}

// rows sorts the memory if its first addresses do not rise. The file's radix is 0 if it states none.
func (m *memory) rows(kind string, radix int) (source, error) {
	m.in.Kind, m.in.Memory = kind, true
	m.in.Main.SetRadix(radix)
	m.gather(func(last entry) bool {
		return m.in.IsPipe() || last.line >= lookAheadLines || len(m.held) >= lookAheadRows
	})
	for i := 1; i < len(m.held); i++ {
		if m.held[i].address <= m.held[i-1].address {
			return m.take, m.sort()
		}
	}
	return m.take, nil
}

func (m *memory) take() (Row, error) {
	if m.gather(func(entry) bool { return true }); len(m.held) == 0 {
		return Row{}, m.ended
	}
	e := m.held[0]
	if m.held = m.held[1:]; e.address < m.lowest {
		return Row{}, AtLine(e.line, fmt.Errorf("address %#x goes back, and the words before it are already read: "+
			"sort the words by address", e.address))
	}
	m.lowest = e.address + 1
	return Row{Line: e.line, Cells: []string{e.text}}, nil
}
