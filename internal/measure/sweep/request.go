package sweep

import (
	"cmp"
	"context"
	"io"
	"slices"
	"time"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/system/atomicfile"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/system/progress"
	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/rm"
)

// A CommandLine gives a request the flags that it shares with other commands, and says where each
// flag came from.
type CommandLine interface {
	// Rank is 0 for a flag that was not set, and higher for a nearer source, up to Typed.
	Rank(name string) int
	Value(name string) string
	// Type sets a flag as if it had been typed.
	Type(name, value string) error
	// Design returns the design of a sweep in software, and Target the device of any other.
	Design() (design.Design, error)
	Target() host.Target
}

// Typed is the rank of a flag on the command line itself.
const Typed = 3

// A Request is a sweep as a user asks for it. The sweep's own flags write to its fields.
type Request struct {
	CommandLine
	Lists          map[Axis]*List
	ChannelName    string
	Errors, Frames uint64
	Time           time.Duration
	Seed           uint64
	Exact          bool
	Shard          Shard
	Resume, Kernel string
	Threads        int
	Destination
}

// NewRequest returns a request with the defaults.
func NewRequest() *Request {
	q := &Request{Lists: map[Axis]*List{}, Errors: 100, Seed: 1, Kernel: "auto", Destination: Destination{Format: Table}}
	for _, axis := range axes {
		q.Lists[axis] = &List{Axis: axis}
	}
	return q
}

// Run does the sweep. Results go to out, and progress and notes to log.
func (q *Request) Run(ctx context.Context, out, log io.Writer) error {
	saved, savedPath, err := q.savedSweep()
	if err != nil {
		return err
	}
	method, err := q.method()
	if err = cmp.Or(err, q.checkNumbers(), q.check()); err != nil {
		return err
	}
	runner := Runner{
		Threads: cmp.Or(q.Threads, max(q.Target().Jobs, 0)), Kernel: q.Kernel, Progress: progress.New(log),
		Output: &Output{Writer: out, Format: q.Format}, File: q.JSON, Plot: q.Plot,
	}
	if method == Device {
		if runner.Device, err = host.Connect(ctx, q.Target()); err != nil {
			return err
		}
		defer func() { _ = runner.Device.Close() }()
	}
	report, err := q.newReport(method, runner.Device)
	if err != nil {
		return err
	}
	otherRTL := q.Resume != "" && saved.acceptRTL(report.Device)
	if saved != nil {
		err = report.Resume(saved, savedPath)
	}
	if err != nil {
		return err
	}
	if err := report.checkChannels(); err != nil {
		return err
	}
	if otherRTL {
		runner.Progress.Notef("note: the counts so far are from a device built from other RTL, and are kept")
	}
	if saved != nil {
		runner.Progress.Notef("resuming from %s, which holds %s frames", savedPath, progress.Count(saved.Frames()))
	}
	if saved == nil || !atomicfile.SameFile(savedPath, q.JSON) {
		if err := report.replace(q.JSON, runner.Progress); err != nil {
			return err
		}
	}
	return runner.Run(ctx, report)
}

// savedSweep returns the sweep to continue, if any. That of --resume also supplies the settings.
func (q *Request) savedSweep() (saved *Report, path string, err error) {
	if q.Resume == "" {
		return Unfinished(q.JSON), q.JSON, nil
	}
	if saved, err = Load(q.Resume); err != nil {
		return nil, "", err
	}
	q.JSON = cmp.Or(q.JSON, q.Resume)
	if saved.Method == Device && q.rank("board", "port") == 0 {
		return nil, "", exit.Usagef("%s was measured on a device: name it again with --board or --port", q.Resume)
	}
	flags := saved.Flags()
	if decoderOf(q.Value("design")) != saved.design.Name {
		if q.Rank("design") == Typed {
			return nil, "", exit.Usagef("cannot resume from %s: it has the decoder %s, which is not that of --design %s. "+
				"Leave that flag out", q.Resume, saved.Algorithm, q.Value("design"))
		}
		flags = append(flags, Flag{"design", saved.design.Name})
	}
	if axis, _ := q.axis(); q.Rank(string(axis)) == Typed {
		flags = slices.DeleteFunc(flags, func(f Flag) bool { return f.Name == string(saved.axis()) || f.Name == "channel" && axis != EbN0 })
	} else {
		q.Lists[saved.axis()].values = nil
	}
	for _, flag := range flags {
		if q.Rank(flag.Name) == Typed {
			continue
		}
		if err := q.Type(flag.Name, flag.Value); err != nil {
			return nil, "", exit.Usagef("%s: %w", q.Resume, err)
		}
	}
	return saved, q.Resume, nil
}

