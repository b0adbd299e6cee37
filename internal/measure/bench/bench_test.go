package bench

import (
	"bytes"
	"encoding/binary"
	"math"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/wire"
	"github.com/rmfpga/rmfpga/rm"
	"github.com/rmfpga/rmfpga/verify"
)

var code, _ = rm.NewCode(4, 2)

// changeReports passes the counters of every self-test through change.
func changeReports(fake *wire.Fake, change func(kind wire.Kind, counters *wire.Report)) {
	fake.Tamper = func(request, reply wire.Packet) []wire.Packet {
		counters, _ := wire.Unmarshal[wire.Report](reply.Body[1:])
		if change(request.Kind, &counters); request.Kind == wire.Poll {
			reply.Body = append(reply.Body[:1], wire.Marshal(counters)...)
		}
		return []wire.Packet{reply}
	}
}

func runOn(t *testing.T, fake *wire.Fake, traffic verify.Traffic) (*Report, error) {
	t.Helper()
	job := Job{ClockMHz: 50}
	job.Target.Port, job.Traffic, job.Replay.Whole = testenv.Listen(t, fake), traffic, []string{"whole"}
	return Run(t.Context(), job)
}

// The fake takes a frame a cycle, and claims a latency of 20.
func TestFiguresComeFromTheCounters(t *testing.T) {
	report, err := runOn(t, wire.NewFake(code), verify.Traffic{Frames: new(uint64(981))})
	if err != nil {
		t.Fatal(err)
	}
	for name, figure := range map[string][2]float64{
		"frames a cycle":   {report.FramesPerCycle, 0.981},
		"coded Mb/s":       {report.CodedMbps, 0.981 * 50 * 16},
		"information Mb/s": {report.InformationMbps, 0.981 * 50 * 11},
		"worst case":       {report.WorstCase.CodedMbps, 50 * 16 / 2},
		"latency":          {float64(report.LatencyCycles), 20},
		"signed frames":    {float64(report.SignedFrames), 981},
	} {
		if math.Abs(figure[0]-figure[1]) > 1e-9 {
			t.Errorf("%s is %v, want %v", name, figure[0], figure[1])
		}
	}
	summary := report.Summary()
	if report.HostFramesPerSecond <= 0 || report.LinkAlone.BytesPerSecond <= 0 || report.ClockCheck != nil ||
		!strings.Contains(summary, "counters (simulated)") || !strings.Contains(summary, "50 MHz, assumed") {
		t.Errorf("the summary is:\n%s", summary)
	}
}

func TestALongRunSignsABoundedPart(t *testing.T) {
	report, err := runOn(t, wire.NewFake(code), verify.Traffic{Frames: new(uint64(120_000))})
	if summary := report.Summary(); err != nil || !strings.Contains(summary, "covers 100,000 of the self-test's 120,000") {
		t.Errorf("%v:\n%s", err, summary)
	}
}

func TestAWeightIsStreamed(t *testing.T) {
	report, err := runOn(t, wire.NewFake(code), verify.Traffic{Frames: new(uint64(1000)), Weight: new(1)})
	if err != nil || report.Throughput.Source != "stream" || report.Throughput.Iterations != 2000 {
		t.Errorf("%v:\n%s", err, report.Summary())
	}
}

func TestAWrongDecoderFails(t *testing.T) {
	fake := wire.NewFake(code)
	changeReports(fake, func(_ wire.Kind, counters *wire.Report) { counters.Signature ^= 1 })
	report, err := runOn(t, fake, verify.Traffic{})
	for _, run := range []string{"self-test, p = ", "cost of a pass, short run", "cost of a pass, long run"} {
		if exit.Status(err) != exit.Fail || !strings.Contains(report.Summary(), "Mismatch in "+run) {
			t.Errorf("%s: %v:\n%s", run, err, report.Summary())
		}
	}
}

func TestTheLatencyFrameIsChecked(t *testing.T) {
	fake := wire.NewFake(code)
	fake.Tamper = func(request, reply wire.Packet) []wire.Packet {
		if request.Kind == wire.Decode && bytes.Equal(request.Body, []byte{1, 0}) {
			reply.Body[1+binary.Size(wire.Timing{})] ^= 1
		}
		return []wire.Packet{reply}
	}
	report, err := runOn(t, fake, verify.Traffic{Frames: new(uint64(100))})
	if exit.Status(err) != exit.Fail || !strings.Contains(report.Summary(), "Mismatch at frame 1 of own frames") {
		t.Errorf("%v:\n%s", err, report.Summary())
	}
}

func TestClockCheck(t *testing.T) {
	const claimedHz = 100_000
	for trueHz, agrees := range map[float64]bool{100_000: true, 98_000: true, 90_000: false, 110_000: false, 25_000: false} {
		synctest.Test(t, func(t *testing.T) {
			fake := wire.NewFake(code)
			fake.ClockHz = claimedHz
			var began time.Time
			changeReports(fake, func(kind wire.Kind, counters *wire.Report) {
				switch kind {
				case wire.Start:
					time.Sleep(200 * time.Millisecond)
					began = time.Now()
				case wire.Stop, wire.Open: // A slow line must not lower the reading.
					time.Sleep(200 * time.Millisecond)
				case wire.Poll:
					time.Sleep(time.Until(began.Add(time.Duration(float64(counters.Cycles) / trueHz * 1e9))))
					counters.Cycles = max(counters.Cycles, uint64(time.Since(began).Seconds()*trueHz))
				}
			})
			device, err := host.Open(t.Context(), fake, host.Options{})
			if err != nil {
				t.Fatal(err)
			}
			defer func() { _ = device.Close() }()
			checker := verify.NewChecker("bench", verify.Job{Device: device})
			if err := checker.Open(t.Context()); err != nil {
				t.Fatal(err)
			}
			d, _ := design.Parse("-m 4 -r 2")
			s := &session{device: device, design: d, checker: checker, report: &Report{Report: checker.Report()}}
			s.report.Simulated = false
			err = s.checkClock(t.Context())
			check := s.report.ClockCheck
			if check == nil || check.Agrees != agrees || exit.Status(err) == exit.Fail == agrees ||
				math.Abs(check.MeasuredMHz*1e6/trueHz-1) > 0.01 {
				t.Errorf("a clock of %v Hz gave %+v, %v", trueHz, check, err)
			}
		})
	}
}
