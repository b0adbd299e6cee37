//go:build unix

package main

import (
	"bufio"
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/system/exit"
)

// startHeldRun starts a verify, in a process group of its own, whose report goes to a named pipe.
// Once interrupted, it cannot end before the test opens that pipe.
func startHeldRun(t *testing.T) (cmd *exec.Cmd, reportPipe string) {
	testenv.Tool(t, "verilator")
	cmd = command(t, "verify", "-m", "4", "-r", "2", "--vectors", "-", "--json", "report")
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	reportPipe = filepath.Join(cmd.Dir, "report")
	if err := syscall.Mkfifo(reportPipe, 0o600); err != nil {
		t.Fatal(err)
	}
	stdin, _ := startWithPipes(t, cmd)
	// This is more than the buffers on the way hold, so the run is under way once it is written.
	if _, err := io.WriteString(stdin, strings.Repeat("0000000100000000\n", 60_000)); err != nil {
		t.Fatal(err)
	}
	return cmd, reportPipe
}

func TestASecondSignalWithinAMomentIsTheSameRequest(t *testing.T) {
	cmd, reportPipe := startHeldRun(t)
	for range 3 {
		_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGTERM)
		time.Sleep(exit.SameRequest / 20)
	}
	written := make(chan []byte, 1)
	go func() {
		text, _ := os.ReadFile(reportPipe)
		written <- text
	}()
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != exit.Interrupted {
		t.Fatalf("the command ended with %v", err)
	}
	var report struct {
		Interrupted bool
		Frames      int
	}
	select {
	case text := <-written:
		if err := json.Unmarshal(text, &report); err != nil || !report.Interrupted || report.Frames == 0 {
			t.Errorf("%v:\n%s", err, text)
		}
	case <-time.After(time.Minute):
		t.Error("no report was written")
	}
}

func TestALaterSignalEndsARunThatIsStuck(t *testing.T) {
	t.Parallel()
	cmd, _ := startHeldRun(t)
	go func() {
		for cmd.Process.Signal(os.Interrupt) == nil {
			time.Sleep(exit.SameRequest / 4)
		}
	}()
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != exit.Interrupted {
		t.Errorf("the command ended with %v", err)
	}
}

// Whether timeout's two signals arrive as one is a race, so this tries many times.
func TestASweepUnderTimeoutKeepsItsCounts(t *testing.T) {
	timeout := testenv.Tool(t, "timeout")
	for range 30 {
		cmd := command(t, "sweep", "-m", "5", "-r", "2", "--p", "0.1,0.0001", "--frames", "1e15", "--json", "sweep.json")
		cmd.Path, cmd.Args = timeout, append([]string{"timeout", "--preserve-status", "1h"}, cmd.Args...)
		_, stdout := startWithPipes(t, cmd)
		for lines := bufio.NewScanner(stdout); lines.Scan() && !strings.HasPrefix(lines.Text(), "0.1 "); {
		}
		// This is how timeout learns that the time is up.
		_ = cmd.Process.Signal(syscall.SIGALRM)
		_, _ = io.Copy(io.Discard, stdout)
		ended := cmd.Wait()
		var saved struct{ Points []struct{ Frames int } }
		text, _ := os.ReadFile(filepath.Join(cmd.Dir, "sweep.json"))
		if json.Unmarshal(text, &saved) != nil || cmd.ProcessState.ExitCode() != exit.Interrupted || len(saved.Points) == 0 || saved.Points[0].Frames == 0 {
			t.Fatalf("the sweep ended with %v, and saved:\n%s", ended, text)
		}
	}
}
