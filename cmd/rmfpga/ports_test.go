//go:build unix

package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/fpga/model"
)

// A workbench runs rmfpga on a make-believe machine, so that no test can reach a real board.
type workbench struct {
	*testing.T
	*testenv.Machine
	dir string
	env []string
}

func newWorkbench(t *testing.T) *workbench {
	testenv.Tool(t, "verilator")
	w := &workbench{T: t, Machine: testenv.NewMachine(t), dir: t.TempDir()}
	// The race detector would add a second to every exit.
	w.env = []string{w.Env(), "RMFPGA_CACHE_DIR=" + testenv.CacheDir(), "GORACE=atexit_sleep_ms=0"}
	return w
}

func (w *workbench) check(err error) {
	w.Helper()
	if err != nil {
		w.Fatal(err)
	}
}

// A process is one run of rmfpga.
type process struct {
	*exec.Cmd
	w      *workbench
	stderr bytes.Buffer
}

func (w *workbench) command(args ...string) *process {
	p := &process{Cmd: exec.CommandContext(w.Context(), "rmfpga", args...), w: w}
	p.Dir, p.Env, p.Stderr = w.dir, append(os.Environ(), w.env...), &p.stderr
	p.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	w.Cleanup(func() { _ = p.Wait() })
	return p
}

// serve starts `rmfpga sim` on a small code, and returns the port that it announces.
func (w *workbench) serve(args ...string) (*process, string) {
	w.Helper()
	sim := w.command(append([]string{"sim", "-m", "4", "-r", "2"}, args...)...)
	stdout, err := sim.StdoutPipe()
	w.check(err)
	w.check(sim.Start())
	line, _ := bufio.NewReader(stdout).ReadString('\n')
	port, ready := strings.CutPrefix(strings.TrimSpace(line), "ready ")
	if !ready {
		w.Fatalf("sim printed %q and ended with %v:\n%s", line, sim.Wait(), &sim.stderr)
	}
	return sim, port
}

func (w *workbench) verify(args ...string) *process {
	w.Helper()
	p := w.command(append([]string{"verify", "--board", "vc709", "--json", "report.json"}, args...)...)
	w.check(p.Start())
	return p
}

// wantExit waits for the process to end with a status, having said each of the texts.
func (p *process) wantExit(status int, texts ...string) {
	p.w.Helper()
	_ = p.Wait()
	if got := p.ProcessState.ExitCode(); got != status {
		p.w.Fatalf("%v: exit status %d, want %d:\n%s", p.Args, got, status, &p.stderr)
	}
	for _, text := range texts {
		if !strings.Contains(p.stderr.String(), text) {
			p.w.Errorf("%v: standard error lacks %q:\n%s", p.Args, text, &p.stderr)
		}
	}
}

func (p *process) wantExitWithin(limit time.Duration, status int, texts ...string) {
	p.w.Helper()
	start := time.Now()
	p.wantExit(status, texts...)
	if took := time.Since(start); took > limit {
		p.w.Errorf("%v: took %v to end, want at most %v", p.Args, took, limit)
	}
}

// pressCtrlC signals the whole process group, as a terminal does.
func (p *process) pressCtrlC() { p.w.check(syscall.Kill(-p.Process.Pid, syscall.SIGINT)) }

func (w *workbench) wantReport(verdict string, minFrames int) {
	w.Helper()
	text, err := os.ReadFile(filepath.Join(w.dir, "report.json"))
	w.check(err)
	var report struct {
		Verdict            string
		Frames, Mismatches int
		Simulated          bool
	}
	w.check(json.Unmarshal(text, &report))
	if report.Verdict != verdict || report.Frames < minFrames || report.Mismatches != 0 || minFrames > 0 && !report.Simulated {
		w.Errorf("got %+v, want %s after at least %d simulated frames", report, verdict, minFrames)
	}
}

