package synth

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/rmfpga/rmfpga/internal/fpga"
)

// Figures are the area and the depth of a design or of one unit.
type Figures struct {
	fpga.Area
	LogicLevels int  `json:"logic_levels"`
	DeepestPath Path `json:"deepest_path"`
	CarryChains int  `json:"carry_chains"` // the most on one path
	CarryPath   Path `json:"carry_path,omitzero"`
}

// worst returns where the figures keep the greatest delay of a kind, and its path.
func (f *Figures) worst(kind int) (*int, *Path) {
	if kind == carryChains {
		return &f.CarryChains, &f.CarryPath
	}
	return &f.LogicLevels, &f.DeepestPath
}

// include adds the area of a part, and keeps the part's worst paths if they are the deepest so far.
func (f *Figures) include(part Figures) {
	f.Area = f.Plus(part.Area)
	if part.LogicLevels > f.LogicLevels {
		f.LogicLevels, f.DeepestPath = part.LogicLevels, part.DeepestPath
	}
	if part.CarryChains > f.CarryChains {
		f.CarryChains, f.CarryPath = part.CarryChains, part.CarryPath
	}
}

// A Path names the registers or pins at the ends of a run of logic.
type Path struct {
	From string `json:"from"`
	To   string `json:"to"`
}

// A Unit is one part of the design. Its depth is that of the paths that end in it.
type Unit struct {
	Name string `json:"name"`
	Figures
}

// A Module is one kind of module that was mapped on its own, with all its instances.
type Module struct {
	Name      string `json:"name"`
	Instances int    `json:"instances"`
	fpga.Area
}

// A Measurement is what a netlist amounts to.
type Measurement struct {
	Figures
	// Decoder is one decoder, without link, self-test or board.
	Decoder Figures `json:"decoder"`
	// Core is one decoder with its channel and scorer, in a design that has several.
	Core     Figures  `json:"core,omitzero"`
	Units    []Unit   `json:"units"`
	Modules  []Module `json:"modules"`
	Warnings []string `json:"warnings,omitempty"`
	Cost
}

// An instance is one use of a module. Instances share their module's netlist, and differ in how
// late their inputs arrive.
type instance struct {
	*module
	parent   *instance
	at       *cell // in the parent
	children map[*cell]*instance
	states   []state // for each net
	depths   []depth
}

type state uint8

const (
	unvisited state = iota
	visiting
	visited
)

func instantiate(m *module, parent *instance, at *cell) *instance {
	in := &instance{module: m, parent: parent, at: at, states: make([]state, m.nets), depths: make([]depth, m.nets)}
	for _, c := range m.cells {
		if c.module != nil {
			if in.children == nil {
				in.children = map[*cell]*instance{}
			}
			in.children[c] = instantiate(c.module, in, c)
		}
	}
	return in
}

// prefix returns the instance's place in the hierarchy, to go before a name within it.
func (in *instance) prefix() string {
	if in.parent == nil {
		return ""
	}
	return in.parent.prefix() + in.at.name + "."
}

// before returns the paths that lead to a net, and the instance in which they start.
func (in *instance) before(n net) (*instance, []path) {
	d := in.drivers[n]
	switch {
	case d.cell == nil && in.parent != nil && d.index < len(in.at.Connections[d.port]):
		return in.parent, pathsFrom(wireOnly, in.at.Connections[d.port][d.index:d.index+1])
	case d.cell != nil && d.cell.module != nil:
		return in.children[d.cell], pathsFrom(wireOnly, d.cell.module.Ports[d.port].Bits[d.index:d.index+1])
	}
	return in, d.paths
}

type meter struct {
	finder   unitFinder
	assigned map[*module]map[*cell]unit
	units    []Figures
	modules  map[string]Module
	core     Figures
	err      error
}

