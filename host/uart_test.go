package host_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"os/exec"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/fpga/model"
	"github.com/rmfpga/rmfpga/internal/wire"
)

const (
	baud     = 921_600
	byteTime = 10 * time.Second / baud
	// The device runs in steps of about half a millisecond, and USB holds each byte for four more.
	stepBytes = 47
	usbSteps  = 4
)

// A usbUART is rm_uart_device behind a bridge with endless buffers and over 2 ms of delay each
// way. It runs on synctest's clock, so the host's timers and the line share one simulated time.
// At four clocks a bit the device runs at 3.7 MHz, far slower than on any board.
type usbUART struct {
	*wire.Queue // to the host
	mu          sync.Mutex
	written     []byte
}

func (u *usbUART) Write(p []byte) (int, error) {
	u.mu.Lock()
	defer u.mu.Unlock()
	u.written = append(u.written, p...)
	return len(p), nil
}

func (u *usbUART) Close() error {
	u.Queue.Close()
	return nil
}

func (u *usbUART) run(toDevice io.Writer, fromDevice io.Reader) {
	down, up := make([][]byte, usbSteps+1), make([][]byte, usbSteps)
	for {
		must(toDevice.Write(append(binary.NativeEndian.AppendUint16(nil, uint16(len(down[0]))), down[0]...)))
		var count [2]byte
		must(io.ReadFull(fromDevice, count[:]))
		sent := make([]byte, binary.NativeEndian.Uint16(count[:]))
		must(io.ReadFull(fromDevice, sent))

		time.Sleep(stepBytes * byteTime)
		u.mu.Lock()
		down, u.written = append(down[1:], u.written), nil
		u.mu.Unlock()
		if _, err := u.Queue.Write(up[0]); err != nil {
			return
		}
		up = append(up[1:], sent)
	}
}

// onUART runs a test on a line whose host end is faster than the device's by the given fraction.
func onUART(t *testing.T, d design.Design, hostFast float64, test func(t *testing.T, port io.ReadWriteCloser)) {
	t.Helper()
	testenv.Tool(t, "verilator")
	program, err := model.Build(t.Context(), model.Options{
		Design: d, UART: true, CacheDir: testenv.CacheDir(), RTL: rtlWith(t, "lockstep.cpp", "sim/harness.cpp"),
	})
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), program, fmt.Sprint(stepBytes*10*model.ClocksPerBit),
		fmt.Sprint(model.ClocksPerBit), fmt.Sprint(model.ClocksPerBit/(1+hostFast)))
	toDevice, fromDevice := must(cmd.StdinPipe()), must(cmd.StdoutPipe())
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	defer func() { _, _ = toDevice.Close(), cmd.Wait() }()

	synctest.Test(t, func(t *testing.T) {
		port := &usbUART{Queue: wire.NewQueue()}
		var running sync.WaitGroup
		running.Go(func() { port.run(toDevice, fromDevice) })
		defer running.Wait()
		defer port.Queue.Close()
		test(t, port)
	})
}

// checkLineRate counts only payload, from the call to its return: no framing, and no head start.
func checkLineRate(t *testing.T, d design.Design, hostFast float64) {
	t.Helper()
	const payload = 80_000
	onUART(t, d, hostFast, func(t *testing.T, port io.ReadWriteCloser) {
		device := must(host.Open(t.Context(), port, host.Options{Baud: baud}))
		defer func() { _ = device.Close() }()
		frames := payload / wire.LayoutOf(d.Design).Bytes()

		began := time.Now()
		checkStream(t, device, frames)
		took := time.Since(began)
		streamed := float64(payload*byteTime) / float64(took)

		began = time.Now()
		if err := device.Echo(t.Context(), payload); err != nil {
			t.Fatal(err)
		}
		echoed := float64(payload*byteTime) / float64(time.Since(began))

		t.Logf("%v: %.0f frames/s; results fill %.1f%% of the line, and echoed bytes %.1f%%",
			d.Code(), float64(frames)/took.Seconds(), 100*streamed, 100*echoed)
		if stats := device.LinkStats(); min(streamed, echoed) < 0.85 || max(streamed, echoed) > 1 || stats.Retries != 0 {
			t.Errorf("want 85%% and no retry, got %+v", stats)
		}
	})
}

// The bridge has no flow control and the sender is 2% fast, so only the window prevents overflow.
func TestStreamFillsTheLineWithoutOverflow(t *testing.T) { checkLineRate(t, small, 0.02) }

func TestStreamFillsTheLineWithRM63(t *testing.T) {
	if !*long {
		t.Skip("builds a large model: run `make link`")
	}
	checkLineRate(t, newDesign("fast", 6, 3), 0)
}

func TestOverflowHappensWithoutTheWindowAndDoesNoHarm(t *testing.T) {
	onUART(t, small, 0, func(t *testing.T, port io.ReadWriteCloser) {
		const requests = 30
		must(port.Write(wire.Packet{Kind: wire.Open}.Encode()))
		must(port.Write(bytes.Repeat(wire.Packet{Kind: wire.Decode, Body: make([]byte, 500)}.Encode(), requests)))
		time.Sleep(time.Second)
		replies := make([]byte, 1<<16)
		var scanner wire.Scanner
		if got := len(scanner.Scan(replies[:must(port.Read(replies))])); got < 8 || got > requests {
			t.Errorf("%d requests sent at once drew %d replies, want some lost", requests, got-1)
		}
		checkStream(t, open(t, port), 100)
	})
}
