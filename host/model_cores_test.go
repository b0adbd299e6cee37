package host_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/fpga/model"
	"github.com/rmfpga/rmfpga/internal/wire"
	"github.com/rmfpga/rmfpga/rm"
)

func parseDesign(flags string) design.Design {
	return must(design.Ask("%s", flags).Resolve())
}

// A frame of smallSoft has 10 bytes, which is no power of two.
var (
	smallSoft  = parseDesign("--design soft -m 4 -r 2")
	threeCores = parseDesign("-m 3 -r 1 --cores 3")
	softCores  = parseDesign("--design soft -m 3 -r 2 --llr-bits 3 --cores 2")
)

// bell is a channel whose values lie in a bell curve around a quarter of their range. Its width is
// in multiples of that mean.
func bell(llrBits int, width float64) []float64 {
	channel, total := make([]float64, 1<<llrBits), 0.0
	for i := 1; i < len(channel); i++ {
		distance := (4*float64(i)/float64(len(channel)) - 3) / width
		channel[i] = math.Exp(-distance * distance / 2)
		total += channel[i]
	}
	for i := range channel {
		channel[i] /= total
	}
	return channel
}

// noisyTest is a self-test that draws frame errors from either decoder.
func noisyTest(device *host.Device, seed, frames uint64) host.SelfTest {
	if id := device.Identity(); id.Soft {
		return host.SelfTest{Seed: seed, Frames: frames, Channel: bell(id.LLRBits, 0.8)}
	}
	return host.SelfTest{Seed: seed, Frames: frames, P: 0.15}
}

// checkCores signs every frame of a self-test, and holds each core to the golden decoder.
func checkCores(t testing.TB, device *host.Device, test host.SelfTest) host.Counters {
	t.Helper()
	test.SignedFrames = test.Frames
	c, err := device.SelfTest(t.Context(), test)
	if err != nil {
		t.Fatal(err)
	}
	check := must(device.CheckSelfTest(t.Context(), must(device.Golden(1)), nil))
	if check.Problem != "" || check.Frames != c.Frames || check.FrameErrors != c.FrameErrors {
		t.Fatalf("%+v gave %+v, checked as %+v", test, c, check)
	}
	return c
}

// checkFrames streams frames of random values, the most negative included, through a core.
func checkFrames(t testing.TB, device *host.Device, core, count int) {
	t.Helper()
	random := rand.New(rand.NewPCG(uint64(count), uint64(core)))
	limit := 1 << (max(device.Identity().LLRBits, 1) - 1)
	frames := make([]rm.Frame, count)
	for i := range frames {
		for range device.Code().N() {
			frames[i].Values = append(frames[i].Values, int8(random.IntN(2*limit)-limit))
		}
	}
	streamFrames(t, device, core, frames)
}

func streamFrames(t testing.TB, device *host.Device, core int, frames []rm.Frame) {
	t.Helper()
	want, count, sent, seen := must(must(device.Golden(1)).DecodeFrames(frames)), len(frames), 0, 0
	err := device.StreamFrames(t.Context(), core, func() (rm.Frame, bool) {
		if sent == count {
			return rm.Frame{}, false
		}
		sent++
		return frames[sent-1], true
	}, func(_ rm.Frame, got host.Result) error {
		w := want[seen]
		if !got.Word.Equal(w.Word) || got.Codeword != w.Codeword || got.Iterations != w.Iterations ||
			w.Codeword && !got.Message.Equal(w.Message) {
			return fmt.Errorf("frame %d of core %d gave %+v, want %+v", seen, core, got, w)
		}
		seen++
		return nil
	})
	if err != nil || seen != count {
		t.Fatalf("%d results for %d frames: %v", seen, count, err)
	}
}

