package sweep

import (
	"context"
	"errors"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/system/progress"
	"github.com/rmfpga/rmfpga/internal/wire"
	"github.com/rmfpga/rmfpga/rm"
)

func connect(t *testing.T, target host.Target) *host.Device {
	device := must(host.Connect(t.Context(), target))
	t.Cleanup(func() { _ = device.Close() })
	return device
}

func plugIn(t *testing.T, fake *wire.Fake) *host.Device {
	return connect(t, host.Target{Port: testenv.Listen(t, fake)})
}

func newFake(soft bool, cores int) *wire.Fake {
	name := map[bool]string{false: rm.Fast, true: rm.Soft}[soft]
	return wire.NewFakeOf(must(rm.NewDesign(rm.Settings{"design": name, "m": "5", "r": "2"})), cores)
}

func deviceSweep(device *host.Device, limits Limits, axis Axis, values ...float64) *Report {
	settings := NewSettings(Device, device.Design(), 1)
	r := must(NewReport(settings, limits, (&List{Axis: axis, values: values}).Channels()))
	r.bind(device)
	return r
}

// wantTheSoftwaresCurve doubles the intervals, to four deviations, since one in twenty misses by chance.
func wantTheSoftwaresCurve(t *testing.T, device *host.Device, channelFlag string, axis Axis, values ...float64) {
	t.Helper()
	flags := device.Describe().Flags + channelFlag
	want := finish(t, Runner{}, sweepOf(flags, Limits{Errors: 4000}, axis, values...))
	got := sweepOf(flags, Limits{Errors: 1000}, axis, values...)
	got.Method = Device
	got.bind(device)
	finish(t, Runner{Device: device}, got)
	for i, p := range got.Points {
		w := want.Points[i]
		if math.Abs(*p.FER-*w.FER) > *p.FERHigh-*p.FERLow || math.Abs(*p.BER-*w.BER) > *p.BERHigh-*p.BERLow ||
			math.Abs(*p.MeanFODs / *w.MeanFODs - 1) > 0.1 || p.Stop != stopErrors || p.checked() != min(p.Frames, checkedFrames) {
			t.Errorf("the device gives\n%sand software\n%s", printed(got, Table), printed(want, Table))
		}
	}
	wantSameReport(t, "loading", must(parse([]byte(printed(got, JSON)))), got)
}

func TestTheModelsCurveIsTheSoftwares(t *testing.T) {
	testenv.Tool(t, "verilator")
	for _, flags := range []string{"-m 5 -r 2", "-m 4 -r 2 --design soft --cores 2", "-m 5 -r 2 --design ensemble --checks 1"} {
		device := connect(t, host.Target{Design: flags, CacheDir: testenv.CacheDir()})
		wantTheSoftwaresCurve(t, device, "", P, 0.08, 0.12)
		wantTheSoftwaresCurve(t, device, "", EbN0, 0, 2)
		wantTheSoftwaresCurve(t, device, fading, EbN0, 3)
	}
}

func TestEveryKindOfDeviceGetsTheChannelAskedFor(t *testing.T) {
	for _, fake := range []*wire.Fake{newFake(false, 3), newFake(true, 1), newFake(true, 3)} {
		device := plugIn(t, fake)
		wantTheSoftwaresCurve(t, device, "", P, 0.08)
		wantTheSoftwaresCurve(t, device, "", EbN0, 2)
		wantTheSoftwaresCurve(t, device, fading, EbN0, 3)
	}
}

func TestTheReportGivesTheChannelAsMade(t *testing.T) {
	const p = 1.2345e-6
	hard, soft := plugIn(t, newFake(false, 1)), plugIn(t, newFake(true, 1))
	point := finish(t, Runner{Device: hard}, deviceSweep(hard, Limits{Frames: 10}, P, p)).Points[0]
	if want := wire.Rate(must(wire.Threshold(p))); *point.Crossover != want || want == p {
		t.Errorf("the crossover is %g, want %g", *point.Crossover, want)
	}
	point = finish(t, Runner{Device: soft}, deviceSweep(soft, Limits{Frames: 10}, P, p)).Points[0]
	if want := 21.0 / (1 << 24); *point.Crossover != want || len(point.ValueProbabilities) != 32 || point.ValueProbabilities[8] != want {
		t.Errorf("the crossover is %g, of the values %v", *point.Crossover, point.ValueProbabilities)
	}
}

