package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/rmfpga/rmfpga/verify"
)

func init() { register(newVerifyCommand) }

func newVerifyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "verify",
		Short: "Check a device's results against the golden decoder",
		Long: `Verify sends frames to a device, by default the Verilator model, and compares every field of each
result with the golden decoder's.

With no traffic flags it runs a suite: frames aimed at the decoder's corners, such as ties and
frames that need every iteration, then channel traffic, then the device's self-test with its
counters and limits. With --frames, --p, --ebn0, --weight, --vectors or --exhaustive it sends
exactly that.

On a mismatch it shows the frame, saves the failing frames, prints the command that replays them,
and exits with status 1.`,
		Example: `  rmfpga verify
  rmfpga verify --design paper --frames 20000 --json report.json
  rmfpga verify --design ensemble --ebn0 3
  rmfpga verify -m 5 -r 2 --exhaustive
  rmfpga verify --rtl my-rtl --vectors capture.csv
  rmfpga verify --board vc709 --strict --junit report.xml`,
	}
	traffic := addTrafficFlags(cmd)
	cmd.Flags().BoolVar(&traffic.exhaustive, "exhaustive", false, "send one word from every coset of the code")
	flags := addCheckFlags(cmd, traffic)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		return flags.run(cmd, func(ctx context.Context, job verify.Job) (checkReport, error) {
			return verify.Run(ctx, job)
		})
	}
	return cmd
}