// startLongRun starts a verify that would go on for hours, and returns once it has checked frames.
func (w *workbench) startLongRun(port string) *process {
	w.Helper()
	p := w.command("verify", "--board", "vc709", "--json", "report.json", "--port", port, "--vectors", "-")
	words := &endlessWords{}
	p.Stdin, p.WaitDelay = words, time.Second
	w.check(p.Start())
	// Far more than the pipe and the host can hold has to go in before any has surely come out.
	for start := time.Now(); words.count.Load() < 6000; time.Sleep(10 * time.Millisecond) {
		if time.Since(start) > time.Minute {
			w.check(p.Process.Kill())
			w.Fatalf("the run did not get going (%v):\n%s", p.Wait(), &p.stderr)
		}
	}
	return p
}

type endlessWords struct{ count atomic.Int64 }

func (e *endlessWords) Read(p []byte) (int, error) {
	e.count.Add(1)
	// The padding keeps the pipe and the reader's buffer from holding many.
	return copy(p, "0110100110010111"+strings.Repeat(" ", 200)+"\n"), nil
}

func TestBoardPathOverAPseudoTerminal(t *testing.T) {
	t.Parallel()
	w := newWorkbench(t)
	sim, tty := w.serve("--pty", filepath.Join(w.dir, "my tty"))

	w.verify("--port", tty).wantExit(0)
	w.wantReport("pass", 1000)
	w.verify("--port", tty, "--strict").wantExit(1, "simulated")
	w.verify("--port", tty, "--baud", "1000000").wantExit(2, "--baud 921600")
	w.verify("--port", tty, "--trace", "wave.vcd").wantExit(2, "--trace")

	run := w.startLongRun(tty)
	w.verify("--port", tty, "--json", "second.json").wantExit(3, "in use")
	run.pressCtrlC()
	run.wantExitWithin(time.Second, 130)
	w.wantReport("error", 1)

	// A killed run leaves half a packet and unread replies. The next run is not told its port.
	run = w.startLongRun(tty)
	w.check(run.Process.Kill())
	run.wantExit(-1)
	found := w.Attach("1-4", "10c4:ea60", tty)[0]
	w.verify("--frames", "500").wantExit(0, found)
	w.wantReport("pass", 500)

	run = w.startLongRun(tty)
	sim.pressCtrlC()
	run.wantExitWithin(10*time.Second, 3, "unplugged")
	w.wantReport("error", 1)
	sim.wantExit(130)
	w.verify("--port", tty).wantExitWithin(10*time.Second, 3, "there is no port", "switch the board on")
}

func TestSilentBoardGivesAChecklist(t *testing.T) {
	t.Parallel()
	w := newWorkbench(t)
	sim, tty := w.serve("--pty", filepath.Join(w.dir, "tty"))
	run := w.startLongRun(tty)
	w.check(sim.Process.Signal(syscall.SIGSTOP))
	run.wantExitWithin(10*time.Second, 3, "no reply")
	w.wantReport("error", 1)
	w.verify("--port", tty).wantExitWithin(10*time.Second, 3, tty, "bitstream", "timing", "baud", "port")
	w.wantReport("error", 0)
}

func TestBoardThatResetsAtOpenAndInMidRun(t *testing.T) {
	t.Parallel()
	w := newWorkbench(t)
	small, err := design.Ask("-m 4 -r 2").Resolve()
	w.check(err)
	board, err := model.Start(t.Context(), model.Options{Design: small, UART: true, CacheDir: testenv.CacheDir()})
	w.check(err)
	near, far, err := pty.Open()
	w.check(err)
	defer func() { _ = errors.Join(board.Close(), far.Close(), near.Close()) }()
	go func() { _, _ = io.Copy(near, board) }()
	go func() {
		// As when DTR drives the reset pin, the first requests go unheard, the last of them in part.
		_, _ = io.CopyN(io.Discard, near, 50)
		_, _ = io.Copy(board, near)
	}()

	run := w.startLongRun(far.Name())
	w.check(board.Reset())
	run.wantExitWithin(10*time.Second, 3, "was reset")
	w.wantReport("error", 1)
	w.verify("--port", far.Name(), "--frames", "100").wantExit(0)
}

func TestNoBoardGivesAdvice(t *testing.T) {
	t.Parallel()
	w := newWorkbench(t)
	w.verify().wantExitWithin(10*time.Second, 3, "no board found", "--board sim", "rmfpga doctor")
	w.wantReport("error", 0)
}