func TestADeviceStopsOnTimeAndResumesOnNewFrames(t *testing.T) {
	device := plugIn(t, newFake(false, 1))
	runner := Runner{Device: device}
	timed := withEnoughTime(func(limits Limits) *Report { return finish(t, runner, deviceSweep(device, limits, P, 0.05, 0.06)) })
	for _, point := range timed.Points {
		if point.Stop != stopTime || point.checked() == 0 {
			t.Errorf("with a time limit: %+v", point)
		}
	}

	half := finish(t, runner, deviceSweep(device, Limits{Frames: 2000}, P, 0.1))
	whole, twice := deviceSweep(device, Limits{Frames: 4000}, P, 0.1), half.Points[0].Counts
	if err := whole.Resume(half, "half.json"); err != nil {
		t.Fatal(err)
	}
	twice.add(twice)
	if got := finish(t, runner, whole).Points[0]; got.Frames != 4000 || got.checked() != 4000 || got.Counts == twice {
		t.Errorf("resuming gives %+v", got)
	}
}

// onReports lets change see, and alter, the counters that the fake reports.
func onReports(fake *wire.Fake, change func(*wire.Report)) *wire.Fake {
	fake.Tamper = func(request, reply wire.Packet) []wire.Packet {
		if request.Kind == wire.Poll {
			report := must(wire.Unmarshal[wire.Report](reply.Body[1:]))
			change(&report)
			reply.Body = append(reply.Body[:1], wire.Marshal(report)...)
		}
		return []wire.Packet{reply}
	}
	return fake
}

func TestAWrongCounterFailsTheSweepEvenWhereNoFrameFails(t *testing.T) {
	for name, change := range map[string]func(*wire.Report){
		"frame errors": func(r *wire.Report) { r.FrameErrors, r.BitErrors, r.Undetected = 0, 0, 0 },
		"bit errors":   func(r *wire.Report) { r.BitErrors -= r.BitErrors / 8 },
		"undetected":   func(r *wire.Report) { r.Undetected /= 2 },
		"iterations":   func(r *wire.Report) { r.Iterations++ },
		"signature":    func(r *wire.Report) { r.Signature++ },
	} {
		for _, soft := range []bool{false, true} {
			var notes strings.Builder
			device := plugIn(t, onReports(newFake(soft, 1), change))
			r := deviceSweep(device, Limits{Errors: 100}, P, 1e-4)
			err := Runner{Device: device, Progress: progress.New(&notes)}.Run(t.Context(), r)
			if exit.Status(err) != exit.Fail || r.Points[0].Stop != stopMismatch || !strings.Contains(notes.String(), name) {
				t.Errorf("%s: got %v and the notes %q", name, err, &notes)
			}
			if must(parse([]byte(printed(r, JSON)))).Verdict() == nil {
				t.Errorf("%s: the saved sweep has lost the verdict", name)
			}
		}
	}
}

func TestADeviceThatGoesWrongLaterMarksItsPoint(t *testing.T) {
	device := plugIn(t, onReports(newFake(false, 1), func(r *wire.Report) {
		if r.Frames > 2*checkedFrames {
			r.FrameErrors %= 256
		}
	}))
	r := deviceSweep(device, Limits{Frames: 3 * checkedFrames}, P, 0.05)
	if err := (Runner{Device: device}).Run(t.Context(), r); exit.Status(err) != exit.Fail || r.Verdict() == nil {
		t.Errorf("got %v with %+v", err, r.Points[0])
	}
}

func TestOneWrongCoreIsNamed(t *testing.T) {
	for _, limits := range []Limits{{Frames: 2000}, {Seconds: 0.05}} {
		fake := newFake(true, 4)
		fake.Fault = func(core int, result *rm.Result) {
			if core == 2 {
				result.Word.Flip(0)
			}
		}
		var notes strings.Builder
		device := plugIn(t, fake)
		err := Runner{Device: device, Progress: progress.New(&notes)}.Run(t.Context(), deviceSweep(device, limits, EbN0, 3))
		if exit.Status(err) != exit.Fail || strings.Count(notes.String(), "core ") != 1 || !strings.Contains(notes.String(), "core 2") {
			t.Errorf("got %v and the notes %q", err, &notes)
		}
	}
}

func TestAnInterruptionSavesCountsOnlyAfterTheirCheck(t *testing.T) {
	for after, wantChecked := range map[uint64]uint64{checkedFrames / 2: 0, 2 * checkedFrames: checkedFrames} {
		ctx, cancel := context.WithCancel(t.Context())
		device := plugIn(t, onReports(newFake(false, 1), func(r *wire.Report) {
			if r.Frames >= after {
				cancel()
			}
		}))
		path := filepath.Join(t.TempDir(), "sweep.json")
		err := Runner{Device: device, File: path}.Run(ctx, deviceSweep(device, Limits{Frames: 1e9}, P, 0.05))
		cancel()
		p := must(Load(path)).Points[0]
		if !errors.Is(err, context.Canceled) || p.checked() != wantChecked || (p.Frames > wantChecked) != (wantChecked > 0) {
			t.Errorf("interrupted after %d frames: got %v, with %d of %d frames checked", after, err, p.checked(), p.Frames)
		}
	}
}
