package host_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/wire"
	"github.com/rmfpga/rmfpga/rm"
)

// lying returns a device that changes each reply of one kind.
func lying(kind wire.Kind, lie func(reply *wire.Packet)) *wire.Fake {
	f := newFake()
	f.Tamper = func(request, reply wire.Packet) []wire.Packet {
		if request.Kind == kind {
			lie(&reply)
		}
		return []wire.Packet{reply}
	}
	return f
}

// inRecord changes the record that opens a reply.
func inRecord[T wire.Record](change func(*T)) func(*wire.Packet) {
	return func(p *wire.Packet) {
		var record T
		data := p.Body[1:][:len(wire.Marshal(record))]
		record = must(wire.Unmarshal[T](data))
		change(&record)
		copy(data, wire.Marshal(record))
	}
}

func grow(bytes int) func(*wire.Packet) {
	return func(p *wire.Packet) { p.Body = append(p.Body, make([]byte, bytes)...) }
}

func shrink(bytes int) func(*wire.Packet) {
	return func(p *wire.Packet) { p.Body = p.Body[:max(len(p.Body)-bytes, 0)] }
}

func status(s wire.Status) func(*wire.Packet) { return func(p *wire.Packet) { p.Body[0] = byte(s) } }

func TestLiesAboutIdentity(t *testing.T) {
	type id = wire.Identity
	for _, c := range []struct {
		cause string
		lie   func(*wire.Packet)
	}{
		{"not that of an rmfpga", inRecord(func(i *id) { i.Magic[3] = 'Q' })},
		{"not that of an rmfpga", shrink(identityBytes)},
		{"24 bytes where 29", inRecord(func(i *id) { i.Version = 2 })},
		{"version 4", inRecord(func(i *id) { i.Version = 4 })},
		{"version 4", func(p *wire.Packet) { p.Body = []byte("\x00RMFP\x04 and anything else") }},
		{"23 bytes where 24", shrink(1)},
		{"25 bytes where 24", grow(1)},
		{"RM(200,2)", inRecord(func(i *id) { i.M = 200 })},
		{"RM(9,2)", inRecord(func(i *id) { i.M = 9 })},
		{"RM(4,4)", inRecord(func(i *id) { i.R = 4 })},
		{"RM(4,0)", inRecord(func(i *id) { i.R = 0 })},
		{"0 iterations", inRecord(func(i *id) { i.Nmax = 0 })},
		{"16 lanes", inRecord(func(i *id) { i.Lanes = 16 })},
		{"flags", inRecord(func(i *id) { i.Flags = 0x20 })},
		{"window", inRecord(func(i *id) { i.Window = 1023 })},
		{"0 Hz", inRecord(func(i *id) { i.ClockHz = 0 })},
	} {
		bubble(t, c.cause, func(t *testing.T) {
			_, err := host.Open(t.Context(), lying(wire.Identify, c.lie), host.Options{})
			wantError(t, err, host.ErrProtocol, c.cause)
		})
	}
	bubble(t, "another code", func(t *testing.T) {
		device := open(t, lying(wire.Identify, inRecord(func(i *id) { i.M = 5 })))
		wantError(t, device.Stream(t.Context(), endless(device.Code()), ignore), host.ErrProtocol, "are due")
	})
	bubble(t, "data after open", func(t *testing.T) {
		_, err := host.Open(t.Context(), lying(wire.Open, grow(1)), host.Options{})
		wantError(t, err, host.ErrProtocol, "none are due")
	})
}

func TestLiesInAStream(t *testing.T) {
	for _, c := range []struct {
		cause string
		lie   func(*wire.Packet)
	}{
		{"are due", shrink(1)},
		{"are due", shrink(resultBytes)},
		{"are due", grow(resultBytes)},
		{"0 bytes of kind", shrink(math.MaxInt)},
		{"of kind 3", func(p *wire.Packet) { p.Kind = wire.Echo | wire.ReplyFlag }},
		{"never sent", func(p *wire.Packet) { p.Sequence += 1000 }},
		{"unknown status 99", status(99)},
		{"refused", status(wire.StatusMalformed)},
		{"self-test", status(wire.StatusBusy)},
		{"in 0 cycles", inRecord(func(timing *wire.Timing) { *timing = wire.Timing{} })},
		{"latencies of 21 to 20", inRecord(func(timing *wire.Timing) { timing.MinLatency++ })},
		{"latencies of 20 to 999", inRecord(func(timing *wire.Timing) { timing.MaxLatency = 999 })},
	} {
		bubble(t, c.cause, func(t *testing.T) {
			device := open(t, lying(wire.Decode, c.lie))
			wantError(t, stream(t.Context(), device, noisyWords(device.Code(), 1, 100)), host.ErrProtocol, c.cause)
		})
	}
	bubble(t, "another session", func(t *testing.T) {
		device := open(t, lying(wire.Decode, func(p *wire.Packet) { p.Session++ }))
		wantError(t, stream(t.Context(), device, noisyWords(device.Code(), 1, 100)), host.ErrTimeout)
	})
	bubble(t, "echo", func(t *testing.T) {
		device := open(t, lying(wire.Echo, func(p *wire.Packet) { p.Body[1] ^= 4 }))
		wantError(t, device.Echo(t.Context(), 100), host.ErrProtocol, "echoed other bytes")
	})
}

