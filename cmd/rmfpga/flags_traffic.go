package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/rmfpga/rmfpga/internal/files/settings"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/rm"
	"github.com/rmfpga/rmfpga/verify"
)

// trafficFlags say what to send to a device, and where to keep the frames that fail.
type trafficFlags struct {
	set               *pflag.FlagSet
	frames            countValue
	p                 probabilityValue
	ebn0              float64
	channel           string
	weight            int
	seed              uint64
	vectors, failures string
	input             *inputFlags
	exhaustive        bool
}

// addTrafficFlags adds --frames, --p, --ebn0, --channel, --weight, --vectors with its input flags, --seed and --failures.
func addTrafficFlags(cmd *cobra.Command) *trafficFlags {
	set := cmd.Flags()
	f := &trafficFlags{set: set}
	set.Var(&f.frames, "frames", "send this many random frames")
	set.VarP(&f.p, "p", "p", "chance that the channel flips a bit (default: a few frames in 100 fail)")
	set.Float64Var(&f.ebn0, "ebn0", 0, "noise at an Eb/N0 of so many `DB` (default for soft values: a few frames in 100 fail)")
	addChannelFlag(cmd, &f.channel)
	set.IntVar(&f.weight, "weight", 0, "flip exactly this many bits of each frame")
	set.StringVar(&f.vectors, "vectors", "", "send the words of `FILE`, or of standard input for -")
	f.input = addInputFlags(cmd)
	set.Uint64Var(&f.seed, "seed", 1, "seed of the random frames")
	set.StringVar(&f.failures, "failures", "rmfpga-failures.csv", "save failing frames in `FILE`")
	return f
}

// addChannelFlag adds the flag that goes with --ebn0. It also answers a flag for Es/N0 with the
// conversion, since the same number given to --ebn0 would measure another channel.
func addChannelFlag(cmd *cobra.Command, name *string) {
	*name = traffic.NameAWGN
	cmd.Flags().Var(choice(name, traffic.NameAWGN, traffic.NameRayleigh), "channel",
		"the noise of --ebn0: Gaussian, or Gaussian with Rayleigh fading")
	cmd.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		unknown, ok := errors.AsType[*pflag.NotExistError](err)
		if !ok || !esn0Flag.MatchString(unknown.GetSpecifiedName()) {
			return settings.ExplainFlagError(cmd, err)
		}
		return fmt.Errorf("%w. The noise is given for each message bit, with --ebn0: Eb/N0 = Es/N0 + 10 log10(n/k) in dB, "+
			"for k message bits in a frame of n. On RM(6,3), add 1.83 dB", err)
	})
}

var esn0Flag = regexp.MustCompile(`(?i)^(e[sc][-_/]?n[0o]|snr)([-_]?db)?$`)

// exclusiveTraffic lists the pairs of flags that describe different traffic.
var exclusiveTraffic = [][2]string{
	{"p", "weight"}, {"vectors", "frames"}, {"vectors", "p"}, {"vectors", "weight"},
	{"exhaustive", "frames"}, {"exhaustive", "p"}, {"exhaustive", "weight"}, {"exhaustive", "vectors"},
	{"ebn0", "p"}, {"ebn0", "weight"}, {"vectors", "ebn0"}, {"exhaustive", "ebn0"},
	{"channel", "p"}, {"channel", "weight"}, {"vectors", "channel"}, {"exhaustive", "channel"},
}

