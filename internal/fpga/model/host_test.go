package model_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/fpga/model"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/rm"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func openUART(t *testing.T, baudError float64, timeout time.Duration) (*host.Device, error) {
	testenv.Tool(t, "verilator")
	m := model.StartForTest(t, model.Options{Design: model.SmallDesign(), CacheDir: testenv.CacheDir(), UART: true, BaudError: baudError})
	return host.Open(t.Context(), m, host.Options{Timeout: timeout})
}

func TestFullWindowsPassThePinsTwoPercentOff(t *testing.T) {
	for _, baudError := range []float64{-0.02, 0.02} {
		device := must(openUART(t, baudError, 0))
		model.Check(t, device.Echo(t.Context(), 20_000))
		if stats := device.LinkStats(); stats.Retries != 0 || stats.Damaged != 0 {
			t.Errorf("at %+v: %+v", baudError, stats)
		}
	}
}

func TestWrongBaudRateIsNamedInTheError(t *testing.T) {
	for _, baudError := range []float64{-0.08, 0.085} {
		_, err := openUART(t, baudError, 500*time.Millisecond)
		if !errors.Is(err, host.ErrTimeout) {
			t.Fatalf("at %+v: got %v, want a timeout", baudError, err)
		}
		model.WantError(t, err, exit.Device, "baud rate")
	}
}

func TestPTYReplacesOnlyAStaleLinkAndRemovesItsOwn(t *testing.T) {
	testenv.Tool(t, "verilator")
	o, dir := model.Options{Design: model.SmallDesign(), CacheDir: testenv.CacheDir()}, t.TempDir()
	file, link := filepath.Join(dir, "notes.txt"), filepath.Join(dir, "tty")
	model.Check(t, os.WriteFile(file, nil, 0o644))
	model.Check(t, os.Symlink(file, link))
	for _, path := range []string{file, link, dir, filepath.Join(dir, "missing", "tty")} {
		model.WantError(t, model.ServePTY(t.Context(), o, path, nil), exit.Usage, "--pty "+path)
	}

	model.Check(t, errors.Join(os.Remove(link), os.Symlink("/dev/pts/99999", link)))
	port, stop := model.Background(t, func(ctx context.Context, ready func(string)) error { return model.ServePTY(ctx, o, link, ready) })
	// The terminal is raw from the start, so even a client that sets nothing gets through.
	device := must(host.Open(t.Context(), must(os.OpenFile(port, os.O_RDWR, 0)), host.Options{}))
	model.Check(t, errors.Join(device.Echo(t.Context(), 2000), device.Close()))
	if retries := device.LinkStats().Retries; retries != 0 {
		t.Errorf("the echo took %d retries", retries)
	}
	_ = stop()
	if _, err := os.Lstat(link); err == nil {
		t.Error("the link is still there")
	}
}

// BenchmarkStream times the default design through the socket, with the golden check.
func BenchmarkStream(b *testing.B) {
	testenv.Tool(b, "verilator")
	d := design.Default()
	device := must(host.Open(b.Context(), model.StartForTest(b, model.Options{Design: d, CacheDir: testenv.CacheDir()}), host.Options{}))
	golden := must(d.Golden(0)).(*rm.Decoder)
	frames := must(traffic.BSC(traffic.DefaultP(d.Code())).For(d.Design).Source(1))
	const batch = 20_000
	for b.Loop() {
		var sent, got []rm.Word
		left := batch
		model.Check(b, device.Stream(b.Context(), func() (rm.Word, bool) {
			_, received := frames.Next()
			left--
			return received, left >= 0
		}, func(word rm.Word, result host.Result) error {
			sent, got = append(sent, word), append(got, result.Word)
			return nil
		}))
		for i, want := range must(golden.DecodeBatch(sent)) {
			if !want.Word.Equal(got[i]) {
				b.Fatalf("frame %d differs", i)
			}
		}
	}
	b.ReportMetric(float64(b.N)*batch/b.Elapsed().Seconds(), "frames/s")
}
