package bitstream

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/rmfpga/rmfpga/internal/fpga"
	"github.com/rmfpga/rmfpga/internal/system/tool"
)

// What openFPGALoader prints. Its exit status is 0 after some loads that failed.
var (
	loaderFailed = regexp.MustCompile(`(^|\s)FAIL$|^Fail$|\binit \d done 0\b`)
	// The first is an AMD part's DONE flag. The second follows the check of an ECP5's status register.
	loaderConfigured = regexp.MustCompile(`\binit \d done 1\b|^Disable configuration: DONE$`)
	// Old releases, such as Debian 12's, print only this for an AMD part, and never read its DONE flag.
	loaderSent = regexp.MustCompile(`^Done$`)
	colour     = regexp.MustCompile(`\x1b\[[\d;]*m`)
)

const loaderCure = "Check the board's power, its JTAG USB lead and openFPGALoader's udev rule; " +
	"`openFPGALoader --scan-usb` lists the cables and their serial numbers"

func (o LoadOptions) withOpenFPGALoader(ctx context.Context, path string) (Loaded, error) {
	loader, result := o.Board.Loader, Loaded{Tool: "openFPGALoader"}
	// An openFPGALoader that prints no version may still support the board, so it is tried.
	if version, err := tool.Version(ctx, path, "-V"); err == nil && !tool.AtLeast(version, loader.MinVersion) {
		return result, fmt.Errorf("openFPGALoader %s does not know the %s: install %s or later, or use Vivado",
			version, o.Board.Name, loader.MinVersion)
	}
	if err := o.checkOneCable(ctx, path); err != nil {
		return result, err
	}
	// The type is given, since openFPGALoader writes a file with an unknown extension to the flash.
	args := append(slices.Clone(loader.Args), "--write-sram", "--file-type", "bit")
	if o.Cable != "" {
		args = append(args, "--ftdi-serial", o.Cable)
	}
	var failure string
	var sent bool
	err := o.run(ctx, tool.Command{Path: path, Args: append(args, o.Bitstream), OnLine: func(line string) {
		line = strings.TrimSpace(colour.ReplaceAllString(line, ""))
		if failure == "" && loaderFailed.MatchString(line) {
			failure = line
		}
		result.Confirmed = result.Confirmed || loaderConfigured.MatchString(line)
		sent = sent || loaderSent.MatchString(line)
	}})
	switch {
	case ctx.Err() != nil:
		return result, ctx.Err()
	case err != nil:
		return result, fmt.Errorf("%w\n%s", err, loaderCure)
	case failure != "":
		return result, fmt.Errorf("the FPGA is not configured: openFPGALoader printed %q\n"+
			"Check that --board is the board on this cable, switch it off and on, and load it again", failure)
	case !result.Confirmed && (!sent || o.Board.Family != fpga.Xilinx7):
		return result, fmt.Errorf("openFPGALoader ended without saying that it had loaded the FPGA\n%s", loaderCure)
	}
	return result, nil
}

// checkOneCable refuses to let openFPGALoader choose among cables: it takes the first that it finds.
func (o LoadOptions) checkOneCable(ctx context.Context, path string) error {
	var cables []string
	err := tool.Command{Path: path, Args: []string{"--scan-usb"}, OnLine: func(line string) {
		fields := strings.Fields(colour.ReplaceAllString(line, ""))
		// It also prints a line for a cable that it has no permission to open.
		if strings.Contains(line, o.Board.Loader.USB) && (o.Cable == "" || slices.Contains(fields, o.Cable)) {
			cables = append(cables, strings.Join(fields, " "))
		}
	}}.Run(ctx)
	switch {
	case len(cables) > 1:
		return fmt.Errorf("several JTAG cables could be the %s's: choose one with --cable SERIAL, or unplug the others:\n  %s",
			o.Board.Name, strings.Join(cables, "\n  "))
	case err != nil && o.Cable == "":
		return fmt.Errorf("cannot tell how many JTAG cables there are, so name one with --cable SERIAL: %w", err)
	}
	return nil
}