// traffic returns the traffic asked for. Of two flags that exclude each other, one typed on the
// command line overrides one from a variable or the settings file.
func (f *trafficFlags) traffic() (verify.Traffic, error) {
	rank := map[string]int{}
	for _, name := range []string{"frames", "p", "ebn0", "weight", "vectors", "exhaustive"} {
		if name != "exhaustive" || f.exhaustive {
			rank[name] = settings.Rank(f.set, name)
		}
	}
	// A stored channel only says what --ebn0 means. It must not take the place of verify's suite.
	if settings.Typed(f.set, "channel") {
		rank["channel"] = settings.Rank(f.set, "channel")
	}
	overridden := map[string]bool{}
	for _, pair := range exclusiveTraffic {
		a, b := rank[pair[0]], rank[pair[1]]
		if a > 0 && a == b {
			return verify.Traffic{}, exit.Usagef("--%s and --%s describe different traffic: give one of them", pair[0], pair[1])
		}
		overridden[pair[0]], overridden[pair[1]] = overridden[pair[0]] || a < b, overridden[pair[1]] || b < a
	}
	wanted := func(name string) bool { return rank[name] > 0 && !overridden[name] }
	// Only the model's design is known before the device has answered.
	value := func(flag string) string { return f.set.Lookup(flag).Value.String() }
	hints, err := f.input.resolve(value("design") != rm.Fast && value("design") != rm.Paper || value("port") != "" || value("board") != "sim")
	if err != nil {
		return verify.Traffic{}, err
	}
	traffic := verify.Traffic{Seed: f.seed, Input: verify.Input(hints), Exhaustive: wanted("exhaustive")}
	if wanted("frames") {
		traffic.Frames = new(uint64(f.frames))
	}
	if wanted("p") {
		traffic.P = new(float64(f.p))
	}
	if wanted("ebn0") {
		traffic.EbN0 = &f.ebn0
	}
	if wanted("channel") || wanted("ebn0") {
		traffic.Channel = f.channel
	}
	if wanted("weight") {
		traffic.Weight = &f.weight
	}
	if wanted("vectors") {
		if traffic.Vectors = f.vectors; f.vectors == "" {
			return verify.Traffic{}, exit.Usagef("--vectors is empty: name a file, or - for standard input")
		}
	}
	return traffic, nil
}

// replay returns the commands that run a failure again. They spell out what variables and the
// settings file gave, and use full paths, so that they work from any shell in any folder.
func (f *trafficFlags) replay(cmd *cobra.Command) verify.Replay {
	program := os.Args[0]
	if filepath.Base(program) != program {
		program = absolute(program)
	}
	deviceFlags := slices.Concat([]string{settings.FileFlag}, design.FlagNames(), []string{"rtl", "board", "port", "baud", "cache-dir"})
	device := f.spell([]string{program, "verify"}, deviceFlags...)
	// The saved frames are in our own format, whatever the settings say of the user's files.
	for _, name := range []string{"input-format", "bit-order", "column", "when", "ignore-column", "value-bits"} {
		if settings.Origin(f.set, name) != "" {
			device = append(device, "--"+name, f.set.Lookup(name).DefValue)
		}
	}
	whole := f.spell([]string{program, cmd.Name()}, slices.Concat(deviceFlags, []string{"seed"}, inputFlagNames)...)
	traffic, _ := f.traffic()
	for name, wanted := range map[string]bool{"p": traffic.P != nil, "ebn0": traffic.EbN0 != nil, "weight": traffic.Weight != nil,
		"channel": traffic.Channel != "", "vectors": traffic.Vectors != "", "exhaustive": traffic.Exhaustive} {
		if wanted {
			whole = f.spell(whole, name)
		}
	}
	if traffic.Frames != nil {
		whole = f.spell(whole, "frames")
	}
	return verify.Replay{File: f.failures, Whole: whole, Device: device}
}

// spell appends those of the named flags that were set.
func (f *trafficFlags) spell(args []string, names ...string) []string {
	for _, name := range names {
		if !f.set.Changed(name) {
			continue
		}
		value := f.set.Lookup(name).Value.String()
		if slices.Contains([]string{settings.FileFlag, "rtl", "cache-dir", "vectors"}, name) && value != "" && value != "-" {
			value = absolute(value)
		}
		if name == "exhaustive" {
			args = append(args, "--"+name)
		} else {
			args = append(args, design.Args(name, value)...)
		}
	}
	return args
}

func absolute(path string) string {
	if full, err := filepath.Abs(path); err == nil {
		return full
	}
	return path
}
