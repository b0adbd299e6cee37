package main

import (
	"github.com/spf13/cobra"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/files/settings"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/measure/sweep"
)

// sweepFlags are the command line of a sweep.Request.
type sweepFlags struct {
	cmd    *cobra.Command
	design *designFlags
	device *deviceFlags
	model  *modelFlags
}

func addSweepFlags(cmd *cobra.Command, q *sweep.Request) sweepFlags {
	set := cmd.Flags()
	set.VarP(q.Lists[sweep.P], "p", "p", "crossover probabilities: 0.01,0.02 or FIRST:LAST:STEP or FIRST:LAST:xFACTOR "+
		"(default: one channel on which a few frames in 100 fail)")
	set.Var(q.Lists[sweep.EbN0], "ebn0", "noise at these Eb/N0 in dB, in place of --p: 3,3.5 or FIRST:LAST[:STEP]")
	addChannelFlag(cmd, &q.ChannelName)
	set.Var(q.Lists[sweep.Weight], "weight", "fixed numbers of errors in a frame, in place of --p: 4,6 or FIRST:LAST[:STEP]")
	set.Var((*countValue)(&q.Errors), "errors", "end a point at this many frame errors; 0 turns that off")
	set.Var((*countValue)(&q.Frames), "frames", "end a point after this many frames")
	set.Var((*durationValue)(&q.Time), "time", "end a point after this time, such as 30s")
	set.Uint64Var(&q.Seed, "seed", q.Seed, "seed of the random frames")
	set.BoolVar(&q.Exact, "exact", false, "decode every coset for the exact rate (hard, tie smallest, up to 26 syndrome bits)")
	addSweepOutputFlags(cmd, &q.Destination)
	set.StringVar(&q.Resume, "resume", "", "continue the sweep in `FILE` with its settings; higher limits deepen it")
	set.Var(&q.Shard, "shard", "run part I of N, to be added up by sweep merge")
	set.IntVar(&q.Threads, "threads", 0, "most CPUs to use (default: all)")
	set.Var(choice(&q.Kernel, "auto", "avx512", "avx2", "portable"), "kernel", "instruction set of the golden decoder")
	f := sweepFlags{cmd, addDesignFlags(cmd).withAlgorithm(), addDeviceFlags(cmd), addModelFlags(cmd)}
	board := set.Lookup("board")
	board.Usage, board.DefValue = "measure on the board of this `NAME`, or sim for the Verilator model", ""
	return f
}

func addSweepOutputFlags(cmd *cobra.Command, d *sweep.Destination) {
	cmd.Flags().Var(choice(&d.Format, sweep.Table, sweep.CSV, sweep.JSON), "format", "how to print the results")
	addPlotFlag(cmd, d)
	cmd.Flags().StringVar(&d.JSON, "json", "", "write a JSON report to `FILE`")
}

func addPlotFlag(cmd *cobra.Command, d *sweep.Destination) {
	cmd.Flags().StringVar(&d.Plot, "plot", "", "draw the curves in `FILE`, which ends in .svg or .png")
}

func (f sweepFlags) Rank(name string) int           { return settings.Rank(f.cmd.Flags(), name) }
func (f sweepFlags) Value(name string) string       { return f.cmd.Flag(name).Value.String() }
func (f sweepFlags) Type(name, value string) error  { return settings.Type(f.cmd.Flags(), name, value) }
func (f sweepFlags) Design() (design.Design, error) { return f.design.software() }
func (f sweepFlags) Target() host.Target            { return targetOf(f.cmd, f.design, f.device, f.model) }
