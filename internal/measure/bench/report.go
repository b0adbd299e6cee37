package bench

import (
	"fmt"
	"strings"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/system/progress"
	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/rm"
	"github.com/rmfpga/rmfpga/verify"
)

// A Report adds the measurements to the account of the frames that were checked. Its JSON keys stay
// in every later release. A figure that the run did not reach is zero or absent.
type Report struct {
	*verify.Report
	Rates
	// LatencyCycles runs from the entry of a one-pass frame to its result.
	LatencyCycles int         `json:"latency_cycles"`
	ClockMHz      float64     `json:"clock_mhz"`
	Throughput    *Throughput `json:"counters,omitempty"`
	SignedFrames  uint64      `json:"signed_frames"`
	WorstCase     *WorstCase  `json:"worst_case,omitempty"`
	// HostFramesPerSecond is the wall-clock rate of a stream, golden check included.
	HostFramesPerSecond float64     `json:"host_frames_per_second"`
	LinkAlone           *LinkAlone  `json:"link_alone,omitempty"`
	ClockCheck          *ClockCheck `json:"clock_check,omitempty"`
	Baseline            *Comparison `json:"baseline,omitempty"`
	// ChannelNote says why the count of frame errors is not one of the channel that was asked for.
	ChannelNote string `json:"channel_note,omitempty"`

	clockGiven bool
}

// Rates is a throughput, and what it comes to at the report's clock.
type Rates struct {
	FramesPerCycle  float64 `json:"frames_per_cycle"`
	CodedMbps       float64 `json:"coded_mbps"`
	InformationMbps float64 `json:"information_mbps"`
}

// Throughput holds the device's counters behind the report's rates.
type Throughput struct {
	Source           string   `json:"source"` // "self-test" or "stream"
	P                *float64 `json:"p,omitempty"`
	EbN0             *float64 `json:"ebn0,omitempty"`
	Channel          string   `json:"channel,omitempty"` // "awgn" or "rayleigh", beside EbN0
	Frames           uint64   `json:"frames"`
	Cycles           uint64   `json:"cycles"`
	Passes           uint64   `json:"passes"`
	Iterations       uint64   `json:"iterations"`
	Bursts           uint64   `json:"bursts"`
	FrameErrors      uint64   `json:"frame_errors"`
	MaxLatencyCycles int      `json:"max_latency_cycles"`
}

// WorstCase is the rate of frames that all need the most passes, from the counted cost of a pass.
type WorstCase struct {
	Passes        int     `json:"passes"`
	CyclesPerPass float64 `json:"cycles_per_pass"`
	Rates
}

// LinkAlone is what the link carries with the decoder idle.
type LinkAlone struct {
	BytesPerSecond  float64 `json:"bytes_per_second"` // each way
	FramesPerSecond float64 `json:"frames_per_second"`
	RoundTripMs     float64 `json:"round_trip_ms"`
}

// ClockCheck compares the clock that a board claims with the one that the host sees.
type ClockCheck struct {
	ClaimedMHz  float64 `json:"claimed_mhz"`
	MeasuredMHz float64 `json:"measured_mhz"`
	Agrees      bool    `json:"agrees"`
}

func (r *Report) rates(d rm.Design, framesPerCycle float64) Rates {
	perMicrosecond := framesPerCycle * r.ClockMHz
	return Rates{framesPerCycle, perMicrosecond * float64(d.Code().N()), perMicrosecond * float64(d.K())}
}

func (r *Report) setThroughput(d rm.Design, c host.Counters, source string) {
	if c.Frames == 0 || c.Cycles == 0 {
		return
	}
	r.Rates = r.rates(d, float64(c.Frames)/float64(c.Cycles))
	r.Throughput = &Throughput{Source: source, Frames: c.Frames, Cycles: c.Cycles, Passes: c.Passes,
		Iterations: c.Iterations, Bursts: c.Bursts, MaxLatencyCycles: c.MaxLatency}
}

