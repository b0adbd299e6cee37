package main

import (
	"github.com/spf13/cobra"

	"github.com/rmfpga/rmfpga/internal/files/settings"
	"github.com/rmfpga/rmfpga/internal/measure/codec"
	"github.com/rmfpga/rmfpga/internal/system/progress"
	"github.com/rmfpga/rmfpga/rm"
)

func init() { register(newEncodeCommand) }

func newEncodeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "encode [FILE]",
		Short: "Encode messages with the golden encoder",
		Long: `Encode reads one k-bit message a line from FILE or standard input, and prints one codeword a
line as 0 and 1, coordinate 0 leftmost. It reads every form that decode reads, and AFF3CT's source
files. In a table it takes the column called message, or the one that --column names.

The generator has a row for each number u below 2^m that has at most r ones in binary, in increasing
order of u. Row u is 1 at coordinate z where z AND u = u, and message bit j belongs to row j.
The codewords of komm and Octave are the same as ours, but most of their messages are not.

With --checks C, a message is C times m bits shorter, and its word passes the ensemble decoder's checks.`,
		Example: `  echo 10110 | rmfpga encode -m 4 -r 1
  rmfpga encode messages.csv > words.txt
  rmfpga encode --design ensemble --checks 1 messages.txt`,
		Args: atMostOneFile,
	}
	design, input := addDesignFlags(cmd).withAlgorithm(), addInputFlags(cmd)
	hideFlags(cmd, "nmax", "tie", "fod", "lanes", "share", "llr-bits", "accept", "agree", "reject", "cores", "rtl", "algo", "ignore-column")
	hideFlags(cmd, valueFlagNames...)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		// Only the ensemble decoder has checks, so they need not be told which design they are for.
		if set := cmd.Flags(); settings.Typed(set, "checks") && !settings.Typed(set, "design") {
			if err := settings.Type(set, "design", rm.Ensemble); err != nil {
				return err
			}
		}
		d, err := design.software()
		if err != nil {
			return err
		}
		in, err := input.open(cmd, args, d.Design, progress.New(cmd.ErrOrStderr()))
		if err != nil {
			return err
		}
		return codec.Encode(cmd.Context(), in, cmd.OutOrStdout())
	}
	return cmd
}
