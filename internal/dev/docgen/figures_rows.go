package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/rmfpga/rmfpga/internal/fpga"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
)

// A row is one design, on a board or alone.
type row struct {
	board   string // "" for the decoder alone
	design  string // its flags, but for --cores
	cores   int
	traffic string // flags for bench; without them it takes the code's default
}

const (
	paperFlags = "--design paper"
	paperP     = "--p 0.00675"
	at4dB      = "--ebn0 4 --frames 100000"
)

var (
	fastRow     = row{board: "vc709", design: "--design fast", traffic: paperP}
	softRow     = row{design: "--design soft", traffic: at4dB}
	ensembleRow = row{design: "--design ensemble", traffic: at4dB}
	checkedRow  = row{design: "--design ensemble --checks 1", traffic: at4dB}
	longRow     = row{design: "--design ensemble -m 7 -r 3", traffic: "--ebn0 3 --frames 50000"}
	longSoftRow = row{design: "--design soft -m 7 -r 3", traffic: "--ebn0 3 --frames 30000"}
	decoderRows = []row{ensembleRow, checkedRow, longRow, softRow, longSoftRow, fastRow}

	// The cores fill about 60% of the board's LUTs.
	coresRow   = ensembleRow.on("vc709", 21)
	deviceRows = []row{coresRow, longRow.on("vc709", 10)}

	routedRow     = ensembleRow.on("ulx3s-85f", 0)
	routedSoftRow = softRow.on("ulx3s-85f", 0)
	routedRows    = []row{routedRow, routedSoftRow, {board: "ulx3s-85f", design: "--lanes 5", traffic: paperP}}

	hardRows = []row{
		fastRow,
		{board: "vc709", design: "--design paper", traffic: paperP},
		{board: "vc709", design: "--design paper --share=false", traffic: paperP},
		{board: "arty-a7-100t", design: "--lanes 1", traffic: paperP},
		{board: "arty-a7-100t", design: "--lanes 8", traffic: paperP},
		{board: "vc709", design: "-m 5 -r 2"},
		{board: "vc709", design: "-m 7 -r 3 --lanes 4", traffic: "--p 0.04"},
	}
)

// on returns the row of a whole device. Zero cores leaves out the flag.
func (r row) on(board string, cores int) row {
	r.board, r.cores = board, cores
	return r
}

// flags returns the flags of the design, with its cores.
func (r row) flags() string {
	if r.cores > 0 {
		return fmt.Sprint(r.design, " --cores ", r.cores)
	}
	return r.design
}

// targets remembers each row's target, since resolving one searches the RTL.
var targets sync.Map

// target panics for a row that the program would refuse.
func (r row) target() fpga.Target {
	if known, ok := targets.Load(r); ok {
		return known.(fpga.Target)
	}
	q := fpga.Request{Board: cmp.Or(r.board, "vc709"), Design: design.Ask("%s --cores %d", r.design, max(r.cores, 1))}
	t, err := q.Resolve()
	if err != nil {
		panic(err)
	}
	targets.Store(r, t)
	return t
}

// A job is a command, with what its result depends on: a top module and its parameters.
type job struct {
	command    string
	design     design.Design
	top        string
	parameters any
}

func (r row) onBoard(command string) job {
	t := r.target()
	return job{command + " --board " + r.board + " " + r.flags(), t.Design, t.Board.Top, []any{t.Design.DecoderParameters(), t.Design.Cores, t.Clock}}
}

func (r row) build() job { return r.onBoard("build") }

func (r row) synth() job {
	if r.board != "" {
		return r.onBoard("synth")
	}
	d := r.target().Design
	return job{"synth " + r.design + " --decoder-only", d, d.Module(), d.DecoderParameters()}
}

// bench runs one core, since cores share nothing in a self-test. It leaves out --share, which
// changes no cycle and triples the model.
func (r row) bench() job {
	r.cores, r.design = 0, strings.TrimSuffix(r.design, " --share=false")
	d := r.target().Design
	return job{strings.TrimSpace("bench " + r.design + " " + r.traffic), d, "rm_device", d.DecoderParameters()}
}

// jobs returns every run that the tables need, each once.
func jobs() (list []job) {
	add := func(more ...job) {
		for _, j := range more {
			if !slices.ContainsFunc(list, func(other job) bool { return other.command == j.command }) {
				list = append(list, j)
			}
		}
	}
	for _, r := range slices.Concat(decoderRows, deviceRows, hardRows) {
		add(r.synth(), r.bench())
	}
	for _, r := range routedRows {
		add(r.build(), r.bench())
	}
	return list
}