func TestEveryCallOnEveryCoreOfEitherDecoder(t *testing.T) {
	designs := []design.Design{smallSoft, threeCores, softCores}
	if *long {
		designs = append(designs, parseDesign("--design soft"), parseDesign("--design soft -m 2 -r 1 --llr-bits 3"),
			parseDesign("--design soft -m 8 -r 1 --llr-bits 8"), parseDesign("-m 2 -r 1 --cores 40"))
	}
	for _, d := range designs {
		t.Run(d.String(), func(t *testing.T) {
			// The seed picks what the registers hold at power-up.
			for seed := 1; seed <= 4; seed++ {
				device := open(t, startModel(t, model.Options{Design: d, Seed: seed}))
				if got := parseDesign(device.Describe().Flags); got != d || device.Identity().Protocol != 2 {
					t.Fatalf("it says that it is %v: %+v", got, device.Identity())
				}
				for core := range device.Cores() {
					checkFrames(t, device, core, 1+200*(seed-1))
				}
				for _, frames := range []uint64{1, 2, 3000} {
					checkCores(t, device, noisyTest(device, uint64(seed), frames))
				}
				checkCores(t, device, host.SelfTest{P: 0.1, Frames: 300})
				if err := device.Echo(t.Context(), 20_000); err != nil {
					t.Fatal(err)
				}
				if stats := device.LinkStats(); stats.Retries != 0 || stats.Damaged != 0 {
					t.Errorf("a sound line gave %+v", stats)
				}
			}
		})
	}
}

func TestTheSoftChannelMakesAFrameEveryCycle(t *testing.T) {
	c := checkCores(t, openModel(t, smallSoft), host.SelfTest{Frames: 20_000})
	if c.Passes != c.Frames || c.Cycles != c.Frames-1+uint64(c.MinLatency) {
		t.Errorf("clean frames did not pass at one a cycle: %+v", c)
	}
}

func TestCoresWorkAtOnceOnFramesOfTheirOwn(t *testing.T) {
	const framesEach = 20_000
	device := openModel(t, threeCores)
	test := noisyTest(device, 1, 3*framesEach)
	together := checkCores(t, device, test)
	var signatures []uint64
	for _, c := range device.CoreCounters() {
		if c.Frames != framesEach || c.FrameErrors == 0 || slices.Contains(signatures, c.Signature) {
			t.Errorf("a core gave %+v after the signatures %x", c, signatures)
		}
		signatures = append(signatures, c.Signature)
	}
	test.Frames = framesEach
	alone := checkCores(t, openModel(t, parseDesign("-m 3 -r 1")), test)
	if gain := 3 * float64(alone.Cycles) / float64(together.Cycles); gain < 0.95*3 {
		t.Errorf("three cores are only %.2f times as fast as one", gain)
	}
}

func TestEveryKindOfDeviceStopsAtItsErrorLimit(t *testing.T) {
	for _, d := range []design.Design{smallSoft, threeCores, softCores} {
		device := openModel(t, d)
		test := noisyTest(device, 2, 1<<31)
		test.MaxFrameErrors = 50
		if c := checkCores(t, device, test); c.FrameErrors < 50 || c.Frames > 100_000 {
			t.Errorf("%v stopped at %+v", d, c)
		}
		checkFrames(t, device, device.Cores()-1, 10)
	}
}

func TestNoisyLineChangesNoResultOfAnyCore(t *testing.T) {
	for _, d := range []design.Design{smallSoft, threeCores, softCores} {
		port := startModel(t, model.Options{Design: d})
		device := open(t, testenv.Damaged(port, testenv.Noise(1, 0.004), testenv.Noise(2, 0.004)))
		for core := range device.Cores() {
			checkFrames(t, device, core, 1500)
		}
		// Each change of channel loads the table again.
		for seed := range uint64(3) {
			checkCores(t, device, noisyTest(device, seed, 2000))
			checkCores(t, device, host.SelfTest{Seed: seed, P: 0.1, Frames: 2000})
		}
		if stats := device.LinkStats(); stats.Retries < 30 || stats.Damaged < 30 {
			t.Errorf("%v: the noise had too little effect: %+v", d, stats)
		}
	}
}

