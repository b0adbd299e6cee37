package synth

import (
	"context"
	"fmt"
	"regexp"
	"strings"
	"sync/atomic"

	"github.com/rmfpga/rmfpga/internal/board"
	"github.com/rmfpga/rmfpga/internal/fpga"
	"github.com/rmfpga/rmfpga/internal/progress"
	"github.com/rmfpga/rmfpga/internal/tool"
)

// Script returns the Yosys commands that map the files to a family's cells. Modules marked
// keep_hierarchy are mapped once each, however many instances they have; the rest is flattened.
func Script(family board.Family, files []string, top string, parameters []fpga.Parameter) string {
	var script strings.Builder
	for _, file := range files {
		fmt.Fprintf(&script, "read_verilog -sv -defer %s\n", file)
	}
	script.WriteString("chparam")
	for _, p := range parameters {
		fmt.Fprintf(&script, " -set %s %s", p.Name, p.Value)
	}
	fmt.Fprintf(&script, " $abstract\\%s\n", top)
	// With wide multiplexers allowed, Yosys spends more LUTs than it saves. No multiplier is needed.
	if family == board.ECP5 {
		fmt.Fprintf(&script, "synth_ecp5 -top %s -nowidelut -nodsp -run :check\n", top)
	} else {
		fmt.Fprintf(&script, "synth_xilinx -top %s -flatten -nowidelut -nodsp -noiopad -noclkbuf -run :check\n", top)
	}
	script.WriteString("blackbox =A:whitebox\nhierarchy -check -purge_lib\n")
	return script.String()
}

var (
	passLine   = regexp.MustCompile(`^\d+(?:\.\d+)?\. Executing (\w+) pass`)
	moduleLine = regexp.MustCompile(`^(?:[\d.]+ )?(Extracting gate netlist|Generating RTLIL).* module .*\\(rm_\w+)`)
)

// RunYosys runs a Yosys command, and shows which pass it has reached.
func RunYosys(ctx context.Context, command tool.Command, status *progress.Line) error {
	var step atomic.Value
	step.Store("starting")
	command.OnLine = func(line string) {
		if match := moduleLine.FindStringSubmatch(line); match != nil {
			verb := map[byte]string{'E': "mapping ", 'G': "elaborating "}[match[1][0]]
			step.Store(verb + match[2])
		} else if match := passLine.FindStringSubmatch(line); match != nil {
			step.Store(strings.ToLower(match[1]))
		}
	}
	defer tool.ShowElapsed(status, func() string { return "Yosys: " + step.Load().(string) })()
	return command.Run(ctx)
}
