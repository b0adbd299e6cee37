package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/rmfpga/rmfpga/internal/files/settings"
	"github.com/rmfpga/rmfpga/internal/fpga/export"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/system/progress"
	"github.com/rmfpga/rmfpga/rm"
)

func init() { register(newExportCommand) }

func newExportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "export --out DIR",
		Short: "Write the decoder as IP for another project",
		Long: `Export writes the decoder for the chosen design: its sources and their list, an AXI4-Stream
wrapper, a plain Verilog top for an AXI DMA, the matching encoder, a FuseSoC core, and a test bench
with golden vectors that needs only a simulator. It replaces no file unless --force is given.

With --period, the ensemble decoder takes a frame every P cycles on any input. When it falls behind,
it stops frames early, but never before P passes, and flags them.

An export is one decoder, so --cores above 1 is refused. With --rtl, edited wrappers are kept too.`,
		Example: `  rmfpga export --out ip/rm63
  rmfpga export --design ensemble --checks 1 --period 4 --out ip/rm63
  rmfpga export -m 7 -r 3 --lanes 2 --out ip/rm73
  rmfpga export --design paper --out ip/rm63 --force`,
	}
	dir := cmd.Flags().String("out", "", "write the files in `DIR`")
	force := cmd.Flags().Bool("force", false, "replace files that differ from the export's")
	period := cmd.Flags().Int("period", 0, "pace the ensemble decoder, so that it never stalls a source that sends a frame every `P` cycles")
	designFlags := addDesignFlags(cmd).inHardware()
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if *dir == "" {
			return exit.Usagef("export needs a folder to write: give --out DIR")
		}
		if err := designFlags.checkHardware(); err != nil {
			return err
		}
		d, err := designFlags.resolve()
		if err != nil {
			return err
		}
		tree, err := designFlags.loadRTL(d)
		if err != nil {
			return err
		}
		// A stored period is for the one decoder that has pacing, and must not stop the others' exports.
		if d.Name != rm.Ensemble && !settings.Typed(cmd.Flags(), "period") {
			*period = 0
		}
		notef := progress.New(cmd.ErrOrStderr()).Notef
		folder, err := export.New(cmd.Context(), d, *period, tree, notef)
		if err != nil {
			return err
		}
		if err := folder.Write(*dir, *force, notef); err != nil {
			return err
		}
		summary := fmt.Sprintf("Exported %v, to %s\n", d, *dir)
		if *period > 0 {
			summary += fmt.Sprintf("It takes a frame every %d cycles, and gives each result within %d cycles.\n", *period, export.Latency(d, *period))
		}
		_, err = fmt.Fprintln(cmd.OutOrStdout(), summary+"Its README.md gives the ports; `sh run.sh` there tests it.")
		return err
	}
	return cmd
}
