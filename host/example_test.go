package host_test

import (
	"context"
	"fmt"
	"io"
	"log"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/host/hosttest"
	"github.com/rmfpga/rmfpga/rm"
)

// dial stands in for a real port: a serial port, or net.Dial to `rmfpga sim -m 4 -r 2`.
func dial() io.ReadWriteCloser {
	design, _ := rm.NewDesign(rm.Settings{"m": "4", "r": "2"})
	port, _ := hosttest.New(hosttest.Options{Design: design})
	return port
}

func ExampleOpen() {
	device, err := host.Open(context.Background(), dial(), host.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = device.Close() }()

	design := device.Design()
	fmt.Println(design.Code(), "with tie rule", design.Tie, "and at most", design.Nmax, "iterations")
	// Output: RM(4,2) with tie rule smallest and at most 2 iterations
}

// Send every single error, and hold the device to the golden decoder.
func ExampleDevice_StreamFrames() {
	ctx := context.Background()
	device, err := host.Open(ctx, dial(), host.Options{})
	if err != nil {
		log.Fatal(err)
	}
	code := device.Code()
	golden, err := device.Design().Golden(1)
	if err != nil {
		log.Fatal(err)
	}

	z := 0
	next := func() (rm.Frame, bool) {
		if z == code.N() {
			return rm.Frame{}, false
		}
		word := code.Encode(rm.Word{0b101_1001_0011})
		word.Flip(z)
		z++
		return rm.Frame{Bits: word}, true
	}
	check := func(sent rm.Frame, got host.Result) error {
		want, err := golden.DecodeFrames([]rm.Frame{sent})
		if err == nil && !got.Word.Equal(want[0].Word) {
			err = fmt.Errorf("%s decoded as %s", sent.Bits.Format(code.N()), got.Word.Format(code.N()))
		}
		return err
	}
	err = device.StreamFrames(ctx, 0, next, check)
	fmt.Println(device.StreamCounters().Frames, "frames, error:", err)
	_ = device.Close()
	// Output: 16 frames, error: <nil>
}

// Measure a frame error rate on the device's own traffic.
func ExampleDevice_SelfTest() {
	ctx := context.Background()
	device, err := host.Open(ctx, dial(), host.Options{})
	if err != nil {
		log.Fatal(err)
	}
	counters, err := device.SelfTest(ctx, host.SelfTest{Seed: 1, P: 0.01, Frames: 20_000})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d of %d frames failed at p = %.4f\n", counters.FrameErrors, counters.Frames, counters.P)
	_ = device.Close()
	// Output: 187 of 20000 frames failed at p = 0.0100
}