// A UART has no flow control, so the larger window of a soft device must really be there.
func TestSoftCoresThroughTheUARTsPins(t *testing.T) {
	device := open(t, startModel(t, model.Options{Design: softCores, UART: true, BaudError: 0.02}))
	checkFrames(t, device, 1, 12_000)
	checkCores(t, device, noisyTest(device, 1, 2000))
	if stats := device.LinkStats(); stats.Retries != 0 || stats.Damaged != 0 {
		t.Errorf("a sound line gave %+v", stats)
	}
}

// Exactly one core must answer each request, whatever its address.
func TestRTLRefusesABadAddress(t *testing.T) {
	const identityBytes = 29
	for _, d := range []design.Design{smallSoft, threeCores} {
		w, last := newRawLine(t, model.Options{Design: d}), byte(d.CoreCount()-1)
		w.expect(wire.Identify, nil, wire.StatusOK, identityBytes)
		w.expect(wire.Identify, []byte{0}, wire.StatusMalformed, 0)
		w.expect(wire.Poll, []byte{last}, wire.StatusNoSession, 0)
		w.expect(wire.Open, []byte{wire.EveryCore}, wire.StatusOK, 0)
		w.expect(wire.Stop, nil, wire.StatusMalformed, 0)
		w.expect(wire.Stop, []byte{last + 1}, wire.StatusMalformed, 0)
		w.expect(wire.Poll, []byte{wire.EveryCore}, wire.StatusMalformed, 0)
		w.expect(wire.Go, []byte{wire.EveryCore, 0}, wire.StatusMalformed, 0)
		w.expect(wire.Table, []byte{0, 1, 2, 3}, wire.StatusMalformed, 0)
		w.expect(wire.Decode, append([]byte{0}, make([]byte, 10*wire.MaxWords+1)...), wire.StatusMalformed, 0)
		entry := map[bool]wire.Status{true: wire.StatusOK, false: wire.StatusMalformed}[d.Soft()]
		w.expect(wire.Table, []byte{last, 1, 2, 3, 4}, entry, 0)

		// A self-test makes no frame before Go, and no more after Finish.
		poll := func() (wire.Status, uint64) {
			reply, _ := w.call(wire.Poll, []byte{last})
			return wire.Status(reply[0]), must(wire.Unmarshal[wire.Report](reply[1:])).Frames
		}
		w.expect(wire.Start, append([]byte{last}, endlessTest...), wire.StatusOK, 0)
		for range 5 {
			if status, frames := poll(); status != wire.StatusRunning || frames != 0 {
				t.Fatalf("%v: status %d and %d frames before Go", d, status, frames)
			}
		}
		w.expect(wire.Go, []byte{wire.EveryCore}, wire.StatusOK, 0)
		w.expect(wire.Finish, []byte{wire.EveryCore}, wire.StatusOK, 0)
		status, frames := poll()
		for tries := 0; status == wire.StatusRunning && tries < 1000; tries++ {
			status, frames = poll()
		}
		if status != wire.StatusOK || frames == 0 {
			t.Errorf("%v: status %d and %d frames after Finish", d, status, frames)
		}
	}
}

// BenchmarkSoftModel measures RM(6,3) near 4 dB through the model's socket, golden check included.
func BenchmarkSoftModel(b *testing.B) {
	const frames = 100_000
	device := openModel(b, parseDesign("--design soft"))
	test := host.SelfTest{Frames: frames, Channel: bell(5, 0.55)}
	b.Run("self-test", func(b *testing.B) {
		for b.Loop() {
			c := must(device.SelfTest(b.Context(), test))
			b.ReportMetric(float64(c.Passes)/frames, "passes/frame")
		}
		b.ReportMetric(float64(b.N*frames)/b.Elapsed().Seconds(), "frames/s")
	})
	b.Run("stream", func(b *testing.B) {
		next, noisy := must(device.SelfTestFrames(test, 0)), make([]rm.Frame, frames/5)
		for i := range noisy {
			_, noisy[i] = next()
		}
		for b.Loop() {
			streamFrames(b, device, 0, noisy)
		}
		b.ReportMetric(float64(b.N*len(noisy))/b.Elapsed().Seconds(), "frames/s")
	})
}
