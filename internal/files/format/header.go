package format

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	// rx[15:0], rx[15..0], rx(15 downto 0) or rx[3].
	bitRange = regexp.MustCompile(`^(.*?)\s*[\[(<]\s*([0-9]{1,6})(?:\s*(?::|\.\.|downto|to)\s*([0-9]{1,6}))?\s*[\])>]$`)
	// rx_3, rx.3, rx3 or 3.
	numberedName = regexp.MustCompile(`^(|.*?[^0-9])[_. ]*([0-9]{1,6})_?$`)
	// What Vivado adds to the name of a bus that it has split.
	vivadoSuffix = regexp.MustCompile(`_+[0-9]+$`)
	camelCase    = regexp.MustCompile(`([a-z])([A-Z])`)
)

// columnOf reads one name of a header.
func columnOf(cell int, label string) *Column {
	c := &Column{Label: label, path: strings.ToLower(label), pieces: []piece{{cell: cell}}}
	if match := bitRange.FindStringSubmatch(c.path); match != nil {
		c.path, c.Numbered = match[1], true
		c.pieces[0].left, _ = strconv.Atoi(match[2])
		c.pieces[0].right, _ = strconv.Atoi(cmp.Or(match[3], match[2]))
	}
	if words := c.Words(); len(words) > 1 {
		c.pieces[0].radix = map[string]int{"hex": 16, "decimal": 10}[words[len(words)-1]]
	}
	return c
}

// columnsOf reads a header. A number at the end of a name is a bit's only if three names share the stem.
// It is not if the stem is a column too, or if the user asks for one name of a run that is shorter than a frame.
func (f *File) columnsOf(header []string) []*Column {
	var columns []*Column
	stems := map[string]int{}
	stemOf := func(c *Column) (stem string, bit int, ok bool) {
		match := numberedName.FindStringSubmatch(c.Label)
		if c.Numbered || match == nil {
			return "", 0, false
		}
		bit, _ = strconv.Atoi(match[2])
		return match[1], bit, true
	}
	for cell, label := range header {
		if label == "" {
			continue
		}
		columns = append(columns, columnOf(cell, label))
		if stem, _, ok := stemOf(columns[len(columns)-1]); ok {
			stems[stem]++
		}
	}
	for _, c := range columns {
		asked := strings.EqualFold(c.Label, f.Column) || strconv.Itoa(c.pieces[0].cell+1) == f.Column
		if stem, _, ok := stemOf(c); ok && asked && stems[stem] < f.Length {
			delete(stems, stem)
		}
		delete(stems, c.Label)
	}
	for _, c := range columns {
		if stem, bit, ok := stemOf(c); ok && stems[stem] >= 3 {
			c.Label, c.path, c.Numbered = stem, strings.ToLower(stem), true
			c.pieces[0].left, c.pieces[0].right = bit, bit
		}
	}
	return columns
}

// joinPieces makes one column of those that hold different bits of one name.
func joinPieces(columns []*Column) (joined []*Column) {
	byPath := map[string]*Column{}
	for _, c := range columns {
		first := byPath[c.path]
		if !c.Numbered || first == nil {
			if joined = append(joined, c); c.Numbered {
				byPath[c.path] = c
			}
			continue
		}
		first.absorb(c)
	}
	return joined
}

// joinSplitBuses also joins rx[7:0] and rx_1[15:8], as Vivado names the parts of one bus.
func joinSplitBuses(columns []*Column) []*Column {
	byPath := map[string]*Column{}
	for _, c := range columns {
		byPath[c.path] = c
	}
	return slices.DeleteFunc(columns, func(c *Column) bool {
		stem := vivadoSuffix.ReplaceAllString(c.path, "")
		bus := byPath[stem]
		if bus == nil {
			byPath[stem] = c
		}
		if bus == nil || bus == c || !bus.Numbered || !c.Numbered || slices.ContainsFunc(bus.pieces, c.overlaps) {
			return false
		}
		if bus.absorb(c); bus.path != stem {
			bus.path, bus.Label = stem, vivadoSuffix.ReplaceAllString(bus.Label, "")
		}
		return true
	})
}

