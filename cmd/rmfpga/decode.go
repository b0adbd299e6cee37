package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/files/settings"
	"github.com/rmfpga/rmfpga/internal/measure/codec"
	"github.com/rmfpga/rmfpga/internal/system/progress"
)

func init() { register(newDecodeCommand) }

// decodeFlags are the flags of decode.
type decodeFlags struct {
	design      *designFlags
	input       *inputFlags
	device      *deviceFlags
	model       *modelFlags
	format, out string
}

func newDecodeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "decode [FILE]",
		Short: "Decode words or soft values, in software or on a device",
		Long: `Decode reads frames from FILE or standard input, and prints one decoded word a line as 0 and 1,
coordinate 0 leftmost. A decoded word need not be a codeword: --format csv says which are.
It uses the golden decoder, or with --board or --port a device, and prints the same either way.

It reads bit strings, lists of bits, hex, tables, Vivado ILA and Signal Tap captures, memory files
($readmemh, $readmemb, .mif, .coe, ModelSim), Octave's text files, .npy, SigMF and raw bytes, and
says on standard error how it read the file. In a table it takes the column called received, or the
one that --column names. Bit strings have coordinate 0 leftmost; hex, probes and memory files are
integers, with coordinate z at bit z.

With --design ensemble or soft, a frame is n numbers, and a positive one means 0. Whole numbers that
fit in --llr-bits are taken as they are; any other frame is scaled. docs/files.md has the details.`,
		Example: `  echo 1001100101100111 | rmfpga decode -m 4 -r 1
  rmfpga decode --format csv words.txt
  rmfpga decode --column rx_data --when rx_valid iladata.csv
  rmfpga decode --design ensemble --input-format float32 --out words.npy symbols.bin
  rmfpga decode --design ensemble --value-bits 8 --column s_axis_tdata --when s_axis_tvalid dma.csv
  rmfpga decode --port /dev/ttyUSB1 words.txt`,
		Args: atMostOneFile,
	}
	f, set := decodeFlags{design: addDesignFlags(cmd).withAlgorithm(), input: addInputFlags(cmd), format: "text"}, cmd.Flags()
	set.Var(choice(&f.format, "text", "csv"), "format", "csv adds the message, the codeword flag and the rest of each result")
	set.StringVar(&f.out, "out", "", "write the results to `FILE`; one that ends in .npy gets the words as an array")
	f.device, f.model = addDeviceFlags(cmd), addModelFlags(cmd)
	board := set.Lookup("board")
	f.device.board, board.DefValue, board.Usage = "", "", "decode on the board of this `NAME`, or on the Verilator model for sim"
	settings.KeepToSection(set, "board", "port", "out")
	hideFlags(cmd, "fod", "share", "cores", "ignore-column")
	cmd.RunE = f.run
	return cmd
}

func (f *decodeFlags) run(cmd *cobra.Command, args []string) error {
	output := codec.Output{Path: f.out, Stdout: cmd.OutOrStdout(), CSV: f.format == "csv"}
	if err := output.Check(); err != nil {
		return err
	}
	status := progress.New(cmd.ErrOrStderr())
	if f.device.board != "" || f.device.port != "" {
		return f.runOnDevice(cmd, args, output, status)
	}
	d, err := f.design.software()
	if err != nil {
		return err
	}
	in, err := f.input.open(cmd, args, d.Design, status)
	if err != nil {
		return err
	}
	return codec.Decode(cmd.Context(), in, f.model.jobs, output)
}

// runOnDevice takes the design from the device, which must not contradict the flags.
func (f *decodeFlags) runOnDevice(cmd *cobra.Command, args []string, output codec.Output, status *progress.Line) error {
	_, err := f.input.resolve(true)
	if err := errors.Join(err, f.design.checkHardware(), checkReadable(args)); err != nil {
		return err
	}
	ctx, cancel := f.device.withTimeout(cmd.Context())
	defer cancel()
	device, err := host.Connect(ctx, targetOf(cmd, f.design, f.device, f.model))
	if err != nil {
		return err
	}
	defer func() { _ = device.Close() }() // Every result has arrived by then.
	in, err := f.input.open(cmd, args, device.Design(), status)
	if err != nil {
		return err
	}
	status.Notef("note: a UART, like the model, is far slower than the CPU, which gives the same results without --board and --port")
	return codec.DecodeOn(ctx, device, in, output, status)
}
