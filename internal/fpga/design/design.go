// Package design adds the hardware's side to [rm.Design]: the number of cores, the limits of the RTL,
// each decoder's module, suite and area, and the reading of flags and stored settings.
package design

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/rm"
)

// The limits of the RTL, for every decoder.
const (
	maxM     = 8
	MaxCores = 64
)

// A Design is the decoders of one device.
type Design struct {
	rm.Design
	// Cores is the number of decoders, or zero for one. Use CoreCount to read it.
	Cores int
}

// hardware is what the program knows of one decoder's RTL.
type hardware struct {
	module string
	maxR   int
	// check refuses what the golden decoder takes and the RTL does not. It may be nil.
	check func(Design) error
	// suite gives verify's frames, and effort their number, which depends on the simulator's work.
	suite                func(d rm.Design, effort, seed uint64) traffic.Suite
	effort, workPerCycle func(Design) int

	fods, cyclesPerPass func(Design) int
	framesInFlight      func(Design) int
	area                func(Design) areas
	narrower            func(Design) []Design
}

func (d Design) hardware() hardware {
	switch d.Name {
	case rm.Soft:
		return softHardware()
	case rm.Ensemble:
		return ensembleHardware()
	}
	return hardHardware()
}

// New returns the design of a device with that many cores.
func New(decoder rm.Design, cores int) Design {
	if cores == 1 {
		cores = 0
	}
	return Design{decoder, cores}
}

// Default returns the design that no flags give.
func Default() Design {
	d, _ := Request{}.Resolve() // The defaults pass every check.
	return d
}

// Soft reports whether a frame is n signed values rather than n bits.
func (d Design) Soft() bool { return d.ValueBits() > 1 }

// CoreCount returns the number of decoders in a device.
func (d Design) CoreCount() int { return max(d.Cores, 1) }

// FODs returns how many first-order decoders one core builds.
func (d Design) FODs() int { return d.hardware().fods(d) }

// CyclesPerPass returns about how many cycles a busy core spends on a pass. It is for sizing runs;
// figures come from a device's counters.
func (d Design) CyclesPerPass() int { return d.hardware().cyclesPerPass(d) }

// FramesInFlight returns how many frames a core's self-test has under way at most.
func (d Design) FramesInFlight() int { return d.hardware().framesInFlight(d) }

// Module returns the name of the decoder's RTL module.
func (d Design) Module() string { return d.hardware().module }

// Check returns a usage error if the RTL cannot be built with the design's parameters.
func (d Design) Check() error {
	if err := checkOrder(d.M, d.R); err != nil {
		return err
	}
	h := d.hardware()
	switch {
	case d.M > maxM || d.R > h.maxR:
		return exit.Usagef("the RTL takes m up to %d and r up to %d, not RM(%d,%d); "+
			"decode and sweep take larger codes in software", maxM, h.maxR, d.M, d.R)
	case d.Cores < 0 || d.Cores > MaxCores:
		return exit.Usagef("--cores must be from 1 to %d", MaxCores)
	case h.check != nil:
		if err := h.check(d); err != nil {
			return err
		}
	}
	return d.checkSoftware()
}

// checkSoftware holds the design to the golden decoder's limits, which are wider than the RTL's.
func (d Design) checkSoftware() error {
	if err := checkOrder(d.M, d.R); err != nil {
		return err
	}
	if _, err := rm.NewCode(d.M, d.R); err != nil {
		return exit.Usagef("%w", err)
	}
	return namingFlag(d.Design.Check())
}

// namingFlag makes a usage error of one from package rm, which often opens with a flag's bare name.
func namingFlag(err error) error {
	if err == nil {
		return nil
	}
	if first, _, _ := strings.Cut(err.Error(), " "); len(first) > 1 && slices.Contains(FlagNames(), first) {
		return exit.Usagef("--%w", err)
	}
	return exit.Usagef("%w", err)
}

func checkOrder(m, r int) error {
	switch {
	case r > m && m >= 1:
		return exit.Usagef("the order r must be less than m, and the length is 2^m: "+
			"-m %d -r %d look swapped, try -m %d -r %d", m, r, r, m)
	case r < 1 || r >= m:
		return exit.Usagef("there is no decoder for -m %d -r %d: it needs 1 <= r < m", m, r)
	}
	return nil
}

// A Parameter is one parameter of an RTL module.
type Parameter struct {
	Name  string
	Value int
}

// DecoderParameters returns the parameters of Module.
func (d Design) DecoderParameters() (parameters []Parameter) {
	for _, p := range d.Parameters() {
		if p.RTL != "" {
			parameters = append(parameters, Parameter{p.RTL, p.Value})
		}
	}
	// The hard decoder's two designs differ in this, and no flag sets it.
	if interleave, hard := map[string]int{rm.Paper: 0, rm.Fast: 1}[d.Name]; hard {
		parameters = append(parameters, Parameter{"INTERLEAVE", interleave})
	}
	return parameters
}

// Settings returns the value of every design flag.
func (d Design) Settings() rm.Settings {
	settings := d.Design.Settings()
	settings["cores"] = strconv.Itoa(d.CoreCount())
	return settings
}

// SameResults reports whether two designs give the same result for every frame.
func (d Design) SameResults(other Design) bool {
	return d.Module() == other.Module() && slices.EqualFunc(d.Parameters(), other.Parameters(),
		func(a, b rm.Parameter) bool { return !a.ChangesResults || a.Value == b.Value })
}

// String describes the design in one line, such as "fast RM(6,3), Nmax 3, tie smallest, fod rom".
func (d Design) String() string {
	phrases := []string{fmt.Sprintf("%s RM(%d,%d)", d.Name, d.M, d.R)}
	for _, p := range d.Parameters() {
		phrases = append(phrases, phrase(p))
	}
	if d.Cores > 1 {
		phrases = append(phrases, fmt.Sprintf("%d cores", d.Cores))
	}
	return strings.Join(slices.DeleteFunc(phrases, func(text string) bool { return text == "" }), ", ")
}

// phrase puts a parameter into words, or gives nothing for one that goes without saying.
func phrase(p rm.Parameter) string {
	switch p.Flag {
	case "m", "r", "algo":
		return ""
	case "nmax":
		return "Nmax " + p.Text()
	case "llr-bits":
		return p.Text() + "-bit values"
	case "share":
		return [...]string{"unshared", ""}[p.Value]
	case "lanes":
		return [...]string{"", "1 lane", p.Text() + " lanes"}[min(max(p.Value, 0), 2)]
	}
	return p.Flag + " " + p.Text()
}