// measure counts the cells of every instance below top, and follows paths across their borders.
func measure(top *module) (Measurement, error) {
	m := &meter{
		finder: unitFinder{}, assigned: map[*module]map[*cell]unit{},
		units: make([]Figures, len(units)), modules: map[string]Module{},
	}
	root := instantiate(top, nil, nil)
	m.visit(root, outermost)
	for _, name := range slices.Sorted(maps.Keys(top.Ports)) {
		m.endPaths(root, top.Ports[name].Bits, func() string { return name }, &m.units[outermost])
	}

	result := Measurement{Core: m.core}
	for _, u := range reportOrder {
		result.Units = append(result.Units, Unit{units[u].name, m.units[u]})
		result.include(m.units[u])
		if u.inDecoder() {
			result.Decoder.include(m.units[u])
		}
	}
	// The cores are instances of one netlist.
	result.Decoder.Area = result.Decoder.Over(max(m.modules[coreModule].Instances, 1))
	result.Modules = slices.SortedFunc(maps.Values(m.modules), func(a, b Module) int {
		return cmp.Or(b.LUTs-a.LUTs, strings.Compare(a.Name, b.Name))
	})
	return result, m.err
}

// visit adds an instance's cells to their units, and returns the figures of all that it holds.
func (m *meter) visit(in *instance, around unit) (all Figures) {
	if m.assigned[in.module] == nil {
		m.assigned[in.module] = m.finder.assign(in.module)
	}
	var own fpga.Area
	for _, c := range in.cells {
		u := min(around, m.assigned[in.module][c])
		if c.module != nil {
			all.include(m.visit(in.children[c], u))
			continue
		}
		own = own.Plus(c.primitive.area)
		m.units[u].Area = m.units[u].Plus(c.primitive.area)
		if c.primitive.clocked {
			m.endPaths(in, c.inputs(), func() string { return in.cellName(c) }, &m.units[u], &all)
		}
	}
	all.Area = all.Plus(own)
	name := in.rtlName()
	if name == coreModule {
		m.core = all
	}
	m.modules[name] = Module{name, m.modules[name].Instances + 1, m.modules[name].Plus(own)}
	return all
}

// endPaths records the paths to some nets, wherever they are the worst so far.
func (m *meter) endPaths(in *instance, ends []net, name func() string, records ...*Figures) {
	for _, n := range ends {
		for kind, count := range m.depth(in, n) {
			for _, figures := range records {
				if most, route := figures.worst(kind); int(count) > *most {
					*most, *route = int(count), Path{From: m.start(in, n, kind), To: name()}
				}
			}
		}
	}
}

// depth returns, for each kind of delay, the most on any path from a register or a pin to the net.
func (m *meter) depth(in *instance, n net) (deepest depth) {
	if n == constant || m.err != nil {
		return deepest
	}
	switch in.states[n] {
	case visited:
		return in.depths[n]
	case visiting:
		m.err = fmt.Errorf("the design has a combinational loop through %s%s", in.prefix(), in.netName(n))
		return deepest
	case unvisited:
	}
	in.states[n] = visiting
	from, paths := in.before(n)
	for _, p := range paths {
		for kind, count := range m.depth(from, p.from) {
			deepest[kind] = max(deepest[kind], count+p.cost[kind])
		}
	}
	in.states[n], in.depths[n] = visited, deepest
	return deepest
}

// start names the beginning of the path to a net that has the most of one kind of delay.
func (m *meter) start(in *instance, n net, kind int) string {
	from, paths := in.before(n)
	for _, p := range paths {
		if m.err == nil && m.depth(from, p.from)[kind]+p.cost[kind] == m.depth(in, n)[kind] {
			return m.start(from, p.from, kind)
		}
	}
	if c := in.drivers[n].cell; c != nil {
		return in.cellName(c)
	}
	return in.prefix() + in.netName(n)
}

func (in *instance) cellName(c *cell) string {
	_, name := in.origin(c)
	return PlainName(in.prefix() + cmp.Or(name, "("+c.Type+")"))
}

var unnamedBlock = regexp.MustCompile(`genblk\d+\.`)

// PlainName drops from a cell's name the scopes that Yosys gives to the branches of an if-else chain.
func PlainName(name string) string { return unnamedBlock.ReplaceAllString(name, "") }
