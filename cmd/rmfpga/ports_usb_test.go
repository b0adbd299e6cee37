//go:build linux && usb

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
)

// newUSBWorkbench puts a strict stand-in for libusb under the real gousb, with the model behind it.
func newUSBWorkbench(t *testing.T, design ...string) (w *workbench, sim *process) {
	w = newWorkbench(t)
	sim, address := w.serve(design...)
	flags, err := exec.Command("pkg-config", "--cflags", "libusb-1.0").Output()
	w.check(err)
	library := filepath.Join(t.TempDir(), "libusb.so")
	args := append(strings.Fields(string(flags)), "-std=gnu2x", "-Wall", "-Werror", "-shared", "-fPIC", "-o", library,
		testenv.Root("link", "testdata", "libusb.c"))
	if output, err := exec.Command(testenv.Tool(t, "gcc"), args...).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	w.env = append(w.env, "LD_PRELOAD="+library, "FAKE_USB_LOG="+filepath.Join(w.dir, "usb.log"),
		"FAKE_USB_UART="+address[strings.LastIndex(address, ":")+1:])
	return w, sim
}

// with returns the workbench with more variables set.
func (w *workbench) with(env ...string) *workbench {
	other := *w
	other.env = slices.Concat(w.env, env)
	return &other
}

const tidySession = "open claim release clean"

// wantUSBEvents checks, and then forgets, all that the stand-in has logged, violations included.
func (w *workbench) wantUSBEvents(want string) {
	w.Helper()
	log := filepath.Join(w.dir, "usb.log")
	text, _ := os.ReadFile(log)
	if got := strings.Join(strings.Fields(string(text)), " "); got != want {
		w.Errorf("libusb saw %q, want %q", got, want)
	}
	w.check(os.RemoveAll(log))
}

func TestBoardPathOverUSB(t *testing.T) {
	t.Parallel()
	w, sim := newUSBWorkbench(t)

	run := w.with("FAKE_USB_FAULT=interrupted").verify("--port", "usb")
	run.wantExit(0)
	w.wantReport("pass", 1000)
	w.wantUSBEvents(tidySession)
	if strings.Contains(run.stderr.String(), "interrupted") {
		t.Errorf("gousb's log got through:\n%s", &run.stderr)
	}

	w.verify("--port", "usb", "-m", "5").wantExit(2, "contradicts")
	w.wantUSBEvents(tidySession)

	run = w.startLongRun("usb:1-1")
	run.pressCtrlC()
	run.wantExitWithin(time.Second, 130)
	w.wantReport("error", 1)
	w.wantUSBEvents(tidySession)

	run = w.startLongRun("usb")
	sim.pressCtrlC()
	run.wantExitWithin(10*time.Second, 3, "usb:1-1", "unplugged")
	w.wantReport("error", 1)
	w.wantUSBEvents(tidySession)
}

func TestSoftBoardOverUSB(t *testing.T) {
	t.Parallel()
	w, _ := newUSBWorkbench(t, "--design", "soft")
	w.verify("--port", "usb", "--design", "soft").wantExit(0)
	w.wantReport("pass", 1000)
	w.wantUSBEvents(tidySession)
}

func TestSilentBoardOverUSBIsReleased(t *testing.T) {
	t.Parallel()
	w, sim := newUSBWorkbench(t)
	w.check(sim.Process.Signal(syscall.SIGSTOP))
	w.verify("--port", "usb").wantExitWithin(10*time.Second, 3, "silent", "bitstream")
	w.wantUSBEvents(tidySession)
}

func TestEachUSBFaultHasItsOwnMessage(t *testing.T) {
	t.Parallel()
	w, _ := newUSBWorkbench(t)
	for _, c := range []struct{ setting, message, events string }{
		{"FAKE_USB_FAULT=init", "libusb cannot start", ""},
		{"FAKE_USB_BRIDGES=0", "no board found", "clean"},
		{"FAKE_USB_FAULT=access", "udev rule", "clean"},
		{"FAKE_USB_FAULT=busy", "another run or brltty holds it", "open clean"},
		{"FAKE_USB_FAULT=stall", "pipe error", tidySession},
	} {
		w.with(c.setting).verify("--port", "usb").wantExit(3, c.message)
		w.wantUSBEvents(c.events)
	}
}

func TestUSBBridgesAreChosenByPortPath(t *testing.T) {
	t.Parallel()
	w, _ := newUSBWorkbench(t)
	rack := w.with("FAKE_USB_BRIDGES=2")
	rack.verify("--port", "usb").wantExit(2, "--port usb:1-1", "--port usb:1-2")
	rack.verify("--port", "usb:1-3").wantExit(3, "no board found at usb:1-3", "--port usb:1-2")
	w.wantUSBEvents("clean clean")

	// Linux knows the whole path through the hubs. A bridge with no serial port is run through libusb.
	w.Attach("1-4.1", "10c4:ea60", "")
	w.verify("--frames", "100").wantExit(0, "usb:1-4.1", "brltty", "detached")
	w.wantUSBEvents(tidySession)

	_, tty := w.serve("--pty", filepath.Join(w.dir, "tty"))
	w.Attach("1-4.2", "10c4:ea60", tty)
	rack.verify("--port", "usb:1-4.2", "--frames", "100").wantExit(0)
	w.wantUSBEvents(tidySession)

	// The driver must not be detached from under a run on the bridge's serial port.
	w.startLongRun(tty)
	rack.verify("--port", "usb:1-4.2", "--json", "second.json").wantExit(3, "in use")
	w.wantUSBEvents("clean")
}
