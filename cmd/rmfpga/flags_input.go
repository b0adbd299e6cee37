package main

import (
	"errors"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/rmfpga/rmfpga/internal/files"
	"github.com/rmfpga/rmfpga/internal/files/settings"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/system/progress"
	"github.com/rmfpga/rmfpga/rm"
)

var (
	// valueFlagNames are the flags that only a decoder of soft values can use.
	valueFlagNames = []string{"value-bits", "scale", "gain", "llr-positive"}
	// inputFlagNames are all the flags that say how a file of frames is read.
	inputFlagNames = append([]string{"input-format", "bit-order", "column", "when", "ignore-column", "quiet"}, valueFlagNames...)
)

type inputFlags struct {
	set             *pflag.FlagSet
	hints           files.Hints
	when, ignore    string
	positive, scale string
}

func addInputFlags(cmd *cobra.Command) *inputFlags {
	set := cmd.Flags()
	f := &inputFlags{set: set, hints: files.Hints{Format: files.Auto, BitOrder: files.Auto}, positive: "0"}
	set.Var(choice(&f.hints.Format, files.Formats()...), "input-format",
		"`FORMAT` of a file that does not tell: "+strings.Join(files.Formats(), ", "))
	set.Var(choice(&f.hints.BitOrder, files.Auto, files.LSBFirst, files.MSBFirst), "bit-order",
		"`ORDER` of the input: auto, lsb-first (coordinate 0 leftmost) or msb-first")
	set.StringVar(&f.hints.Column, "column", "", "`NAME` or position of the column, probe or variable to read")
	set.StringVar(&f.when, "when", "", "take only the rows in which these `COLUMNS` are all 1, such as valid,ready")
	set.StringVar(&f.ignore, "ignore-column", "", "do not hold the device to these `COLUMNS` of the file")
	set.IntVar(&f.hints.ValueBits, "value-bits", 0, "the file's integers hold signed soft values of `B` bits, the first lowest")
	set.Var(choice(&f.scale, string(rm.ScaleMean), string(rm.ScaleQuantile)), "scale",
		"rule that scales each frame of soft values (default: mean for soft, quantile for ensemble)")
	set.Float64Var(&f.hints.Gain, "gain", 0, "multiply soft values by `G`, in place of --scale")
	set.Var(choice(&f.positive, "0", "1"), "llr-positive", "the bit that a positive soft value means; 1 for Sionna, GNU Radio and AMD's cores")
	set.BoolVar(&f.hints.Quiet, "quiet", false, "leave out the line that says how the file was read")
	return f
}

// resolve returns the hints. A hard design refuses a typed flag for soft values, and sets a stored one aside.
func (f *inputFlags) resolve(soft bool) (files.Hints, error) {
	hints := f.hints
	names := func(list string) (names []string) {
		for name := range strings.FieldsFuncSeq(list, func(char rune) bool { return char == ',' }) {
			names = append(names, strings.TrimSpace(name))
		}
		return names
	}
	hints.When, hints.Ignore, hints.PositiveIsOne = names(f.when), names(f.ignore), f.positive == "1"
	hints.Scale = rm.Scale(f.scale)
	for _, name := range valueFlagNames {
		// A replay command gives --value-bits 0 to undo a stored one.
		if !soft && settings.Typed(f.set, name) && (name != "value-bits" || hints.ValueBits != 0) {
			return hints, exit.Usagef("--%s is for soft values: give --design ensemble", name)
		}
	}
	if settings.Typed(f.set, "gain") && hints.Gain == 0 {
		return hints, exit.Usagef("--gain is 0, which would erase every value: give a number above 0, or leave it out")
	}
	// A gain and a rule exclude each other, so the one that was set nearer to the command line stands.
	switch gain, scale := settings.Rank(f.set, "gain"), settings.Rank(f.set, "scale"); {
	case scale > gain:
		hints.Gain = 0
	case scale == gain && hints.Gain != 0:
		return hints, exit.Usagef("--gain is a fixed factor, and --scale a rule that picks one for each frame: give one of them")
	}
	return hints, hints.Check()
}

// open returns the file that the command line names, or else standard input, to be read for the design.
func (f *inputFlags) open(cmd *cobra.Command, args []string, d rm.Design, status *progress.Line) (files.Input, error) {
	hints, err := f.resolve(d.ValueBits() > 1)
	in := files.Input{Path: "-", Options: files.Options{Design: d, Hints: hints, Notef: status.Notef}}
	if len(args) == 1 {
		in.Path = args[0]
	} else if err == nil && term.IsTerminal(int(os.Stdin.Fd())) {
		status.Notef("no file was named, so %s reads what you type, one line at a time", cmd.Name())
	}
	return in, err
}

// checkReadable finds a mistyped name before a model is built or a port is opened.
func checkReadable(paths []string) error {
	for _, path := range paths {
		if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) && path != "-" {
			return exit.Usagef("cannot read %s: no such file or directory", path)
		}
	}
	return nil
}

// hideFlags keeps flags that change nothing for a command out of its help. They stay accepted, so
// that one set of design flags serves every command.
func hideFlags(cmd *cobra.Command, names ...string) {
	for _, name := range names {
		cmd.Flags().Lookup(name).Hidden = true
	}
}

func atMostOneFile(cmd *cobra.Command, args []string) error {
	if len(args) > 1 {
		return exit.Usagef("%s reads one file, and was given %d", cmd.Name(), len(args))
	}
	return nil
}
