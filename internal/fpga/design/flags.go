package design

import (
	"flag"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/rm"
)

// A Flag is a design flag. Decoders that have a parameter of the same name share its flag.
type Flag struct {
	// Parameter is that of the first design in Designs, with its default value.
	rm.Parameter
	// Designs names those that have the parameter, and Helps says what it does in each.
	Designs, Helps []string
	// DefaultVaries says that the default depends on the design or on its code.
	DefaultVaries bool
}

// IsSwitch reports whether the flag may stand without a value.
func (f Flag) IsSwitch() bool { return slices.Contains(f.Names, "true") }

// Flags returns every design flag: the design's name, all decoders' parameters, and the cores.
// The caller must not change them.
var Flags = sync.OnceValue(func() []Flag {
	flags := []Flag{{Parameter: rm.Parameter{Flag: "design", Names: rm.DesignNames(),
		Help: "the decoder: fast and paper take bits, and the others soft values"}}}
	for _, name := range rm.DesignNames() {
		d, _ := rm.NewDesign(rm.Settings{"design": name})
		firstOrder, _ := rm.NewDesign(rm.Settings{"design": name, "m": "4", "r": "1"})
		for row, p := range d.Parameters() {
			i := slices.IndexFunc(flags, func(f Flag) bool { return f.Flag == p.Flag })
			if i < 0 {
				i, flags = len(flags), append(flags, Flag{Parameter: p})
			}
			flags[i].Designs, flags[i].Helps = append(flags[i].Designs, name), append(flags[i].Helps, p.Help)
			if namesCode := row < 2; !namesCode && (p.Value != flags[i].Value || p.Value != firstOrder.Parameters()[row].Value) {
				flags[i].DefaultVaries = true
			}
		}
	}
	return append(flags, Flag{Parameter: rm.Parameter{Flag: "cores", Value: 1, Help: "decoders in the device"}})
})

// FlagNames returns the name of every design flag.
func FlagNames() (names []string) {
	for _, f := range Flags() {
		names = append(names, f.Flag)
	}
	return names
}

// Args returns a flag and its value as they are typed.
func Args(flag, value string) []string {
	switch {
	case len(flag) == 1 && flag != "p":
		return []string{"-" + flag, value}
	case slices.ContainsFunc(Flags(), func(f Flag) bool { return f.Flag == flag && f.IsSwitch() }):
		return []string{"--" + flag + "=" + value}
	}
	return []string{"--" + flag, value}
}

// Flags returns the arguments that reproduce the design: its name, its code, and each parameter that
// differs from the default that the others give it.
func (d Design) Flags() []string {
	args := slices.Concat(Args("design", d.Name), Args("m", fmt.Sprint(d.M)), Args("r", fmt.Sprint(d.R)))
	for _, p := range d.Parameters() {
		settings := d.Design.Settings()
		delete(settings, p.Flag)
		if implied, _ := rm.NewDesign(settings); implied != d.Design && len(p.Flag) > 1 {
			args = append(args, Args(p.Flag, p.Text())...)
		}
	}
	if d.Cores > 1 {
		args = append(args, Args("cores", fmt.Sprint(d.Cores))...)
	}
	return args
}

// FlagsFrom returns the arguments that turn another design of the same decoder into d.
func (d Design) FlagsFrom(other Design) (args []string) {
	own, others := d.Settings(), other.Settings()
	for _, name := range FlagNames() {
		if own[name] != others[name] {
			args = append(args, Args(name, own[name])...)
		}
	}
	return args
}

// ParseFlags reads design flags from one string, such as "--design soft -m 5 -r 2". Released Go
// programs and reports give a design in that form.
func ParseFlags(flags string) (rm.Settings, error) {
	settings := rm.Settings{}
	set := flag.NewFlagSet("design", flag.ContinueOnError)
	set.SetOutput(io.Discard)
	for _, f := range Flags() {
		add := set.Func
		if f.IsSwitch() {
			add = set.BoolFunc
		}
		add(f.Flag, "", func(text string) error {
			settings[f.Flag] = text
			_, err := f.Parse(text)
			return err
		})
	}
	err := set.Parse(strings.Fields(flags))
	if err == nil && set.NArg() > 0 {
		err = fmt.Errorf("%q is not a flag", set.Arg(0))
	}
	if err != nil {
		return nil, exit.Usagef(`the design %q: %w; write it as on the command line, such as "--design soft -m 5 -r 2"`, flags, err)
	}
	return settings, nil
}

// Parse returns the hardware design that the flags describe.
func Parse(flags string) (Design, error) {
	settings, err := ParseFlags(flags)
	if err != nil {
		return Design{}, err
	}
	return Request{Settings: settings}.Resolve()
}

// Ask returns the request for flags that stand in the program's own source. It panics if they are not flags.
func Ask(format string, args ...any) Request {
	settings, err := ParseFlags(fmt.Sprintf(format, args...))
	if err != nil {
		panic(err)
	}
	return Request{Settings: settings}
}
