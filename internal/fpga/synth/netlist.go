package synth

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A net is one bit of a module. Yosys numbers them from 2, and writes constants as strings.
type net int32

const constant net = 0

func (n *net) UnmarshalJSON(text []byte) error {
	if text[0] == '"' {
		*n = constant
		return nil
	}
	number, err := strconv.ParseUint(string(text), 10, 31)
	*n = net(number)
	return err
}

type attributes struct {
	Src      string `json:"src"`     // its own place in the RTL, and that of each instance flattened around it
	HDLName  string `json:"hdlname"` // of a module that was derived for its parameters
	Blackbox string `json:"blackbox"`
}

// A module is one module of Yosys's JSON netlist, with the tables that link adds.
type module struct {
	Attributes attributes `json:"attributes"`
	Ports      map[string]struct {
		Direction string `json:"direction"`
		Bits      []net  `json:"bits"`
	} `json:"ports"`
	Cells map[string]*cell `json:"cells"`
	Wires map[string]*wire `json:"netnames"`

	cells   []*cell // by name
	drivers map[net]driver
	wireOf  map[net]*wire    // the name that best says where each net is made
	scopes  map[string]*wire // one wire of each flattened instance
	nets    int
}

// rtlName returns the module's name in the RTL, without its parameters.
func (m *module) rtlName() string {
	file, _, _ := strings.Cut(filepath.Base(m.Attributes.Src), ".")
	return cmp.Or(strings.TrimPrefix(m.Attributes.HDLName, `\`), file)
}

type cell struct {
	Type        string            `json:"type"`
	Attributes  attributes        `json:"attributes"`
	Directions  map[string]string `json:"port_directions"`
	Connections map[string][]net  `json:"connections"`

	name      string
	primitive *primitive // nil for an instance of a kept module
	module    *module
}

type wire struct {
	Hidden     int        `json:"hide_name"`
	Bits       []net      `json:"bits"`
	Attributes attributes `json:"attributes"`

	name string
	rank int
}

// A driver is a bit of a cell's output or, with no cell, of the module's own input.
type driver struct {
	cell  *cell
	port  string
	index int
	paths []path
}

// readNetlist reads the output of write_json and returns its top module.
func readNetlist(r io.Reader, top string) (*module, error) {
	var netlist struct {
		Modules map[string]*module `json:"modules"`
	}
	if err := json.NewDecoder(r).Decode(&netlist); err != nil {
		return nil, fmt.Errorf("cannot read Yosys's netlist: %w", err)
	}
	m := netlist.Modules[top]
	if m == nil {
		return nil, fmt.Errorf("the netlist has no module %s", top)
	}
	return m, m.link(netlist.Modules, map[string]*primitive{})
}

func (m *module) link(modules map[string]*module, known map[string]*primitive) error {
	if m.drivers != nil {
		return nil
	}
	m.drivers = map[net]driver{}
	for name, port := range m.Ports {
		for i, n := range port.Bits {
			m.nets = max(m.nets, int(n)+1)
			if port.Direction == "input" {
				m.drivers[n] = driver{port: name, index: i}
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(m.Cells)) {
		c := m.Cells[name]
		c.name = name
		if _, ok := known[c.Type]; !ok {
			known[c.Type] = lookupPrimitive(c.Type)
		}
		if c.primitive = known[c.Type]; c.primitive == nil {
			// Skipping an unknown cell would understate the area and the depth.
			if c.module = modules[c.Type]; c.module == nil || c.module.Attributes.Blackbox != "" {
				return fmt.Errorf("cannot count cell %s, of the unexpected kind %s (from %s)",
					name, c.Type, c.Attributes.Src)
			}
			if err := c.module.link(modules, known); err != nil {
				return err
			}
		}
		m.add(c)
	}
	m.nameNets()
	return nil
}

func (m *module) add(c *cell) {
	m.cells = append(m.cells, c)
	for port, nets := range c.Connections {
		for i, n := range nets {
			m.nets = max(m.nets, int(n)+1)
			if c.Directions[port] != "output" || n == constant {
				continue
			}
			d := driver{cell: c, port: port, index: i}
			if c.primitive != nil && c.primitive.paths != nil {
				d.paths = c.primitive.paths(c, port, i)
			}
			m.drivers[n] = d
		}
	}
}

var wireSuffix = regexp.MustCompile(`_([qoi])(\[\d+\])*$`)

// nameNets prefers a register's name to a port's, and an output's to an input's.
func (m *module) nameNets() {
	m.wireOf, m.scopes = map[net]*wire{}, map[string]*wire{}
	for _, name := range slices.Sorted(maps.Keys(m.Wires)) {
		w := m.Wires[name]
		if w.Hidden != 0 || w.Attributes.Src == "" || strings.Contains(name, "$") {
			continue
		}
		w.name = name
		if suffix := wireSuffix.FindStringSubmatch(name); suffix != nil {
			w.rank = map[string]int{"q": 2, "o": 1, "i": -1}[suffix[1]]
		}
		m.scopes[parentScope(name)] = w
		for _, n := range w.Bits {
			old := m.wireOf[n]
			if old == nil || cmp.Or(w.rank-old.rank, strings.Count(name, ".")-strings.Count(old.name, ".")) > 0 {
				m.wireOf[n] = w
			}
		}
	}
	delete(m.wireOf, constant)
}

func parentScope(name string) string { return name[:max(0, strings.LastIndexByte(name, '.'))] }

// netName returns the name of a net in the RTL, or "" if synthesis made the net.
func (m *module) netName(n net) string {
	w := m.wireOf[n]
	switch {
	case w == nil:
		return ""
	case len(w.Bits) == 1:
		return w.name
	}
	return fmt.Sprintf("%s[%d]", w.name, slices.Index(w.Bits, n))
}

// origin returns the place in the RTL that a primitive came from, and its name there.
// Both are empty for most LUTs, since mapping keeps no names.
func (m *module) origin(c *cell) (src, name string) {
	if !strings.HasPrefix(c.name, "$") { // memories keep their own
		for scope := parentScope(c.name); scope != ""; scope = parentScope(scope) {
			if w := m.scopes[scope]; w != nil {
				return w.Attributes.Src, c.name
			}
		}
	}
	for _, n := range c.pins("output") {
		if w := m.wireOf[n]; w != nil && w.rank >= 0 {
			return w.Attributes.Src, m.netName(n)
		}
	}
	return "", ""
}

func (c *cell) ports() []string { return slices.Sorted(maps.Keys(c.Connections)) }

func (c *cell) inputs() []net { return c.pins("input") }

func (c *cell) pins(direction string) []net {
	var nets []net
	for _, port := range c.ports() {
		if c.Directions[port] == direction {
			nets = append(nets, c.Connections[port]...)
		}
	}
	return nets
}