// renumberValueProbes makes pieces of one bus from n probes rx[0][4:0], rx[1][4:0] and so on, that each hold a soft value.
func (f *File) renumberValueProbes(columns []*Column) []*Column {
	type element struct {
		*Column
		index int
	}
	arrays := map[string][]element{}
	for _, c := range columns {
		match := bitRange.FindStringSubmatch(c.path)
		if match == nil {
			match = numberedName.FindStringSubmatch(c.path)
		}
		if match != nil && len(c.pieces) == 1 && c.pieces[0].width() > 1 {
			index, _ := strconv.Atoi(match[2])
			arrays[match[1]] = append(arrays[match[1]], element{c, index})
		}
	}
	for path, elements := range arrays {
		width := elements[0].pieces[0].width()
		if len(elements) != f.Length || width > MaxValueBits || FindNamed(columns, f.Column) != nil && width == f.Length ||
			slices.ContainsFunc(elements, func(e element) bool { return e.pieces[0].width() != width }) {
			continue
		}
		for _, e := range elements {
			e.Label, e.path, e.Values = e.Label[:min(len(path), len(e.Label))], path, true
			e.pieces[0].left, e.pieces[0].right = (e.index+1)*width-1, e.index*width
		}
	}
	return columns
}

func (c *Column) absorb(other *Column) {
	if match := bitRange.FindStringSubmatch(c.Label); match != nil {
		c.Label = match[1]
	}
	c.pieces = append(c.pieces, other.pieces...)
}

func (c *Column) overlaps(p piece) bool {
	return slices.ContainsFunc(c.pieces, func(q piece) bool { return p.low() < q.low()+q.width() && q.low() < p.low()+p.width() })
}

// PlainWords add nothing to the meaning of a column's name.
var PlainWords = strings.Fields("word words bits bit data value vector frame hex bin binary decimal i o q n num number of count used taken final c x y")

// FindColumns returns the columns that a name could mean. A whole path comes before the end of one,
// and that before a name with a word such as "hex" or "bits" added.
func FindColumns(columns []*Column, name string) []*Column {
	wanted := columnOf(0, name)
	matches := func(is func(*Column) bool) []*Column {
		return slices.DeleteFunc(slices.Clone(columns), func(c *Column) bool { return !is(c) })
	}
	for _, is := range []func(*Column) bool{
		func(c *Column) bool { return strings.EqualFold(c.Label, name) },
		// An element of an array of buses, as rx[1] is of rx[1][15:0].
		func(c *Column) bool { return wanted.Numbered && c.pathEndsIn(strings.ToLower(name), "/|.") },
		func(c *Column) bool { return c.path == wanted.path },
		func(c *Column) bool { return c.pathEndsIn(wanted.path, "/|.") },
		func(c *Column) bool {
			rest, found := strings.CutPrefix(c.Name(), wanted.Name()+"_")
			return wanted.path != "" && !strings.ContainsAny(name, "/|") && (c.Name() == wanted.Name() || found && slices.Contains(PlainWords, rest))
		},
		func(c *Column) bool {
			position, err := strconv.Atoi(name)
			return err == nil && slices.ContainsFunc(c.pieces, func(p piece) bool { return p.cell == position-1 })
		},
	} {
		if found := matches(is); len(found) > 0 {
			return found
		}
	}
	return nil
}

// FindNamed also lets a user leave out the start of a probe's own name, as in tdata for net_slot_0_axis_tdata,
// or give only a struct's field, which Vivado writes as bus[tdata].
func FindNamed(columns []*Column, name string) []*Column {
	if found := FindColumns(columns, name); found != nil {
		return found
	}
	path := columnOf(0, name).path
	return slices.DeleteFunc(slices.Clone(columns), func(c *Column) bool {
		return !c.pathEndsIn(path, "_") && !strings.HasSuffix(c.path, "["+path+"]")
	})
}

// pathEndsIn reports whether end is the whole path, or follows one of the marks in it.
func (c *Column) pathEndsIn(end, marks string) bool {
	before, found := strings.CutSuffix(c.path, end)
	return found && (before == "" || strings.TrimRight(before, marks) != before)
}

// Labels lists columns for a message.
func Labels(columns []*Column) string {
	const most = 12
	var labels []string
	for _, c := range columns[:min(len(columns), most)] {
		labels = append(labels, ShellWord(c.Label))
	}
	if len(columns) > most {
		labels = append(labels, "...")
	}
	return strings.Join(labels, ", ")
}
