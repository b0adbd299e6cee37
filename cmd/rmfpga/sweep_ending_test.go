//go:build unix

package main

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/rmfpga/rmfpga/internal/measure/sweep"
	"github.com/rmfpga/rmfpga/internal/system/exit"
)

// The first point ends at once, and the second never does.
const endlessSweep = "sweep -m 5 -r 2 --p 0.1,0.00001 --frames 1e15 --threads 1 --json r.json --plot r.svg"

func wantTheFirstPointSaved(t *testing.T, dir string) {
	t.Helper()
	saved, err := sweep.Load(filepath.Join(dir, "r.json"))
	if err != nil || saved.Complete || saved.Points[0].FrameErrors != 100 {
		t.Errorf("got %v and %+v", err, saved)
	}
	if _, err := os.Stat(filepath.Join(dir, "r.svg")); err != nil {
		t.Error(err)
	}
}

func TestASweepHasItsFileToItselfAndSavesItOnAHangUp(t *testing.T) {
	cmd := command(t, strings.Fields(endlessSweep)...)
	_, stdout := startWithPipes(t, cmd)
	if _, err := stdout.ReadString('\n'); err != nil {
		t.Fatal(err)
	}
	if _, notes := runIn(t, cmd.Dir, exit.Usage, "sweep -m 4 -r 2 --json r.json"); !strings.Contains(notes, "another rmfpga is writing") {
		t.Errorf("the second sweep says %s", notes)
	}
	if err := errors.Join(cmd.Process.Signal(syscall.SIGHUP), cmd.Wait()); cmd.ProcessState.ExitCode() != exit.Interrupted {
		t.Errorf("the sweep ended with %v", err)
	}
	wantTheFirstPointSaved(t, cmd.Dir)
}

func TestASweepIsSavedThoughNobodyReadsItsOutput(t *testing.T) {
	dir := t.TempDir()
	runIn(t, dir, exit.Pass, "sweep -m 4 -r 2 --json shard.json")
	for _, args := range []string{endlessSweep, "sweep merge shard.json --json merged.json"} {
		cmd := command(t, strings.Fields(args)...)
		reader, writer, err := os.Pipe()
		cmd.Dir, cmd.Stdout, cmd.Stderr = dir, writer, writer
		if err := errors.Join(err, reader.Close(), cmd.Run(), writer.Close()); cmd.ProcessState.ExitCode() != exit.ClosedPipe {
			t.Errorf("%s ended with %v", args, err)
		}
	}
	wantTheFirstPointSaved(t, dir)
	if _, err := sweep.Load(filepath.Join(dir, "merged.json")); err != nil {
		t.Error(err)
	}
}

// A limit on the size of files stands in for a full disk.
func TestASweepOnAFullDiskStillPrintsItsRows(t *testing.T) {
	cmd := afterAPass(t, "sweep -m 4 -r 2 --p 0.1 --json r.json")
	underShell(cmd, "ulimit -f 0")
	out, err := cmd.CombinedOutput()
	if cmd.ProcessState.ExitCode() != exit.Device || !strings.Contains(string(out), "cannot write r.json") || !strings.Contains(string(out), "\n0.1 ") {
		t.Errorf("the sweep ended with %v:\n%s", err, out)
	}
	if text, err := os.ReadFile(filepath.Join(cmd.Dir, "r.json")); err == nil {
		t.Errorf("it left %s", text)
	}
}
