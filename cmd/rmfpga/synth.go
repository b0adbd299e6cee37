package main

import (
	"github.com/spf13/cobra"

	"github.com/rmfpga/rmfpga/internal/fpga/synth"
)

func init() { register(newSynthCommand) }

func newSynthCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "synth",
		Short: "Estimate area and logic depth with Yosys",
		Long: `Synth maps the whole board top with Yosys, and reports LUTs, flip-flops, block RAMs and the
most LUTs and carry chains on a path: for each unit, in total, and for one decoder alone. With
--cores, one core is mapped and counted for each. The figures are estimates: nothing is placed or
routed. It exits 1 if the design does not fit the board.`,
		Example: `  rmfpga synth --board vc709
  rmfpga synth --board arty-a7-100t --lanes 4 --json synth.json
  rmfpga synth --design ensemble --cores 16
  rmfpga synth --design ensemble -m 7 -r 3 --decoder-only`,
	}
	flags := addFPGAFlags(cmd, "vc709")
	var options synth.Options
	cmd.Flags().BoolVar(&options.DecoderOnly, "decoder-only", false, "map one decoder alone, as for a project of your own")
	reports := addReportFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		t, cacheDir, err := flags.resolve()
		if err != nil {
			return err
		}
		options.CacheDir, options.Notes = cacheDir, cmd.ErrOrStderr()
		return reports.run(unfinishedWithout("fits"), func() (any, string, error) {
			report, err := synth.Run(cmd.Context(), t, options)
			if err != nil {
				return nil, "", err
			}
			return report, report.String(), t.CheckFit(report.Area)
		})
	}
	return cmd
}
