package synth

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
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

// YosysArgs returns the arguments that run a script and write yosys.log. Yosys buffers its full
// output, but prints the headings of its passes at once.
func YosysArgs(script string) []string { return []string{"-v", "3", "-l", yosysLog, "-s", script} }

const yosysLog = "yosys.log"

var (
	passLine   = regexp.MustCompile(`^\d+(?:\.\d+)?\. Executing (\w+) pass`)
	moduleLine = regexp.MustCompile(`(Extracting gate netlist|derive mode).* module .*\\(rm_\w+)`)
)

// RunYosys runs a command made with YosysArgs, and shows which pass it has reached.
func RunYosys(ctx context.Context, command tool.Command, status *progress.Line) error {
	var step atomic.Value
	step.Store("reading the RTL")
	command.LogFile = ""
	command.OnLine = func(line string) {
		if match := moduleLine.FindStringSubmatch(line); match != nil {
			verb := map[byte]string{'E': "mapping ", 'd': "elaborating "}[match[1][0]]
			step.Store(verb + match[2])
		} else if match := passLine.FindStringSubmatch(line); match != nil {
			step.Store("running " + strings.ToLower(match[1]))
		}
	}
	defer tool.ShowElapsed(status, func() string { return "  Yosys is " + step.Load().(string) })()
	err := command.Run(ctx)
	if exit, ok := errors.AsType[*tool.ExitError](err); ok {
		exit.LogFile = filepath.Join(command.Dir, yosysLog)
	}
	return err
}
