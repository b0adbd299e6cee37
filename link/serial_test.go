package link

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/wire"
)

// A silentSerial takes every byte, and ends each Read in the same way.
type silentSerial struct {
	wait  time.Duration
	err   error
	reads atomic.Int64
}

func (s *silentSerial) Read([]byte) (int, error) {
	s.reads.Add(1)
	time.Sleep(s.wait)
	return 0, s.err
}
func (*silentSerial) Write(p []byte) (int, error) { return len(p), nil }
func (*silentSerial) Flush() error                { return nil }
func (*silentSerial) Close() error                { return nil }

func TestBothKindsOfReadTimeoutGiveOneError(t *testing.T) {
	for system, timeout := range map[string]error{"linux": io.EOF, "windows": nil} {
		synctest.Test(t, func(t *testing.T) {
			start := time.Now()
			raw := &silentSerial{wait: readTimeout, err: timeout}
			_, _, err := wire.Dial(t.Context(), newSerialPort("port", raw, io.NopCloser(nil)), 921600, 6*time.Second)
			if !errors.Is(err, wire.ErrTimeout) || time.Since(start) > 7*time.Second {
				t.Errorf("%s: got %v after %v", system, err, time.Since(start))
			}
			time.Sleep(readTimeout)
		})
	}
}

func TestInstantTimeoutsAreALostLinkAndNoSpin(t *testing.T) {
	for system, timeout := range map[string]error{"linux": io.EOF, "windows": nil} {
		synctest.Test(t, func(t *testing.T) {
			raw := &silentSerial{err: timeout}
			_, _, err := wire.Dial(t.Context(), newSerialPort("port", raw, io.NopCloser(nil)), 0, 6*time.Second)
			if !errors.Is(err, wire.ErrLost) || raw.reads.Load() != maxEarlyTimeouts {
				t.Errorf("%s: got %v after %d reads", system, err, raw.reads.Load())
			}
		})
	}
}

func TestEachSystemNamesItsLimitOnRates(t *testing.T) {
	for _, c := range []struct {
		goos string
		baud int
		want string
	}{
		{"linux", 921600, ""}, {"linux", 3000000, ""}, {"linux", 923077, "4000000"},
		{"windows", 250000, ""},
		{"darwin", 115200, ""}, {"darwin", 921600, "stops at 115200"}, {"freebsd", 230400, "stops at 115200"},
	} {
		err := checkSystemBaud(c.goos, CP2103, c.baud)
		if c.want == "" && err != nil || c.want != "" && (exit.Status(err) != exit.Usage || !strings.Contains(err.Error(), c.want)) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

func TestDeniedPortComesWithTheCure(t *testing.T) {
	err := explainOpen(os.DevNull, fs.ErrPermission)
	if exit.Status(err) != exit.Device || !strings.Contains(err.Error(), "rmfpga doctor --udev-rule") {
		t.Errorf("got %v", err)
	}
}

func TestAMacIsOfferedOnlyWhatItCanDo(t *testing.T) {
	for _, chip := range []Chip{FT2232H, FT231X} {
		err := chip.checkHost("darwin", DefaultBaud)
		if err == nil || strings.Contains(err.Error(), "--port usb") || !strings.Contains(err.Error(), "--baud 115200") {
			t.Errorf("%s: got %v", chip, err)
		}
	}
	if err := CP2103.checkHost("darwin", DefaultBaud); (err == nil) != USBSupported {
		t.Errorf("got %v", err)
	}
}

func TestNoCureSilentlyErasesTheBitstream(t *testing.T) {
	noTTY := bridge{family: families[FT2232H], Path: "1-4"}.whyNoTTY()
	if !strings.Contains(noTTY, "echo 1-4:1.1 | sudo tee /sys/bus/usb/drivers_probe") {
		t.Error(noTTY)
	}
	for _, cure := range []string{noTTY, udevCure, explainOpen("port", errors.ErrUnsupported).Error()} {
		if strings.Contains(cure, "replug") && !strings.Contains(cure, "rmfpga program") {
			t.Error(cure)
		}
	}
}
