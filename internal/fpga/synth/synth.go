// Package synth estimates the area and the logic depth of a board top with Yosys.
package synth

import (
	"bufio"
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/rmfpga/rmfpga/internal/fpga"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
	"github.com/rmfpga/rmfpga/internal/system/atomicfile"
	"github.com/rmfpga/rmfpga/internal/system/progress"
	"github.com/rmfpga/rmfpga/internal/system/tool"
)

const (
	// MinYosys is the oldest release that reads the RTL.
	MinYosys = "0.23"
	// method is part of the cache key. Raise it when the same netlist would measure differently.
	method = 3

	scriptFile  = "synth.ys"
	netlistFile = "netlist.json"
	resultFile  = "result.json"
)

// Options say what to synthesise of a target, and where.
type Options struct {
	DecoderOnly bool // leave out the link, the self-test and the board
	CacheDir    string
	Notes       io.Writer
}

// script returns the commands that write the netlist, its top and the files that they read.
func (o Options) script(t fpga.Target) (script, top string, sources rtl.Sources, err error) {
	top, sources, parameters, kept := t.Board.Top, t.Sources(), t.Parameters(), RepeatedModules(t.Design)
	if o.DecoderOnly {
		top, parameters, kept = t.Design.Module(), fpga.Literals(t.Design.DecoderParameters()), nil
		sources, err = t.RTL.Sources(t.Design, top)
	}
	return Script(t.Board.Family, sources.Files(), top, parameters, kept...) + "write_json " + netlistFile + "\n", top, sources, err
}

// Run synthesises the target, or finds the result of an earlier run in the cache.
// A design that does not fit is no error here: see Report.Fits.
func Run(ctx context.Context, t fpga.Target, o Options) (*Report, error) {
	yosys, version, err := findYosys(ctx)
	if err != nil {
		return nil, err
	}
	script, top, sources, err := o.script(t)
	if err != nil {
		return nil, err
	}
	key := sha256.Sum256(fmt.Append(nil, method, version, script, sources.Digest()))
	dir := filepath.Join(o.CacheDir, "synth", fmt.Sprintf("%x", key[:8]))
	unlock, err := tool.Lock(ctx, dir+".lock")
	if err != nil {
		return nil, err
	}
	defer unlock()

	status := progress.New(o.Notes)
	var result Measurement
	if text, err := os.ReadFile(filepath.Join(dir, resultFile)); err == nil &&
		json.Unmarshal(text, &result) == nil && len(result.Units) > 0 {
		status.Notef("Using the result of an earlier run, in %s", dir)
		return newReport(t, o, version, result), nil
	}
	status.Notef("Synthesising %s for the %s with Yosys %s, in %s", t.Design, t.Board.Name, version, dir)
	if err := t.CheckEstimate(); err != nil && !o.DecoderOnly {
		status.Notef("It is measured all the same, but by the estimate %v", err)
	}
	if err := sources.WriteTo(dir); err != nil {
		return nil, err
	}
	if err := os.WriteFile(filepath.Join(dir, scriptFile), []byte(script), 0o644); err != nil {
		return nil, err
	}
	command := tool.Command{Path: yosys, Args: YosysArgs(scriptFile), Dir: dir, Outputs: []string{netlistFile}}
	warnings, err := RunYosys(ctx, command, status)
	if err != nil {
		return nil, t.RTL.Blame(err)
	}
	if result, err = measureFile(filepath.Join(dir, netlistFile), top); err != nil {
		return nil, err
	}
	if result.Area == (fpga.Area{}) {
		return nil, fmt.Errorf("the netlist is empty, though Yosys reported success: see %s", filepath.Join(dir, yosysLog))
	}
	result.Warnings, result.Cost = warnings, readCost(filepath.Join(dir, yosysLog))
	_ = os.Remove(filepath.Join(dir, netlistFile)) // large, and the script makes it again
	return newReport(t, o, version, result), atomicfile.Write(filepath.Join(dir, resultFile), func(w io.Writer) error {
		return json.NewEncoder(w).Encode(result)
	})
}

func findYosys(ctx context.Context) (path, version string, err error) {
	if path, err = tool.Find("yosys", "install Yosys "+MinYosys+" or later (on Debian, `apt install yosys`)"); err != nil {
		return "", "", err
	}
	if version, err = tool.Version(ctx, path, "-V"); err == nil && !tool.AtLeast(version, MinYosys) {
		err = fmt.Errorf("%s is Yosys %s: install %s or later", path, version, MinYosys)
	}
	return path, version, err
}

func measureFile(path, top string) (Measurement, error) {
	file, err := os.Open(path)
	if err != nil {
		return Measurement{}, err
	}
	defer func() { _ = file.Close() }()
	m, err := readNetlist(bufio.NewReader(file), top)
	if err != nil {
		return Measurement{}, err
	}
	return measure(m)
}
