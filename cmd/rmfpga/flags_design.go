package main

import (
	"cmp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/rmfpga/rmfpga/internal/files/settings"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
	"github.com/rmfpga/rmfpga/rm"
)

// designFlags choose the code and its decoder.
type designFlags struct {
	cmd    *cobra.Command
	set    *pflag.FlagSet
	rtlDir string
}

func addDesignFlags(cmd *cobra.Command) *designFlags {
	f := &designFlags{cmd: cmd, set: cmd.Flags()}
	for _, flag := range design.Flags() {
		if flag.Flag != "algo" {
			f.add(flag)
		}
	}
	f.set.StringVar(&f.rtlDir, "rtl", "", "use the edited copy of the RTL in `DIR`")
	return f
}

func (f *designFlags) add(flag design.Flag) {
	help, text, shorthand := helpOf(flag), flag.Text(), ""
	names := slices.Clone(flag.Names)
	if names != nil { // The usual choice comes first.
		names = slices.Concat(names[flag.Value:], names[:flag.Value])
	}
	if flag.DefaultVaries {
		help, text, flag.Value = help+" (default: the design's)", "", 0
	}
	if len(flag.Flag) == 1 {
		shorthand = flag.Flag
	}
	switch {
	case flag.IsSwitch():
		f.set.Bool(flag.Flag, flag.Value == 1, help)
	case names != nil:
		f.set.Var(choice(&text, names...), flag.Flag, help)
	default:
		f.set.IntP(flag.Flag, shorthand, flag.Value, help)
	}
}

// helpOf says which designs take a flag, unless all do, and what it means to each.
func helpOf(flag design.Flag) string {
	var meanings []string
	for _, help := range slices.Compact(slices.Clone(flag.Helps)) {
		var designs []string
		for i, name := range flag.Designs {
			if flag.Helps[i] == help {
				designs = append(designs, name)
			}
		}
		if len(designs) < len(rm.DesignNames()) {
			meanings = append(meanings, strings.Join(designs, ", ")+": "+help)
		}
	}
	return cmp.Or(strings.Join(meanings, "; "), flag.Help)
}

// withAlgorithm adds --algo, for commands that decode in software.
func (f *designFlags) withAlgorithm() *designFlags {
	flags := design.Flags()
	f.add(flags[slices.IndexFunc(flags, func(flag design.Flag) bool { return flag.Flag == "algo" })])
	return f
}

// inHardware accepts --algo ipa, so that a command line for decode also serves for a device.
func (f *designFlags) inHardware() *designFlags {
	f.withAlgorithm().set.Lookup("algo").Hidden = true
	return f
}

// checkHardware refuses --algo rpa. From a variable or the settings file, it is meant for others.
func (f *designFlags) checkHardware() error {
	if q := f.request(); q.Settings["algo"] == rm.RPA.String() && q.Stored["algo"] == "" {
		return design.ErrSoftwareOnly
	}
	return nil
}

// request returns what the user set, by flag, variable or settings file.
func (f *designFlags) request() design.Request {
	q := design.Request{Settings: rm.Settings{}, Stored: map[string]string{}}
	for _, name := range design.FlagNames() {
		if f.set.Changed(name) {
			q.Settings[name], q.Stored[name] = f.set.Lookup(name).Value.String(), settings.Origin(f.set, name)
		}
	}
	return q
}

// resolve returns the hardware design that the flags describe.
func (f *designFlags) resolve() (design.Design, error) { return f.noted(f.request().Resolve()) }

// software returns the design that the flags describe, under the golden decoder's wider limits.
func (f *designFlags) software() (design.Design, error) { return f.noted(f.request().Software()) }

func (f *designFlags) noted(d design.Design, err error) (design.Design, error) {
	f.print(f.request().Notes(d))
	return d, err
}

// loadRTL returns the RTL that --rtl names, or the built-in one.
func (f *designFlags) loadRTL(d design.Design) (*rtl.Tree, error) {
	tree, err := rtl.Load(f.rtlDir)
	if err == nil {
		f.print(tree.Notes(d))
	}
	return tree, err
}

func (f *designFlags) print(notes []string) {
	for _, note := range notes {
		f.cmd.PrintErrln(note)
	}
}

// given returns the value of a flag that the user set, and nil for one left alone.
func given[T any](set *pflag.FlagSet, name string, value T) *T {
	if !set.Changed(name) {
		return nil
	}
	return &value
}
