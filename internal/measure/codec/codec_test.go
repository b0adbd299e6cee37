package codec

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/host/hosttest"
	"github.com/rmfpga/rmfpga/internal/files"
	"github.com/rmfpga/rmfpga/rm"
)

// noiseFile writes frames of noise, which take many passes and are often no codewords.
func noiseFile(t *testing.T, settings rm.Settings, frames int) files.Input {
	t.Helper()
	design, err := rm.NewDesign(settings)
	if err != nil {
		t.Fatal(err)
	}
	random, text := rand.New(rand.NewPCG(1, 1)), []byte(nil)
	for range frames {
		for range design.Code().N() {
			if design.ValueBits() == 1 {
				text = fmt.Appendf(text, "%d ", random.IntN(2))
			} else {
				text = fmt.Appendf(text, "%.2f ", random.NormFloat64())
			}
		}
		text = append(text, '\n')
	}
	path := filepath.Join(t.TempDir(), "noise.txt")
	if err := os.WriteFile(path, text, 0o600); err != nil {
		t.Fatal(err)
	}
	return files.Input{Path: path, Options: files.Options{Design: design}}
}

func decodeOnFake(t *testing.T, in files.Input, fault func(int, *rm.Result)) string {
	t.Helper()
	port, err := hosttest.New(hosttest.Options{Design: in.Design, Fault: fault})
	if err != nil {
		t.Fatal(err)
	}
	device, err := host.Open(t.Context(), port, host.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = device.Close() }()
	var text strings.Builder
	if err := DecodeOn(t.Context(), device, in, Output{Stdout: &text, CSV: true}, nil); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestADevicePrintsWhatSoftwareDoes(t *testing.T) {
	for _, c := range []struct {
		settings rm.Settings
		frames   int
	}{
		{rm.Settings{"m": "3", "r": "1"}, deviceBatch + 5},
		{rm.Settings{"m": "5", "r": "3", "design": rm.Paper}, 100},
		{rm.Settings{"m": "5", "r": "2", "design": rm.Soft}, 100},
		{rm.Settings{"m": "5", "r": "2", "design": rm.Ensemble, "checks": "1", "nmax": "4", "reject": "20"}, 100},
		{rm.Settings{"m": "4", "r": "3", "design": rm.Ensemble}, 100},
	} {
		in := noiseFile(t, c.settings, c.frames)
		var want strings.Builder
		if err := Decode(t.Context(), in, 1, Output{Stdout: &want, CSV: true}); err != nil {
			t.Fatal(err)
		}
		if got := decodeOnFake(t, in, nil); got != want.String() || strings.Count(got, "\n") != c.frames+1 {
			t.Errorf("%v: the device gave\n%.400s\nand software\n%.400s", c.settings, got, &want)
		}
	}
}

func TestTheResultsAreTheDevicesOwn(t *testing.T) {
	in := noiseFile(t, rm.Settings{"m": "3", "r": "1"}, 20)
	got := decodeOnFake(t, in, func(_ int, result *rm.Result) { result.Word[0] = 0x01 })
	if strings.Count(got, "\n10000000,") != 20 {
		t.Errorf("a device that always gives one word printed\n%s", got)
	}
}

func TestProgressGivesTheTimeLeftOnlyForAFile(t *testing.T) {
	m := meter{done: 1000, total: 4000, start: time.Now().Add(-time.Hour)}
	if got := m.String(); !strings.HasPrefix(got, "decoded 1,000 of 4,000 frames") || !strings.Contains(got, "3h0m") {
		t.Errorf("got %q", got)
	}
	if m.total = 0; strings.Contains(m.String(), "left") {
		t.Errorf("got %q", &m)
	}
}

func TestAnArrayHoldsTheWordsOfTheText(t *testing.T) {
	for m, frames := range map[int]int{2: softwareBatch + 1, 7: 3} {
		in := noiseFile(t, rm.Settings{"m": fmt.Sprint(m), "r": "1"}, frames)
		path := filepath.Join(t.TempDir(), "words.npy")
		var text strings.Builder
		for _, output := range []Output{{Stdout: &text}, {Path: path}} {
			if err := Decode(t.Context(), in, 1, output); err != nil {
				t.Fatal(err)
			}
		}
		header := fmt.Sprintf("{'descr': '|u1', 'fortran_order': False, 'shape': (%d, %d), }", frames, 1<<m)
		want := fmt.Sprintf("\x93NUMPY\x01\x00v\x00%-117s\n", header) + strings.NewReplacer("0", "\x00", "1", "\x01", "\n", "").Replace(text.String())
		if got, err := os.ReadFile(path); err != nil || !bytes.Equal(got, []byte(want)) {
			t.Errorf("got %.200q and %v", got, err)
		}
	}
}