func TestRepliesOutOfOrderAreNoLie(t *testing.T) {
	for name, reorder := range map[string]func(previous, reply wire.Packet) []wire.Packet{
		"twice":   func(previous, reply wire.Packet) []wire.Packet { return []wire.Packet{previous, previous, reply} },
		"swapped": func(previous, reply wire.Packet) []wire.Packet { return []wire.Packet{reply, previous} },
	} {
		bubble(t, name, func(t *testing.T) {
			f := newFake()
			var held []wire.Packet
			f.Tamper = func(request, reply wire.Packet) []wire.Packet {
				if request.Kind != wire.Decode {
					return []wire.Packet{reply}
				}
				if held = append(held, reply); len(held)%2 == 1 {
					return nil
				}
				return reorder(held[len(held)-2], reply)
			}
			device := open(t, f)
			if err := stream(t.Context(), device, noisyWords(device.Code(), 1, 100)); err != nil {
				t.Error(err)
			}
		})
	}

	// The driver passes results on as they are, so that the golden decoder finds what it cannot.
	for name, lie := range map[string]func(*wire.Packet){
		"results rotated": func(p *wire.Packet) {
			results := p.Body[1+timingBytes:]
			copy(results, slices.Concat(results[resultBytes:], results[:resultBytes]))
		},
		"message without a codeword": func(p *wire.Packet) { p.Body[len(p.Body)-1] &^= 1 << 3 },
	} {
		bubble(t, name, func(t *testing.T) {
			device := open(t, lying(wire.Decode, lie))
			wantError(t, stream(t.Context(), device, noisyWords(device.Code(), 1, 100)), errMismatch)
		})
	}
}

func TestLiesInASelfTest(t *testing.T) {
	type report = wire.Report
	frozen := func(cycles uint64) func(*wire.Packet) {
		var total uint64
		return func(p *wire.Packet) {
			total += cycles
			status(wire.StatusRunning)(p)
			inRecord(func(r *report) { *r = report{Timing: wire.Timing{Cycles: total}} })(p)
		}
	}
	for _, c := range []struct {
		cause string
		lie   func(*wire.Packet)
	}{
		{"71 bytes where 72", shrink(1)},
		{"ran 1000 frames of a self-test of 2500", status(wire.StatusOK)},
		{"ran 2499 frames", inRecord(func(r *report) { r.Frames-- })},
		{"ran 2501 frames", inRecord(func(r *report) { r.Frames++ })},
		{"backwards", inRecord(func(r *report) { r.Cycles = 10_000 - r.Cycles })},
		{"frame errors", inRecord(func(r *report) { r.FrameErrors, r.BitErrors = r.Frames+1, r.Frames+1 })},
		{"undetected", inRecord(func(r *report) { r.Undetected = r.FrameErrors + 1 })},
		{" 0 bit errors", inRecord(func(r *report) { r.BitErrors = 0 })},
		{"claims 0 frame errors", inRecord(func(r *report) { r.FrameErrors, r.Undetected, r.BitErrors = 0, 0, 1 })},
		{"2500 frames and 2500 passes in 1259 cycles", inRecord(func(r *report) { r.Cycles /= 2 })},
		{"no progress", frozen(0)},
		{"no progress", frozen(1000)},
		{"no progress", status(wire.StatusRunning)},
	} {
		bubble(t, c.cause, func(t *testing.T) {
			device := open(t, lying(wire.Poll, c.lie))
			wantError(t, within(t, 7*time.Second, func() error {
				_, err := device.SelfTest(t.Context(), host.SelfTest{P: 0.1, Frames: 2500})
				return err
			}), host.ErrProtocol, c.cause)
		})
	}
}

func TestNoCounterMayRunBackwards(t *testing.T) {
	type report = wire.Report
	for name, lower := range map[string]func(*report){
		"nothing":      func(*report) {},
		"frames":       func(r *report) { r.Frames-- },
		"frame errors": func(r *report) { r.FrameErrors-- },
		"bit errors":   func(r *report) { r.BitErrors-- },
		"undetected":   func(r *report) { r.Undetected-- },
		"iterations":   func(r *report) { r.Iterations-- },
		"cycles":       func(r *report) { r.Cycles-- },
		"passes":       func(r *report) { r.Passes-- },
	} {
		bubble(t, name, func(t *testing.T) {
			// The second report repeats the first but for one count, so that no other check can refuse it.
			var polls []report
			device := open(t, lying(wire.Poll, inRecord(func(r *report) {
				if polls = append(polls, *r); len(polls) == 2 {
					*r = polls[0]
					lower(r)
				}
			})))
			_, err := device.SelfTest(t.Context(), host.SelfTest{P: 0.1, Frames: 2500})
			if name != "nothing" {
				wantError(t, err, host.ErrProtocol, "backwards")
			} else if err != nil {
				t.Error(err)
			}
		})
	}
}

func TestBadArgumentsAreRefused(t *testing.T) {
	device := open(t, newFake())
	for cause, test := range map[string]host.SelfTest{
		"at least one frame": {},
		"not 1e-07":          {Frames: 1, P: 1e-7},
		"not -0.1":           {Frames: 1, P: -0.1},
		"not 1.5":            {Frames: 1, P: 1.5},
		"not NaN":            {Frames: 1, P: math.NaN()},
		"up to 4294967295":   {Frames: 1, MaxFrameErrors: 1 << 32},
	} {
		_, err := device.SelfTest(t.Context(), test)
		wantError(t, err, nil, cause)
	}
	for _, word := range []rm.Word{nil, {0, 0}, {1 << 16}} {
		wantError(t, device.Stream(t.Context(), from([]rm.Word{word}), ignore), nil, "needs a word of 16 bits")
	}
	checkStream(t, device, 10)
}
