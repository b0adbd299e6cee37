package main

import (
	"github.com/spf13/cobra"

	"github.com/rmfpga/rmfpga/internal/fpga/bitstream"
)

func init() { register(newBuildCommand) }

func newBuildCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "build",
		Short: "Build a bitstream for a board",
		Long: `Build places and routes the design: with Vivado for AMD boards, and with Yosys, nextpnr and
ecppack for the ULX3S (fetched from PyPI if they are not on the PATH). It exits 1, and leaves no
bitstream, if the design does not fit, misses timing or has unconstrained logic.

The default clocks of the AMD boards are untried: this project has never run Vivado.`,
		Example: `  rmfpga build --board vc709
  rmfpga build --board ulx3s-85f --json build.json
  rmfpga build --board vc709 --clock-mhz 200 --dry-run --out vc709-build`,
	}
	flags := addFPGAFlags(cmd, "")
	var options bitstream.BuildOptions
	cmd.Flags().StringVar(&options.Dir, "out", "", "build in `DIR` (default: build/BOARD)")
	cmd.Flags().BoolVar(&options.DryRun, "dry-run", false, "only write the folder, to build on another machine")
	cmd.Flags().BoolVar(&options.Force, "force", false, "try even a design that is estimated not to fit")
	cmd.Flags().Uint32Var(&options.Seed, "seed", 1, "seed of nextpnr's placer")
	reports := addReportFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		t, cacheDir, err := flags.resolve()
		if err != nil {
			return err
		}
		options.CacheDir, options.Notes = cacheDir, cmd.ErrOrStderr()
		return reports.run(unfinishedWithout("timing_met"), func() (any, string, error) {
			report, err := bitstream.Build(cmd.Context(), t, options)
			if report == nil {
				return nil, "", err
			}
			return report, report.String(), err
		})
	}
	return cmd
}
