package host_test

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/fpga/model"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
	"github.com/rmfpga/rmfpga/rm"
)

func TestIdentityIsTheDesign(t *testing.T) {
	for _, name := range []string{"fast", "paper"} {
		d := newDesign(name, 4, 2)
		want := host.Identity{
			Protocol: 1, M: 4, R: 2, Nmax: d.Nmax, Tie: d.Tie, ROM: d.ROM, Share: d.Share, Interleave: name == rm.Fast,
			ClockHz: model.ClockHz, RTLHash: must(must(rtl.Load("")).Sources(small, rtl.ModelTop)).Hash(nil), Simulated: true,
		}
		if got := openModel(t, d).Identity(); got != want {
			t.Errorf("%s is %+v, want %+v", name, got, want)
		}
	}
}

// RM(2,1) has words of half a byte, RM(5,2) a codeword flag in a byte of its own, and
// RM(7,1) words of two limbs and results of three lanes.
func TestEveryCallOnCodesOfAwkwardSizes(t *testing.T) {
	codes := [][2]int{{2, 1}, {4, 2}, {5, 2}, {7, 1}}
	if *long {
		codes = append(codes, [2]int{3, 2}, [2]int{6, 3}, [2]int{8, 1})
	}
	for _, code := range codes {
		d := newDesign("fast", code[0], code[1])
		t.Run(d.Code().String(), func(t *testing.T) {
			device := openModel(t, d)
			for _, frames := range []int{0, 1, 2, 1500} {
				checkStream(t, device, frames)
			}
			checkSelfTest(t, device, host.SelfTest{Seed: 3, P: 0.2, Frames: 1500})
			if err := device.Echo(t.Context(), 10_000); err != nil {
				t.Fatal(err)
			}
			if stats := device.LinkStats(); stats.Retries != 0 || stats.Damaged != 0 {
				t.Errorf("a sound line gave %+v", stats)
			}
		})
	}
}

func TestNoPowerUpStateMatters(t *testing.T) {
	for seed := 2; seed < 12; seed++ {
		device := open(t, startModel(t, model.Options{Design: small, Seed: seed}))
		checkStream(t, device, 20)
		checkSelfTest(t, device, host.SelfTest{Seed: uint64(seed), P: 0.1, Frames: 50})
	}
}

func TestWordsMadeOfFramingBytes(t *testing.T) {
	device := openModel(t, small)
	var words []rm.Word
	for _, word := range []uint64{0xC0C0, 0xDBDB, 0xDCDB, 0xC0DB, 0xDDDB} {
		for range 600 {
			words = append(words, rm.Word{word})
		}
	}
	if err := stream(t.Context(), device, words); err != nil {
		t.Fatal(err)
	}
}

func TestSelfTestMatchesItsTwin(t *testing.T) {
	device := openModel(t, small)
	// The lengths straddle the queues' depth and the counters' first segment.
	for i, frames := range []uint64{1, 2, 3, 127, 128, 129, 256, 1 << 16, 1<<16 + 1} {
		test := host.SelfTest{Seed: uint64(i), P: 0.15, Frames: frames}
		if c := checkSelfTest(t, device, test); c.Frames != frames {
			t.Errorf("ran %d frames of %d", c.Frames, frames)
		}
	}
	for _, p := range []float64{0, 1.0 / 3, 0.5, 2.0 / 3, 1} {
		checkSelfTest(t, device, host.SelfTest{Seed: math.MaxUint64, P: p, Frames: 500})
	}
	checkSelfTest(t, openModel(t, newDesign("paper", 4, 2)), host.SelfTest{P: 0.1, Frames: 1000})
}

func TestOnlyTheFirstFramesAreSigned(t *testing.T) {
	device := openModel(t, small)
	for _, signed := range []uint64{0, 1, 2, 299, 300, 301, math.MaxUint64} {
		test := host.SelfTest{Seed: 1, P: 0.1, Frames: 300, SignedFrames: signed}
		c := must(device.SelfTest(t.Context(), test))
		want := expect(t, device, test, min(signed, test.Frames))
		if c.SignedFrames != want.Frames || c.Signature != want.Signature {
			t.Errorf("asked to sign %d frames, it signed %d as %#x, want %+v", signed, c.SignedFrames, c.Signature, want)
		}
	}
}

