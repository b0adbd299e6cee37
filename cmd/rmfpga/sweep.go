package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/rmfpga/rmfpga/internal/files/settings"
	"github.com/rmfpga/rmfpga/internal/measure/sweep"
)

func init() { register(newSweepCommand) }

func newSweepCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "sweep",
		Short: "Measure error-rate curves, in software or on a device",
		Long: `Measure frame and bit error rates over a list of channels, with 95% intervals. For the
ensemble decoder, also count the frames that are lost and the errors that go undetected.

The golden decoder does the work, unless --board or --port names a device. A point ends at the
first of --errors, --frames and --time; without the last two, also after 1e9 frames. In software
the same seed gives the same numbers for any thread count and CPU.

The --json file is saved as the sweep goes. If the sweep is interrupted, the same command resumes it.
A finished sweep in that file is kept as FILE.bak.`,
		Example: `  rmfpga sweep --p 0.005:0.06:0.005 --plot fer.svg
  rmfpga sweep --design ensemble --ebn0 2:5:0.5 --json ensemble.json
  rmfpga sweep --design ensemble --checks 1 --reject 12 --channel rayleigh --ebn0 6:10:1
  rmfpga sweep -m 7 -r 3 --algo rpa --p 0.04,0.05,0.06 --errors 1000 --format csv
  rmfpga sweep --exact --p 0.00675,0.043
  rmfpga sweep -m 7 -r 3 --weight 8:16
  rmfpga sweep --board sim --p 0.02:0.05:0.01
  rmfpga sweep --p 0.002 --frames 1e9 --errors 0 --shard 3/8 --json shard-3.json`,
	}
	request := sweep.NewRequest()
	flags := addSweepFlags(cmd, request)
	request.CommandLine = flags
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		ctx, cancel := flags.device.withTimeout(cmd.Context())
		defer cancel()
		return request.Run(ctx, cmd.OutOrStdout(), cmd.ErrOrStderr())
	}
	cmd.AddCommand(newSweepMergeCommand(), newSweepPlotCommand())
	return cmd
}

func newSweepMergeCommand() *cobra.Command {
	destination := sweep.Destination{Format: sweep.Table}
	cmd := &cobra.Command{
		Use:   "merge FILE...",
		Short: "Add up the shards of a sweep",
		Long: `Add up the JSON files of all the shards of one sweep. If every shard stopped on --frames,
the result equals that of a single run.`,
		Example: `  rmfpga sweep merge shard-*.json --json all.json --plot fer.svg`,
		Args:    someFiles("merge needs the files that the shards wrote with --json"),
		RunE: func(cmd *cobra.Command, paths []string) error {
			return destination.Merge(paths, cmd.OutOrStdout(), cmd.ErrOrStderr())
		},
	}
	addSweepOutputFlags(cmd, &destination)
	return cmd
}

func newSweepPlotCommand() *cobra.Command {
	var destination sweep.Destination
	var bitErrors bool
	comparison := sweep.Comparison{Rate: sweep.FrameErrorRate}
	cmd := &cobra.Command{
		Use:   "plot FILE...",
		Short: "Draw several saved sweeps in one picture",
		Long: `Draw the error rates of saved sweeps side by side, with the rate of sending the message
uncoded. Beside a sweep over Eb/N0, one over p is drawn at the Eb/N0 that gives its p.`,
		Example: `  rmfpga sweep plot hard.json soft.json --plot both.svg`,
		Args:    someFiles("plot needs the files that sweeps wrote with --json"),
		RunE: func(cmd *cobra.Command, paths []string) error {
			if comparison.Paths = paths; bitErrors && !settings.Typed(cmd.Flags(), "rate") {
				comparison.Rate = sweep.BitErrorRate
			}
			return destination.Draw(comparison)
		},
	}
	addPlotFlag(cmd, &destination)
	cmd.Flags().StringArrayVar(&comparison.Labels, "label", nil, "`TEXT` for the legend; give it once for each file, in order")
	cmd.Flags().Var(choice(&comparison.Rate, sweep.FrameErrorRate, sweep.BitErrorRate, sweep.LostRate, sweep.UndetectedRate),
		"rate", "draw frame errors, bit errors, lost frames or undetected errors")
	cmd.Flags().BoolVar(&bitErrors, "ber", false, "short for --rate ber")
	return cmd
}

func someFiles(otherwise string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) == 0 {
			return errors.New(otherwise)
		}
		return nil
	}
}
