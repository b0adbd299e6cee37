package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/rmfpga/rmfpga/internal/fpga"
	"github.com/rmfpga/rmfpga/internal/fpga/model"
	"github.com/rmfpga/rmfpga/link"
)

// fpgaFlags choose a design and the board to build it for.
type fpgaFlags struct {
	design          *designFlags
	board, cacheDir string
	clockMHz        float64
	baud            int
}

// addFPGAFlags adds --board, the design flags, --clock-mhz, --baud and --cache-dir.
func addFPGAFlags(cmd *cobra.Command, defaultBoard string) *fpgaFlags {
	f, set := &fpgaFlags{}, cmd.Flags()
	addBoardFlag(cmd, &f.board, defaultBoard)
	f.design = addDesignFlags(cmd)
	lanes := set.Lookup("lanes")
	lanes.Usage = strings.Replace(lanes.Usage, "the design's)", "the design's, or fewer on a small board)", 1)
	set.Float64Var(&f.clockMHz, "clock-mhz", 0, "clock of the design, in `MHZ` (default: the board's)")
	set.IntVar(&f.baud, "baud", link.DefaultBaud, "line rate of the UART")
	set.StringVar(&f.cacheDir, "cache-dir", "", "keep results and fetched tools in `DIR` (default: the user's cache folder)")
	return f
}

// addBoardFlag adds a --board that names real hardware.
func addBoardFlag(cmd *cobra.Command, name *string, defaultBoard string) {
	cmd.Flags().StringVar(name, "board", defaultBoard, "`NAME` of the board: "+strings.Join(fpga.BoardNames(), ", "))
}

// resolve returns the target that the flags describe, and the cache folder.
func (f *fpgaFlags) resolve() (fpga.Target, string, error) {
	t, err := fpga.Request{
		Board: f.board, Design: f.design.request(), RTLDir: f.design.rtlDir,
		ClockMHz: given(f.design.set, "clock-mhz", f.clockMHz), Baud: f.baud,
	}.Resolve()
	if _, err = f.design.noted(t.Design, err); err == nil {
		f.design.print(t.RTL.Notes(t.Design))
	}
	if err != nil || f.cacheDir != "" {
		return t, f.cacheDir, err
	}
	cacheDir, err := model.DefaultCacheDir()
	return t, cacheDir, err
}
