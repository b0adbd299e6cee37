package synth

import (
	"maps"
	"regexp"
	"slices"
)

// A unit is an index into units. A cell belongs to the first that matches a file on its path through the
// hierarchy. So the self-test's encoder counts as self-test, and the decoder's FODs do not count as control.
type unit int

var units = []struct {
	name  string
	files *regexp.Regexp
}{
	{"self-test", regexp.MustCompile(`\bselftest/`)},
	{"FOD", regexp.MustCompile(`\b(decoder|hard|soft|ensemble)/\w*(fod|fht|hadamard|first_order)`)},
	{"projection", regexp.MustCompile(`\b(decoder|hard|soft|ensemble)/\w*(project|split|parity)`)},
	{"aggregation", regexp.MustCompile(`\b(decoder|hard|soft)/\w*(aggregat|soft_sum|soft_pass|rearrange|vote|majority|folded_pass)`)},
	{"control", regexp.MustCompile(`\b(decoder|common|hard|loop|soft|ensemble)/`)},
	{"link", regexp.MustCompile(`\b(link|device|design)/`)},
	{"board", regexp.MustCompile(``)},
}

const fod, control, link unit = 1, 4, 5

func (u unit) inDecoder() bool { return u >= fod && u <= control }

// A module of rtl/common counts as the decoder's only where it lies within the decoder's top.
var decoderTop = regexp.MustCompile(`\b(decoder|hard|soft|ensemble)/\w+_decoder\.sv`)

// reportOrder follows the data through the decoder, and then outwards.
var reportOrder = []unit{2, 1, 3, 4, 5, 0, 6}

var outermost = unit(len(units) - 1)

// unitFinder caches the unit of each source location that Yosys gives.
type unitFinder map[string]unit

func (known unitFinder) at(src string) unit {
	u, ok := known[src]
	if !ok {
		for !units[u].files.MatchString(src) {
			u++
		}
		if u.inDecoder() && units[link].files.MatchString(src) && !decoderTop.MatchString(src) {
			u = link
		}
		known[src] = u
	}
	return u
}

// assign gives each of a module's cells a unit, without regard to the module's parents. A cell with
// no source location belongs to the unit that its output feeds.
func (known unitFinder) assign(m *module) map[*cell]unit {
	own := known.at(m.Attributes.Src)
	assigned := map[*cell]unit{}
	var named []*cell
	for _, c := range m.cells {
		src, _ := m.origin(c)
		if c.module != nil {
			src = c.Attributes.Src
		}
		if src != "" {
			assigned[c] = min(own, known.at(src))
			named = append(named, c)
		}
	}

	var claim func(nets []net, u unit)
	claim = func(nets []net, u unit) {
		for _, n := range nets {
			if c := m.drivers[n].cell; c != nil {
				if _, done := assigned[c]; !done {
					assigned[c] = u
					claim(c.inputs(), u)
				}
			}
		}
	}
	for _, c := range named {
		claim(c.inputs(), assigned[c])
	}
	for _, name := range slices.Sorted(maps.Keys(m.Ports)) {
		claim(m.Ports[name].Bits, own)
	}
	for _, c := range m.cells {
		if _, done := assigned[c]; !done {
			assigned[c] = own
		}
	}
	return assigned
}
