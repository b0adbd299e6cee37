package model

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
	"github.com/rmfpga/rmfpga/internal/system/exit"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, status int, text string) {
	t.Helper()
	if exit.Status(err) != status || !strings.Contains(err.Error(), text) {
		t.Errorf("got status %d and %v, want status %d and %q", exit.Status(err), err, status, text)
	}
}

func smallDesign() design.Design { return must(design.Ask("-m 4 -r 2").Resolve()) }

// standIn returns the options of a model of testdata/rm_device.sv, with extra text at its end.
func standIn(t *testing.T, extra string) Options {
	t.Helper()
	testenv.Tool(t, "verilator")
	dir := filepath.Join(t.TempDir(), "my rtl")
	check(t, must(rtl.Load("")).WriteTo(dir))
	text := append(must(os.ReadFile("testdata/rm_device.sv")), extra...)
	check(t, os.WriteFile(filepath.Join(dir, "device", "rm_device.sv"), text, 0o644))
	return Options{Design: smallDesign(), RTL: must(rtl.Load(dir)), CacheDir: testenv.CacheDir()}
}

func start(t testing.TB, o Options) *Model {
	t.Helper()
	m, err := Start(t.Context(), o)
	check(t, err)
	t.Cleanup(func() { _ = m.Close() })
	return m
}

// ask sends bytes to the stand-in, and returns its answers.
func ask(t *testing.T, device io.ReadWriter, question string) string {
	t.Helper()
	go func() { _, _ = io.WriteString(device, question) }()
	answer := make([]byte, len(question))
	_, err := io.ReadFull(device, answer)
	check(t, err)
	return string(answer)
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for start := time.Now(); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Since(start) > 2*time.Minute {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

// A sharedLog may be read while it is written.
type sharedLog struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (l *sharedLog) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.Write(p)
}

func (l *sharedLog) count(text string) int {
	l.mu.Lock()
	defer l.mu.Unlock()
	return strings.Count(l.text.String(), text)
}

// fakeProgram puts a shell script in a new folder, and returns its path.
func fakeProgram(t *testing.T, name, script string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	check(t, os.WriteFile(path, []byte("#!/bin/sh\n"+script+"\n"), 0o755))
	return path
}