func TestSelfTestStopsAtItsErrorLimit(t *testing.T) {
	device := openModel(t, small)
	for _, limit := range []uint64{1, 100} {
		test := host.SelfTest{Seed: 5, P: 0.02, Frames: 100_000, MaxFrameErrors: limit}
		c := checkSelfTest(t, device, test)
		const overshoot = 160
		if c.FrameErrors < limit || (c.Frames > overshoot && expect(t, device, test, c.Frames-overshoot).FrameErrors >= limit) {
			t.Errorf("a limit of %d errors stopped it at %d errors in %d frames", limit, c.FrameErrors, c.Frames)
		}
		if again := checkSelfTest(t, device, test); again != c {
			t.Errorf("the same test gave %+v, then %+v", c, again)
		}
	}
}

func TestProgressIsAnExactSnapshot(t *testing.T) {
	device := openModel(t, small)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	test := host.SelfTest{Seed: 7, P: 0.2, Frames: math.MaxUint64}
	var seen []host.Counters
	test.Progress = func(c host.Counters) {
		if seen = append(seen, c); c.Frames > 50_000 {
			cancel()
		}
	}
	last, err := device.SelfTest(ctx, test)
	if !errors.Is(err, context.Canceled) || last != seen[len(seen)-1] {
		t.Fatalf("got %+v and %v, want the last progress and a cancellation", last, err)
	}
	for _, c := range []host.Counters{seen[0], seen[len(seen)/2], last} {
		want := expect(t, device, test, c.Frames)
		if c.FrameErrors != want.FrameErrors || c.BitErrors != want.BitErrors ||
			c.Undetected != want.Undetected || c.Iterations != want.Iterations {
			t.Errorf("progress is %+v, want %+v", c, want)
		}
	}
	checkStream(t, device, 100)
}

func TestTimingCounters(t *testing.T) {
	device := openModel(t, small)
	clean := checkSelfTest(t, device, host.SelfTest{Frames: 100_000})
	if clean.MinLatency != clean.MaxLatency || clean.Cycles != clean.Frames-1+uint64(clean.MinLatency) {
		t.Errorf("clean frames did not pass at one a cycle: %+v", clean)
	}

	// The paper's design takes one frame at a time, so a frame's latency is the same in any company.
	device = openModel(t, newDesign("paper", 4, 2))
	words := noisyWords(device.Code(), 1, 200)
	var alone []host.Counters
	for _, word := range words {
		if err := stream(t.Context(), device, []rm.Word{word}); err != nil {
			t.Fatal(err)
		}
		c := device.StreamCounters()
		if c.Passes != c.Iterations || c.MinLatency != c.MaxLatency || c.Cycles != uint64(c.MinLatency) || c.Bursts != 1 {
			t.Fatalf("one frame gave %+v", c)
		}
		alone = append(alone, c)
	}
	least, greatest := math.MaxInt, 0
	for _, c := range alone {
		least, greatest = min(least, c.MinLatency), max(greatest, c.MaxLatency)
	}
	if err := stream(t.Context(), device, words); err != nil {
		t.Fatal(err)
	}
	c := device.StreamCounters()
	if c.MinLatency != least || c.MaxLatency != greatest || least == greatest || c.Passes != c.Iterations {
		t.Errorf("frames with latencies of %d to %d gave %+v", least, greatest, c)
	}
}

// BenchmarkStream measures RM(6,3) through the model's socket, golden check included.
func BenchmarkStream(b *testing.B) {
	device := openModel(b, newDesign("fast", 6, 3))
	words := noisyWords(device.Code(), 1, 20_000)
	for b.Loop() {
		if err := stream(b.Context(), device, words); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(b.N*len(words))/b.Elapsed().Seconds(), "frames/s")
}
