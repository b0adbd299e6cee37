package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rmfpga/rmfpga/internal/files/settings"
	"github.com/rmfpga/rmfpga/internal/measure/bench"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/verify"
)

func init() { register(newBenchCommand) }

func newBenchCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "bench",
		Short: "Measure the decoder's throughput and latency, and the link alone",
		Long: `Bench runs the device's self-test, and from the device's counters reports frames a cycle, latency,
and coded and information Mb/s at a stated clock. Beside them stand the host's rate by the wall
clock and the link's own. With --weight or --vectors the frames are streamed instead.

Results are checked against the golden decoder. On a board, the clock that the bitstream claims is
checked against the host's.

With --baseline it repeats an earlier report's seed and number of frames, says what moved, and
exits 1 if frames a cycle or latency has got worse.`,
		Example: `  rmfpga bench --p 0.00675
  rmfpga bench --design paper --clock-mhz 80 --json bench.json
  rmfpga bench --board vc709 --frames 1e9
  rmfpga bench --baseline last-night.json --json tonight.json`,
	}
	traffic := addTrafficFlags(cmd)
	var clock megahertzValue
	cmd.Flags().Var(&clock, "clock-mhz", "state the rates at this clock (default: the one the device claims)")
	baselineFile := cmd.Flags().String("baseline", "", "compare with the earlier report of bench in `FILE`")
	tolerance := percentValue(2)
	cmd.Flags().Var(&tolerance, "tolerance", "how much worse than the baseline a figure may be")
	flags := addCheckFlags(cmd, traffic)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		baseline, err := readBaseline(cmd, *baselineFile)
		if err != nil {
			return err
		}
		return flags.run(cmd, func(ctx context.Context, job verify.Job) (checkReport, error) {
			if baseline != nil {
				job.Replay.Whole = append(job.Replay.Whole, "--baseline", absolute(*baselineFile), "--tolerance", tolerance.String())
			}
			return bench.Run(ctx, bench.Job{Job: job, ClockMHz: float64(clock), Baseline: baseline, TolerancePercent: float64(tolerance)})
		})
	}
	return cmd
}

// readBaseline gives --seed and --frames the baseline's values, unless the user has set them.
func readBaseline(cmd *cobra.Command, path string) (*bench.Baseline, error) {
	flags := cmd.Flags()
	if path == "" {
		if settings.Typed(flags, "baseline") {
			return nil, exit.Usagef("--baseline is empty: name a report that bench --json wrote")
		}
		return nil, nil
	}
	baseline, err := bench.ReadBaseline(path)
	if err != nil {
		return nil, err
	}
	if !flags.Changed("seed") {
		err = flags.Set("seed", fmt.Sprint(baseline.Seed))
	}
	if !flags.Changed("frames") && !flags.Changed("vectors") {
		err = errors.Join(err, flags.Set("frames", fmt.Sprint(baseline.Throughput.Frames)))
	}
	return baseline, err
}

// A percentValue is written with a percent sign or without.
type percentValue float64

func (v *percentValue) Set(text string) error {
	percent, err := strconv.ParseFloat(strings.TrimSuffix(text, "%"), 64)
	if err != nil || percent < 0 || math.IsNaN(percent) || math.IsInf(percent, 0) {
		return errors.New("expected a percentage of 0 or more, such as 2 or 0.5%")
	}
	*v = percentValue(percent)
	return nil
}

func (v *percentValue) String() string { return fmt.Sprintf("%g%%", float64(*v)) }
func (*percentValue) Type() string     { return "PERCENT" }
