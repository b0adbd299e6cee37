//go:build unix

package main

import (
	"encoding/json"
	"errors"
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

const oldPass = `{"verdict": "pass", "fits": true, "timing_met": true}`

// afterAPass returns a command in whose folder an earlier run has left r.json and r.xml.
func afterAPass(t *testing.T, args string) *exec.Cmd {
	t.Helper()
	cmd := command(t, strings.Fields(args)...)
	for _, name := range []string{"r.json", "r.xml"} {
		if err := os.WriteFile(filepath.Join(cmd.Dir, name), []byte(oldPass), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return cmd
}

// underShell runs the command after a line of shell, which may set a limit or ignore a signal.
func underShell(cmd *exec.Cmd, line string) {
	cmd.Path, cmd.Args = "/bin/sh", append([]string{"sh", "-c", line + `; exec "$@"`, "sh"}, cmd.Args...)
}

// startVerify starts a run on its standard input, and returns once that run has checked frames.
func startVerify(t *testing.T, shell string) (*exec.Cmd, io.Closer) {
	testenv.Tool(t, "verilator")
	cmd := afterAPass(t, "verify -m 4 -r 2 --vectors - --json r.json --junit r.xml")
	underShell(cmd, shell)
	stdin, err := cmd.StdinPipe()
	if err := errors.Join(err, cmd.Start()); err != nil {
		t.Fatal(err)
	}
	if _, err := io.WriteString(stdin, strings.Repeat("0000000100000000\n", 60_000)); err != nil {
		t.Fatal(err)
	}
	return cmd, stdin
}

type savedReport struct {
	Verdict, Error    string
	Frames            int
	Interrupted, Fits bool
	TimingMet         bool `json:"timing_met"`
}

// finish waits for the command's exit status, and reads its report.
func finish(t *testing.T, cmd *exec.Cmd, status int) (report savedReport) {
	t.Helper()
	// A command that ignores its signal must fail the test, and not hang it.
	defer time.AfterFunc(5*time.Minute, func() { _ = cmd.Process.Kill() }).Stop()
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != status {
		t.Errorf("the command ended with %v, want status %d", err, status)
	}
	text, err := os.ReadFile(filepath.Join(cmd.Dir, "r.json"))
	if err := errors.Join(err, json.Unmarshal(text, &report)); err != nil {
		t.Fatal(err)
	}
	return report
}

func TestEverySignalThatEndsARunLeavesItsOwnReports(t *testing.T) {
	for _, signal := range []syscall.Signal{
		syscall.SIGHUP, syscall.SIGQUIT, syscall.SIGABRT, syscall.SIGXCPU, syscall.SIGSEGV, syscall.SIGKILL,
	} {
		t.Run(signal.String(), func(t *testing.T) {
			cmd, _ := startVerify(t, ":")
			_ = cmd.Process.Signal(signal)
			status, caught := exit.Interrupted, signal != syscall.SIGKILL
			if !caught {
				status = -1
			}
			if r := finish(t, cmd, status); r.Verdict != "error" || r.Interrupted != caught || r.Frames > 0 != caught {
				t.Errorf("the report is %+v", r)
			}
			if junit, _ := os.ReadFile(filepath.Join(cmd.Dir, "r.xml")); !strings.Contains(string(junit), `errors="1"`) {
				t.Errorf("the JUnit report is\n%s", junit)
			}
			runIn(t, cmd.Dir, exit.Pass, "verify -m 4 -r 2 --frames 10 --json r.json")
			if files, _ := os.ReadDir(cmd.Dir); caught && len(files) != 2 {
				t.Errorf("the folder holds %v", files)
			}
		})
	}
}

func TestARunUnderNohupOutlivesItsTerminal(t *testing.T) {
	cmd, stdin := startVerify(t, "trap '' HUP")
	_ = cmd.Process.Signal(syscall.SIGHUP)
	_ = stdin.Close()
	if r := finish(t, cmd, exit.Pass); r.Verdict != "pass" {
		t.Errorf("the report is %+v", r)
	}
}

func TestTwoRunsCannotShareAReport(t *testing.T) {
	cmd, stdin := startVerify(t, "ln -s r.json link.json")
	for _, second := range []string{"verify --json r.json", "bench --junit ./r.xml", "sweep --json link.json", "sweep --resume r.json"} {
		if _, notes := runIn(t, cmd.Dir, exit.Usage, second); !strings.Contains(notes, "another rmfpga is writing") {
			t.Errorf("%s: %s", second, notes)
		}
	}
	_ = stdin.Close()
	if r := finish(t, cmd, exit.Pass); r.Frames != 60_000 {
		t.Errorf("the report is %+v", r)
	}
}

func TestAReportIsSavedThoughNobodyReadsTheOutput(t *testing.T) {
	testenv.Tool(t, "verilator")
	for _, args := range []string{"verify --frames 100", "bench --frames 1000"} {
		cmd := afterAPass(t, args+" -m 4 -r 2 --json r.json")
		reader, writer, err := os.Pipe()
		cmd.Stdout = writer
		if err := errors.Join(err, reader.Close(), cmd.Start(), writer.Close()); err != nil {
			t.Fatal(err)
		}
		if r := finish(t, cmd, exit.ClosedPipe); r.Verdict != "pass" || r.Frames == 0 {
			t.Errorf("%s: the report is %+v", args, r)
		}
	}
}

// A limit on the size of files stands in for a full disk.
func TestAFullDiskLeavesNoOldVerdict(t *testing.T) {
	for _, args := range []string{"verify", "bench", "doctor", "synth -m 4 -r 2", "build --board vc709 -m 4 -r 2 --dry-run"} {
		cmd := afterAPass(t, args+" --json r.json")
		underShell(cmd, "ulimit -f 0")
		out, err := cmd.CombinedOutput()
		if cmd.ProcessState.ExitCode() != exit.Device || !strings.Contains(string(out), "cannot write r.json") {
			t.Errorf("%s ended with %v:\n%s", args, err, out)
		}
		if text, err := os.ReadFile(filepath.Join(cmd.Dir, "r.json")); err == nil {
			t.Errorf("%s left %s", args, text)
		}
	}
}

func TestAMissingToolLeavesNoOldVerdict(t *testing.T) {
	for _, args := range []string{"synth", "build --board vc709"} {
		cmd := afterAPass(t, args+" -m 4 -r 2 --json r.json --cache-dir cache")
		cmd.Env = append(cmd.Env, "PATH=", "XILINX_VIVADO=")
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		if r := finish(t, cmd, exit.Device); r.Fits || r.TimingMet || r.Error == "" {
			t.Errorf("%s: the report is %+v", args, r)
		}
	}
}

func TestAReportNeverReplacesAnInput(t *testing.T) {
	for input, args := range map[string]string{
		"in.txt": "--vectors - --json in.txt", "rmfpga.yaml": "--json rmfpga.yaml", "a.sv": "--rtl . --junit a.sv",
	} {
		cmd := command(t, strings.Fields("verify -m 4 -r 2 "+args)...)
		underShell(cmd, "echo '# mine' | tee in.txt >"+input+"; exec <in.txt")
		out, _ := cmd.CombinedOutput()
		if text, _ := os.ReadFile(filepath.Join(cmd.Dir, input)); string(text) != "# mine\n" || cmd.ProcessState.ExitCode() != exit.Usage {
			t.Errorf("%s left %q:\n%s", args, text, out)
		}
	}
}
