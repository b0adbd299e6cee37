package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/rmfpga/rmfpga/internal/system/atomicfile"
	"github.com/rmfpga/rmfpga/internal/system/exit"
)

const schema = 1

// results is the stored form of every figure on the page, by the command that gave it.
type results struct {
	Schema int               `json:"schema"`
	Runs   map[string]result `json:"runs"`

	curves curves
}

// needed returns the Eb/N0 that a design needs, or zero if it has no curve.
func (r results) needed(flags string) float64 {
	ebn0, _ := r.curves.needed(flags)
	return ebn0
}

// A result holds what the tables need from a report of synth, bench or build, under the same keys.
type result struct {
	// RTLHash is the job's fingerprint when it ran, and Stale says that it has changed since.
	RTLHash string `json:"rtl_hash"`
	Stale   bool   `json:"stale,omitzero"`
	Tool    string `json:"tool,omitempty"`
	mapped
	Decoder        mapped  `json:"decoder,omitzero"`
	CPUSeconds     float64 `json:"cpu_seconds,omitzero"`
	PeakMB         float64 `json:"peak_mb,omitzero"`
	ClockMHz       float64 `json:"clock_mhz,omitzero"`
	FmaxMHz        float64 `json:"fmax_mhz,omitzero"`
	FramesPerCycle float64 `json:"frames_per_cycle,omitzero"`
	LatencyCycles  int     `json:"latency_cycles,omitzero"`
	Counters       struct {
		P      float64 `json:"p"`
		EbN0   float64 `json:"ebn0,omitzero"`
		Frames int     `json:"frames"`
	} `json:"counters,omitzero"`
	WorstCase struct {
		FramesPerCycle float64 `json:"frames_per_cycle"`
	} `json:"worst_case,omitzero"`
}

// mapped is the area and the depth of a netlist.
type mapped struct {
	LUTs        int     `json:"luts,omitzero"`
	MemoryLUTs  int     `json:"memory_luts,omitzero"`
	FlipFlops   int     `json:"flip_flops,omitzero"`
	BRAM36      float64 `json:"bram36,omitzero"`
	LogicLevels int     `json:"logic_levels,omitzero"`
	CarryChains int     `json:"carry_chains,omitzero"`
}

func readResults(path string) (results, error) {
	r := results{Schema: schema, Runs: map[string]result{}}
	text, err := os.ReadFile(path)
	if errors.Is(err, os.ErrNotExist) {
		return r, nil
	} else if err != nil {
		return r, err
	}
	if err := json.Unmarshal(text, &r); err != nil || r.Schema != schema || r.Runs == nil {
		return r, fmt.Errorf("%s holds no results of schema %d: delete it to measure afresh", path, schema)
	}
	return r, nil
}

// runCommand runs rmfpga and reads its report. Only synth may fail: not fitting is a figure too.
func runCommand(ctx context.Context, rmfpga, command string) (r result, err error) {
	dir, err := os.MkdirTemp("", "rmfpga-figures-")
	if err != nil {
		return r, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	report := filepath.Join(dir, "report.json")
	cmd := exec.CommandContext(ctx, rmfpga, append(strings.Fields(command), "--json", report)...)
	cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) } // so that it stops its tools
	fmt.Println("$ rmfpga", command)
	runErr := cmd.Run()
	text, err := os.ReadFile(report)
	if runErr != nil && (err != nil || !strings.HasPrefix(command, "synth ") || cmd.ProcessState.ExitCode() != exit.Fail) {
		return r, runErr
	}
	if err := errors.Join(err, json.Unmarshal(text, &r)); err != nil {
		return r, err
	}
	if strings.HasPrefix(command, "build ") {
		r.CPUSeconds = math.Round((cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds())
	}
	return r, nil
}

// An updater brings the results, the page and its picture up to date with the RTL.
type updater struct {
	root    string            // of the checkout
	current map[string]string // the fingerprint of each command
	measure func(command string) (result, error)
}

func (u updater) path(name string) string { return filepath.Join(u.root, name) }

// update runs each wanted command that has no result on this RTL. It saves after each, so that an
// interrupted run loses one at most, and runs that want different commands can go side by side.
func (u updater) update(wanted *regexp.Regexp) error {
	for _, j := range jobs() {
		r, err := readResults(u.path(resultsFile))
		if err != nil {
			return err
		}
		if !wanted.MatchString(j.command) || r.Runs[j.command].RTLHash == u.current[j.command] {
			continue
		}
		measured, err := u.measure(j.command)
		if err != nil {
			return fmt.Errorf("rmfpga %s: %w", j.command, err)
		}
		measured.RTLHash = u.current[j.command]
		if _, err := u.save(map[string]result{j.command: measured}); err != nil {
			return err
		}
	}
	r, err := u.save(nil)
	if err != nil {
		return err
	}
	if r.curves, err = loadCurves(u.path("docs")); err != nil {
		return err
	}
	return errors.Join(page(u.path(figuresPage)).replace(r.tables()),
		page(u.path(readmePage)).replace(map[string]string{"choice": r.headline()}), r.choice().Write(u.path(choicePicture)))
}

// save adds to the stored results, marks those that are stale, and drops those that no row needs.
func (u updater) save(added map[string]result) (results, error) {
	old, err := readResults(u.path(resultsFile))
	if err != nil {
		return old, err
	}
	maps.Copy(old.Runs, added)
	r := results{Schema: schema, Runs: map[string]result{}}
	for command, fingerprint := range u.current {
		if run, ok := old.Runs[command]; ok {
			run.Stale = run.RTLHash != fingerprint
			r.Runs[command] = run
		}
	}
	return r, atomicfile.Write(u.path(resultsFile), func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(r)
	})
}
