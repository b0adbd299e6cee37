package design

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/system/progress"
	"github.com/rmfpga/rmfpga/rm"
)

// A Request is the part of a design that a user asked for. The zero value asks for the defaults.
type Request struct {
	// Settings may also hold "cores".
	Settings rm.Settings
	// Stored says, for each flag that was not typed, which variable or settings file gave it. Those
	// serve many commands and all decoders, so one that does not apply is set aside.
	Stored map[string]string
}

// With returns the request with one flag changed.
func (q Request) With(flag string, value any) Request {
	settings := rm.Settings{}
	maps.Copy(settings, q.Settings)
	settings[flag] = fmt.Sprint(value)
	return Request{settings, q.Stored}
}

// Resolve returns the hardware design asked for, or a usage error that says what to change.
func (q Request) Resolve() (Design, error) { return q.resolve(true, Design.Check) }

// Software returns the design asked for, under the wider limits of the golden decoder.
func (q Request) Software() (Design, error) { return q.resolve(false, Design.checkSoftware) }

func (q Request) resolve(inHardware bool, check func(Design) error) (Design, error) {
	name := cmp.Or(q.Settings["design"], rm.Fast)
	if _, err := rm.NewDesign(rm.Settings{"design": name}); err != nil {
		return Design{}, exit.Usagef("%w", err)
	}
	settings := q.applyingTo(name, inHardware)
	for _, f := range Flags() {
		if _, asked := settings[f.Flag]; asked && !f.appliesTo(name) {
			return Design{}, exit.Usagef("--%s is not a flag of the design %s: leave it out, or use --design %s",
				f.Flag, name, progress.OneOf(f.Designs))
		}
	}
	cores, err := strconv.Atoi(cmp.Or(settings["cores"], "1"))
	if err != nil || cores == 0 {
		cores = -1 // Check refuses it.
	}
	delete(settings, "cores")
	decoder, err := rm.NewDesign(settings)
	if decoder == (rm.Design{}) {
		return Design{}, namingFlag(err)
	}
	// The caller's check covers NewDesign's, and speaks of flags.
	d := New(decoder, cores)
	if err := check(d); err != nil {
		return Design{}, err
	}
	return d, nil
}

func (f Flag) appliesTo(design string) bool {
	return f.Designs == nil || slices.Contains(f.Designs, design)
}

// applyingTo returns what was asked for, without the stored settings that the design has no use for.
func (q Request) applyingTo(design string, inHardware bool) rm.Settings {
	settings := rm.Settings{}
	for name, value := range q.Settings {
		settings[strings.ReplaceAll(name, "_", "-")] = value
	}
	for _, f := range Flags() {
		// No lanes at all can only have been meant for the hard decoder, and the algorithm for software.
		meantForOthers := f.Flag == "lanes" && design == rm.Soft && settings[f.Flag] == "0" || f.Flag == "algo" && inHardware
		if q.Stored[f.Flag] != "" && (!f.appliesTo(design) || meantForOthers) {
			delete(settings, f.Flag)
		}
	}
	return settings
}

// CheckValues refuses a flag or a value that no design takes.
func (q Request) CheckValues() error {
	flags := Flags()
	for name, text := range q.Settings {
		i := slices.IndexFunc(flags, func(f Flag) bool { return f.Flag == name || f.Key() == name })
		if i < 0 {
			return exit.Usagef("there is no design flag %q: use %s", name, strings.Join(FlagNames(), ", "))
		}
		if _, err := flags[i].Parse(text); err != nil {
			return namingFlag(err)
		}
	}
	return nil
}

// Contradictions returns the flags, as typed, that a device of the design rules out.
func (q Request) Contradictions(d Design) (args []string) {
	asked, own := q.applyingTo(d.Name, true), d.Settings()
	for _, f := range Flags() {
		text, given := asked[f.Flag]
		if f.Value, _ = f.Parse(text); given && f.Text() != own[f.Flag] {
			args = append(args, Args(f.Flag, text)...)
		}
	}
	return args
}

// Notes returns a warning for each stored setting that shapes a decoder of soft values, though the
// hard decoder has one of the same name and another meaning.
func (q Request) Notes(d Design) (notes []string) {
	asked := q.applyingTo(d.Name, false)
	for _, name := range []string{"nmax", "lanes"} {
		if origin := q.Stored[name]; d.Soft() && origin != "" && asked[name] != "" {
			notes = append(notes, fmt.Sprintf("note: the %s decoder takes %s %s from %s, and that changes its results: "+
				"if it was meant for the hard decoder, remove it or type --%[2]s", d.Name, name, asked[name], origin))
		}
	}
	return notes
}
