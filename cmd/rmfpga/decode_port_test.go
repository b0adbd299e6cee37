//go:build unix

package main

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestDecodeThroughAPseudoTerminalTakesTheDevicesDesign(t *testing.T) {
	t.Parallel()
	w := newWorkbench(t)
	_, tty := w.serve("--pty", filepath.Join(w.dir, "tty"))
	decode := func(args ...string) (*process, string) {
		p := w.command(append([]string{"decode", "--format", "csv"}, args...)...)
		p.Stdin = strings.NewReader(strings.Repeat("1a07\n8002\nffff\n", 100))
		out := &strings.Builder{}
		p.Stdout = out
		_ = p.Run() // wantExit checks the status.
		return p, out.String()
	}
	software, want := decode("-m", "4", "-r", "2")
	software.wantExit(0)
	device, got := decode("--port", tty)
	if device.wantExit(0, "a UART", "stdin: read as text, in hex"); got != want || want == "" {
		t.Errorf("the device gave\n%.300s\nand software\n%.300s", got, want)
	}
	other, _ := decode("--port", tty, "-m", "5")
	other.wantExit(2, "contradicts")
}
