package host_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/fpga/model"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
	"github.com/rmfpga/rmfpga/internal/wire"
	"github.com/rmfpga/rmfpga/rm"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func newDesign(name string, m, r int) design.Design {
	return must(design.Ask("--design %v -m %v -r %v", name, m, r).Resolve())
}

var small = newDesign("fast", 4, 2)

var long = flag.Bool("long", false, "run the tests that take minutes")

func newFake() *wire.Fake { return wire.NewFake(small.Code()) }

func startModel(t testing.TB, options model.Options) *model.Model {
	t.Helper()
	testenv.Tool(t, "verilator")
	options.CacheDir = testenv.CacheDir()
	m, err := model.Start(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = m.Close() })
	return m
}

// rtlWith returns the RTL with a file of testdata in the place of one of its own.
func rtlWith(t testing.TB, name, place string) *rtl.Tree {
	t.Helper()
	dir := t.TempDir()
	if err := errors.Join(
		must(rtl.Load("")).WriteTo(dir),
		os.WriteFile(filepath.Join(dir, place), must(os.ReadFile(filepath.Join("testdata", name))), 0o644),
	); err != nil {
		t.Fatal(err)
	}
	return must(rtl.Load(dir))
}

func open(t testing.TB, port io.ReadWriteCloser) *host.Device {
	t.Helper()
	device, err := host.Open(t.Context(), port, host.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = device.Close() })
	return device
}

func openModel(t testing.TB, d design.Design) *host.Device {
	t.Helper()
	return open(t, startModel(t, model.Options{Design: d}))
}

func goldenFor(device *host.Device) *rm.Decoder {
	id := device.Identity()
	return must(rm.NewDecoder(device.Code(), rm.Options{Tie: id.Tie, Nmax: id.Nmax}))
}

// noisyWords returns random codewords with up to half the minimum distance of errors.
func noisyWords(code rm.Code, seed uint64, count int) []rm.Word {
	random := rand.New(rand.NewPCG(seed, 1))
	words := make([]rm.Word, count)
	for i := range words {
		message := rm.NewWord(code.K())
		for j := range code.K() {
			if random.IntN(2) == 1 {
				message.Flip(j)
			}
		}
		words[i] = code.Encode(message)
		for range random.IntN(code.Distance()/2 + 1) {
			words[i].Flip(random.IntN(code.N()))
		}
	}
	return words
}

func from(words []rm.Word) func() (rm.Word, bool) {
	return func() (word rm.Word, ok bool) {
		if ok = len(words) > 0; ok {
			word, words = words[0], words[1:]
		}
		return word, ok
	}
}

func endless(code rm.Code) func() (rm.Word, bool) {
	return func() (rm.Word, bool) { return rm.NewWord(code.N()), true }
}

func ignore(rm.Word, host.Result) error { return nil }

var errMismatch = errors.New("mismatch")

// stream returns nil only if each word draws its golden result, once and in order.
func stream(ctx context.Context, device *host.Device, words []rm.Word) error {
	want := must(goldenFor(device).DecodeBatch(words))
	seen, iterations := 0, 0
	err := device.Stream(ctx, from(words), func(sent rm.Word, got host.Result) error {
		if seen == len(words) || !sent.Equal(words[seen]) {
			return fmt.Errorf("%w: result %d is for another word", errMismatch, seen)
		}
		w := want[seen]
		if !w.Codeword {
			w.Message = rm.NewWord(device.Code().K())
		}
		if !got.Word.Equal(w.Word) || !got.Message.Equal(w.Message) ||
			got.Codeword != w.Codeword || got.Iterations != w.Iterations {
			return fmt.Errorf("%w: frame %d gave %+v, want %+v", errMismatch, seen, got, w)
		}
		seen++
		iterations += w.Iterations
		return nil
	})
	counters := device.StreamCounters()
	if err == nil && (seen != len(words) || counters.Frames != uint64(seen) || counters.Iterations != uint64(iterations)) {
		return fmt.Errorf("%w: %d words gave %d results, counted as %+v", errMismatch, len(words), seen, counters)
	}
	return err
}

func checkStream(t testing.TB, device *host.Device, frames int) {
	t.Helper()
	if err := stream(t.Context(), device, noisyWords(device.Code(), uint64(frames), frames)); err != nil {
		t.Fatal(err)
	}
}

// checkSelfTest signs every frame of a self-test, and holds the counters to the golden decoder's.
func checkSelfTest(t testing.TB, device *host.Device, test host.SelfTest) host.Counters {
	t.Helper()
	test.SignedFrames = test.Frames
	c, err := device.SelfTest(t.Context(), test)
	if err != nil {
		t.Fatal(err)
	}
	got := wire.Tally{
		Frames: c.SignedFrames, FrameErrors: c.FrameErrors, BitErrors: c.BitErrors,
		Undetected: c.Undetected, Lost: c.Lost, Iterations: c.Iterations, Signature: c.Signature,
	}
	want := expect(t, device, test, c.Frames)
	if got.BitErrorSquares = want.BitErrorSquares; got != want {
		t.Fatalf("%+v gave\n%+v, want\n%+v", test, got, want)
	}
	return c
}

func expect(t testing.TB, device *host.Device, test host.SelfTest, frames uint64) wire.Tally {
	return must(wire.Expect(t.Context(), goldenFor(device), test.Seed, test.P, frames, nil))
}

func wantError(t testing.TB, err, kind error, words ...string) {
	t.Helper()
	if err == nil || (kind != nil && !errors.Is(err, kind)) {
		t.Fatalf("got the error %v, want %v", err, kind)
	}
	for _, word := range words {
		if !strings.Contains(err.Error(), word) {
			t.Errorf("the error %q does not say %q", err, word)
		}
	}
}