// Summary returns the report as a person reads it. If nothing was measured, it shows only failures.
func (r *Report) Summary() string {
	if r.Throughput == nil {
		return r.FailureText()
	}
	var b strings.Builder
	fmt.Fprintf(&b, "%sseed     %d\n\n", r.Device, r.Seed)
	r.writeDecoder(&b)
	r.writeWallClock(&b)
	if r.Baseline != nil {
		r.Baseline.write(&b)
	}
	b.WriteString(r.FailureText())
	if r.SignedFrames > 0 {
		fmt.Fprintf(&b, "The signature covers %s of the self-test's %s frames.\n",
			progress.Count(r.SignedFrames), progress.Count(r.Throughput.Frames))
	}
	if r.SignedFrames > 0 && r.SignedFrames < r.Throughput.Frames {
		b.WriteString("The other frames, and their share of the counts, are unchecked.\n")
	}
	b.WriteString("Cycles and latencies are the device's own counts, checked only against each other.\n")
	return b.String() + r.Conclusion() + "\n"
}

func row(b *strings.Builder, label, format string, args ...any) {
	fmt.Fprintf(b, "  %-19s %s\n", label, fmt.Sprintf(format, args...))
}

func (r *Report) writeDecoder(b *strings.Builder) {
	t, kind, clock := r.Throughput, "measured", "as the device claims"
	switch {
	case r.clockGiven:
		clock = "assumed, from --clock-mhz"
	case r.Simulated:
		clock = "assumed"
	}
	if r.Simulated {
		kind = "simulated"
	}
	fmt.Fprintf(b, "Decoder, from the device's counters (%s)\n", kind)
	if t.P != nil {
		channel := fmt.Sprintf("p = %.4g", *t.P)
		if t.EbN0 != nil {
			noise, _ := traffic.Named(t.Channel, *t.EbN0)
			channel = fmt.Sprintf("%v (%s)", noise, channel)
		}
		errors := progress.Plural(t.FrameErrors, "frame error", "frame errors")
		if r.ChannelNote != "" {
			errors = "too clean a channel to count its errors"
		}
		row(b, "traffic", "self-test at %s, %s, %s", channel, progress.Plural(t.Frames, "frame", "frames"), errors)
	} else {
		row(b, "traffic", "%s, %s frames", t.Source, progress.Count(t.Frames))
	}
	if t.P == nil && r.Device.Cores > 1 {
		row(b, "", "on one core, since the link feeds one at a time")
	}
	if t.Bursts > 1 {
		row(b, "", "in %s packets, each of which fills the pipeline anew", progress.Count(t.Bursts))
	}
	row(b, "frames a cycle", "%.4g (%.4g cycles and %.4g passes a frame)",
		r.FramesPerCycle, 1/r.FramesPerCycle, float64(t.Passes)/float64(t.Frames))
	if r.LatencyCycles > 0 {
		row(b, "latency", "%d cycles for a one-pass frame; the longest was %d", r.LatencyCycles, t.MaxLatencyCycles)
	}
	row(b, "clock", "%.5g MHz, %s", r.ClockMHz, clock)
	row(b, "throughput", "%s Mb/s coded, %s Mb/s information", rounded(r.CodedMbps), rounded(r.InformationMbps))
	if w := r.WorstCase; w != nil {
		row(b, "worst case", "%s Mb/s coded, at %d x %.3g cycles a frame", rounded(w.CodedMbps), w.Passes, w.CyclesPerPass)
	}
	b.WriteString("\n")
}

func (r *Report) writeWallClock(b *strings.Builder) {
	if r.HostFramesPerSecond == 0 {
		return
	}
	if r.Simulated {
		b.WriteString("Host and link, by the wall clock (simulated device: this is the simulator's speed)\n")
	} else {
		b.WriteString("Host and link, by the wall clock (measured)\n")
	}
	row(b, "stream and check", "%s frames/s", rounded(r.HostFramesPerSecond))
	if l := r.LinkAlone; l != nil {
		row(b, "link alone", "%s bytes/s each way, enough for %s frames/s; round trip %.2f ms",
			rounded(l.BytesPerSecond), rounded(l.FramesPerSecond), l.RoundTripMs)
	}
	if r.Link.Retries > 0 || r.Link.Damaged > 0 {
		row(b, "link errors", "%s retries, %s damaged packets", progress.Count(r.Link.Retries), progress.Count(r.Link.Damaged))
	}
	if c := r.ClockCheck; c != nil {
		row(b, "device's clock", "%.4g MHz against the %.4g MHz claimed", c.MeasuredMHz, c.ClaimedMHz)
	}
	b.WriteString("\n")
}

func rounded(x float64) string {
	if x < 100 {
		return fmt.Sprintf("%.3g", x)
	}
	return progress.Count(uint64(x + 0.5))
}
