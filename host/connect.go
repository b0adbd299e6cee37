package host

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"strings"

	"github.com/rmfpga/rmfpga/internal/fpga"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/fpga/model"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/system/progress"
	"github.com/rmfpga/rmfpga/link"
	"github.com/rmfpga/rmfpga/rm"
)

// A Target names a device as the rmfpga command's flags do. The zero value is the Verilator model of
// the default design.
type Target struct {
	// Board is a name such as "vc709". Empty or "sim", with no Port, starts the model.
	Board string
	// Port is a name for [link.Open]. Empty, with a Board, is that board's only bridge.
	Port string
	// Baud is the rate of the UART, or 0 for the default.
	Baud int
	// Settings shape the model, and may also hold "cores". [rm.Design.Settings] gives those of a whole
	// design. A device at a port has its own parameters, and is refused if the settings contradict them.
	Settings rm.Settings
	// Design holds settings as flags, such as "--design soft -m 5 -r 2".
	//
	// Deprecated: Use Settings, which win where both give a value.
	Design string
	// Stored names the settings file or variable from which one of the settings came. Such a setting is
	// set aside, and not refused, if it belongs to another decoder. The keys have no dashes in front.
	Stored map[string]string
	// RTL is a folder with an edited copy of the RTL: the model's source, or what a board should hold.
	RTL string
	// Strict refuses a device that is simulated, or was built from other RTL.
	Strict bool

	// CacheDir keeps built models; empty is the user's cache folder.
	CacheDir string
	// Jobs is how many compilers and golden decoders may run at once, or 0 for one on each CPU.
	Jobs int
	// Trace is a file for the model's waveform: FST if it ends in .fst, or else VCD.
	Trace string
	// Log receives progress and notes, unless it is nil.
	Log io.Writer
}

// StartsModel reports whether Connect would start a model, rather than open a port.
func (t Target) StartsModel() bool { return t.Port == "" && fpga.NamesModel(t.Board) }

// ModelDesign returns the decoder of the model that Connect would start, and the number of its cores.
func (t Target) ModelDesign() (decoder rm.Design, cores int, err error) {
	request, err := t.request()
	if err != nil {
		return rm.Design{}, 0, err
	}
	d, err := request.Resolve()
	return d.Design, d.CoreCount(), err
}

func (t Target) request() (design.Request, error) {
	settings, err := design.ParseFlags(t.Design)
	if err != nil {
		return design.Request{}, err
	}
	maps.Copy(settings, t.Settings)
	request := design.Request{Settings: settings, Stored: t.Stored}
	return request, request.CheckValues()
}

// A RefusedError is Connect's error for a device that answered, but is not the one asked for.
type RefusedError struct {
	Device    *Description
	Simulated bool
	Err       error
}

func (e *RefusedError) Error() string { return e.Err.Error() }
func (e *RefusedError) Unwrap() error { return e.Err }

// Connect starts the model, building it if need be, or opens the port. It then holds the device to
// the target. Closing the Device stops the model or releases the port.
func Connect(ctx context.Context, t Target) (_ *Device, err error) {
	c := connection{Target: t, status: progress.New(t.Log)}
	if c.request, err = t.request(); err != nil {
		return nil, err
	}
	if c.board, err = fpga.LookupBoardOrModel(t.Board); err != nil {
		return nil, err
	}
	if c.tree, err = rtl.Load(t.RTL); err != nil {
		return nil, err
	}
	open := c.openPort
	if t.StartsModel() {
		open = c.startModel
	}
	device, err := open(ctx)
	if err != nil {
		return nil, exit.Cause(ctx, err)
	}
	device.sources = sources{c.tree, c.board.Name}
	if err := c.accept(device); err != nil {
		_ = device.Close() // The refusal says more.
		return nil, &RefusedError{device.Describe(), device.profile.Simulated, err}
	}
	return device, nil
}

// A connection is a Target whose names have been looked up.
type connection struct {
	Target
	request design.Request
	board   fpga.Board // the zero value if none is named
	tree    *rtl.Tree
	status  *progress.Line
}

func (c connection) startModel(ctx context.Context) (*Device, error) {
	d, err := c.request.Resolve()
	if err != nil {
		return nil, err
	}
	if c.Strict {
		return nil, errSimulated("the model")
	}
	for _, note := range append(c.request.Notes(d), c.tree.Notes(d)...) {
		c.status.Notef("%s", note)
	}
	if c.RTL == "" && c.tree.DiffersFrom("rtl", d) {
		c.status.Notef("note: this run uses the built-in RTL, and the folder rtl here differs: to test that, add --rtl rtl")
	}
	running, err := model.Start(ctx, model.Options{Design: d, RTL: c.tree, CacheDir: c.CacheDir, Jobs: c.Jobs,
		Trace: c.Trace, Log: c.Log})
	if err != nil {
		return nil, err
	}
	device, err := Open(ctx, running, Options{})
	return device, exit.Blame(ctx, running, err)
}

func (c connection) openPort(ctx context.Context) (*Device, error) {
	if c.Trace != "" {
		return nil, exit.Usagef("--trace records the model that this run starts: " +
			"leave out --board and --port, or give --trace to `rmfpga sim`")
	}
	options := link.Options{Baud: cmp.Or(c.Baud, link.DefaultBaud), Bridge: c.board.Bridge, Log: c.Log}
	if options.Bridge != "" {
		if err := options.Bridge.CheckBaud(options.Baud); err != nil {
			return nil, err
		}
	}
	port, err := link.Open(ctx, c.Port, options)
	if err != nil {
		return nil, err
	}
	device, err := Open(ctx, port, Options{Baud: port.Baud})
	return device, exit.Blame(ctx, port, err)
}

func (c connection) accept(device *Device) error {
	held := device.design()
	if err := held.Check(); err != nil {
		return exit.Devicef("%s claims a design that cannot be built: %s", device, held)
	}
	if asked, _ := c.request.Resolve(); c.StartsModel() && held != asked {
		return exit.Failf("the model was built as %s, but reports %s", asked, held)
	}
	if given := c.request.Contradictions(held); len(given) > 0 {
		return exit.Usagef("%s holds %s, which contradicts %s: leave that out, or load a bitstream built with it",
			device, held, strings.Join(given, " "))
	}
	if c.Strict && device.profile.Simulated {
		return errSimulated(device.String())
	}
	described := device.Describe()
	if c.Strict && !described.RTLMatches {
		return exit.Failf("--strict: %s %s", device, described.RTLNote)
	}
	if described.RTLNote != "" {
		c.status.Notef("note: %s %s", device, described.RTLNote)
	}
	return nil
}

func errSimulated(name string) error {
	return exit.Failf("--strict: %s is simulated, not hardware: choose a board with --board, or leave out --strict", name)
}

// nameOf gives a port's own name, if it has one.
func nameOf(port io.ReadWriteCloser) string {
	if named, ok := port.(fmt.Stringer); ok {
		return named.String()
	}
	return "the device"
}
