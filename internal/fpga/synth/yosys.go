package synth

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/rmfpga/rmfpga/internal/fpga"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/system/progress"
	"github.com/rmfpga/rmfpga/internal/system/tool"
)

// Script returns the Yosys commands that map the files to a family's cells. Modules marked
// keep_hierarchy, and those named as kept, are mapped once each, however many instances they have;
// the rest is flattened.
func Script(family fpga.Family, files []string, top string, parameters []fpga.Parameter, kept ...string) string {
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
	stock, coarse, mapping := "synth_xilinx -nowidelut -nodsp -noiopad -noclkbuf", "prepare", "map_cells"
	if family == fpga.ECP5 {
		stock, coarse, mapping = "synth_ecp5 -noflatten -nowidelut -nodsp", "coarse", "map_ffs"
	}
	stock += " -top " + top
	fmt.Fprintf(&script, "%s -run :%s\n", stock, coarse)
	for _, module := range kept {
		fmt.Fprintf(&script, "setattr -mod -set keep_hierarchy 1 A:hdlname=*%s\n", module)
	}
	fmt.Fprintf(&script, flow, stock, coarse, mapping)
	return script.String()
}

// flow is the rest of the family's stock script, except that rm_pass skips the middle steps. That module is
// nearly all of a hard decoder and needs only its constants folded, so leaving it out of the dozens of
// rounds of opt that the control logic needs saves most of the time.
const flow = `proc
flatten
design -copy-to aside *rm_pass
blackbox *rm_pass
%[1]s -run %[2]s:%[3]s
design -copy-from aside *
select *rm_pass
opt_expr -fine -mux_bool -undriven
opt_clean
memory_collect
memory_map
techmap
opt_expr -mux_bool
opt_merge
opt_dff
opt_clean
select -clear
%[1]s -run %[3]s:check
blackbox =A:whitebox
hierarchy -check -purge_lib
`

// coreModule is one decoder with its channel and scorer.
const coreModule = "rm_core"

// RepeatedModules returns those to keep so that a design's cores are mapped once, not one by one.
func RepeatedModules(d design.Design) []string {
	if d.CoreCount() > 1 {
		return []string{coreModule}
	}
	return nil
}

// YosysArgs returns the arguments that run a script and write yosys.log. Yosys buffers its full
// output, but prints the headings of its passes at once. The log ends with the time of each pass.
func YosysArgs(script string) []string {
	return []string{"-v", "3", "-d", "-l", yosysLog, "-s", script}
}

const yosysLog = "yosys.log"

var (
	passLine   = regexp.MustCompile(`^\d+(?:\.\d+)?\. Executing (\w+) pass`)
	moduleLine = regexp.MustCompile(`(Extracting gate netlist|derive mode).* module .*\\(rm_\w+)`)
	// Yosys warns of much that is harmless. After these, it builds other logic than the RTL meant.
	graveWarning = regexp.MustCompile(`Warning: .*(is used but has no driver|conflicting drivers|implicitly declared|logic loop)`)
)

const maxWarnings = 10

// RunYosys runs a command made with YosysArgs, and shows which pass it has reached. It
// returns the first few warnings that matter.
func RunYosys(ctx context.Context, command tool.Command, status *progress.Line) (warnings []string, err error) {
	var step atomic.Value
	step.Store("reading the RTL")
	command.LogFile = ""
	command.OnLine = func(line string) {
		if match := moduleLine.FindStringSubmatch(line); match != nil {
			verb := map[byte]string{'E': "mapping ", 'd': "elaborating "}[match[1][0]]
			step.Store(verb + match[2])
		} else if match := passLine.FindStringSubmatch(line); match != nil {
			step.Store("running " + strings.ToLower(match[1]))
		} else if len(warnings) < maxWarnings && graveWarning.MatchString(line) {
			warnings = append(warnings, "Yosys: "+strings.Replace(line, "Warning: ", "", 1))
		}
	}
	defer tool.ShowElapsed(status, func() string { return "  Yosys is " + step.Load().(string) })()
	err = command.Run(ctx)
	if exit, ok := errors.AsType[*tool.ExitError](err); ok {
		exit.LogFile = filepath.Join(command.Dir, yosysLog)
	}
	return warnings, err
}

// Cost is what a run took, by Yosys's own account. It is zero where Yosys gives none.
type Cost struct {
	CPUSeconds float64 `json:"cpu_seconds"`
	PeakMB     float64 `json:"peak_mb"`
}

var costLine = regexp.MustCompile(`(?m)^End of script.* user ([\d.]+)s,? system:? ([\d.]+)s, MEM: ([\d.]+) MB`)

func readCost(logFile string) Cost {
	log, _ := os.ReadFile(logFile)
	var numbers [3]float64
	if match := costLine.FindSubmatch(log); match != nil {
		for i := range numbers {
			numbers[i], _ = strconv.ParseFloat(string(match[1+i]), 64)
		}
	}
	return Cost{CPUSeconds: math.Round(numbers[0] + numbers[1]), PeakMB: math.Round(numbers[2])}
}