func (q *Request) rank(names ...string) int {
	highest := 0
	for _, name := range names {
		highest = max(highest, q.Rank(name))
	}
	return highest
}

// axis returns the axis whose list came from the nearest source. A typed --channel asks for Eb/N0,
// while a stored one only says what --ebn0 means.
func (q *Request) axis() (Axis, error) {
	flagOf := func(a Axis) string {
		if a == EbN0 && q.Rank("channel") == Typed && q.Rank("ebn0") != Typed {
			return "channel"
		}
		return string(a)
	}
	nearest := slices.MaxFunc(axes, func(a, b Axis) int { return q.Rank(flagOf(a)) - q.Rank(flagOf(b)) })
	for _, other := range axes {
		if rank := q.Rank(flagOf(other)); other != nearest && rank > 0 && rank == q.Rank(flagOf(nearest)) {
			return nearest, exit.Usagef("--%s and --%s exclude each other: give one of them", flagOf(nearest), flagOf(other))
		}
	}
	return nearest, nil
}

func (q *Request) checkNumbers() error {
	switch {
	case q.Threads < 0:
		return exit.Usagef("--threads is %d: it must be at least 1, or 0 for all cores", q.Threads)
	case q.Rank("frames") > 0 && q.Frames == 0:
		return exit.Usagef("--frames must be at least 1")
	}
	return nil
}

// method says how to measure, and refuses the flags that do not go with that. Of two settings that
// exclude each other, the one from the nearer source wins.
func (q *Request) method() (string, error) {
	axis, err := q.axis()
	if err != nil {
		return "", err
	}
	isRPA := q.Value("algo") == "rpa" && decoderOf(q.Value("design")) == rm.Fast
	softwareOnly := map[string]bool{"exact": q.Exact, "weight": axis == Weight, "algo": isRPA}
	onDevice := q.rank("board", "port") > 0
	for _, name := range []string{"exact", "weight", "algo"} {
		if !softwareOnly[name] || !onDevice {
			continue
		}
		if onDevice = false; q.Rank(name) <= q.rank("board", "port") {
			return "", exit.Usagef("a device's self-test runs its own decoder on random frames, at --p or --ebn0: "+
				"leave out --%s, or leave out --board and --port to use software", name)
		}
	}
	if onDevice {
		return Device, checkProbabilities(q.Lists[axis].Channels())
	}
	if name := q.firstTyped("rtl", "trace", "baud", "strict"); name != "" {
		return "", exit.Usagef("--%s applies to a device, and this sweep is in software: add --board", name)
	}
	if !q.Exact {
		return Software, nil
	}
	if name := q.firstTyped("frames", "time", "shard"); name != "" {
		return "", exit.Usagef("--exact decodes every coset in one go: leave out --%s", name)
	}
	return Exact, nil
}

func (q *Request) firstTyped(names ...string) string {
	if i := slices.IndexFunc(names, func(name string) bool { return q.Rank(name) == Typed }); i >= 0 {
		return names[i]
	}
	return ""
}

// newReport returns the sweep that was asked for. A device, if there is one, sets the decoder.
func (q *Request) newReport(method string, device *host.Device) (report *Report, err error) {
	var d design.Design
	if device != nil {
		d.Design = device.Design()
	} else if d, err = q.Design(); err != nil {
		return nil, err
	}
	settings := NewSettings(method, d.Design, q.Seed)
	if method != Exact {
		settings.Shard = q.Shard
	}
	axis, _ := q.axis()
	if axis == EbN0 {
		settings.ChannelName = q.ChannelName
	}
	channels := q.Lists[axis].Channels()
	if len(channels) == 0 {
		usual, err := traffic.Choice{Name: settings.ChannelName}.For(d.Design)
		if err != nil {
			return nil, exit.Usagef("%w", err)
		}
		name, value := usual.Channel().Flag()
		channels = []Channel{Axis(name).At(value)}
	}
	report, err = NewReport(settings, Limits{Errors: q.Errors, Frames: q.Frames, Seconds: q.Time.Seconds()}, channels)
	if err == nil && device != nil {
		report.bind(device)
	}
	return report, err
}
