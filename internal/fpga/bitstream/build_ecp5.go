package bitstream

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/rmfpga/rmfpga/internal/fpga/synth"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/system/tool"
)

const (
	yosysScript   = "synth.ys"
	netlistFile   = "netlist.json"
	routedFile    = "routed.config"
	nextpnrReport = "nextpnr.json"
	nextpnrLog    = "nextpnr.log"
)

// A step is one program of the open flow. Its arguments are relative paths and plain words, because
// the WebAssembly builds see only part of the file system, and the shell script needs no quoting.
type step struct {
	program, pypi string
	args, outputs []string
}

type ecp5Flow struct {
	job
	yosys, nextpnr, ecppack tool.Command
}

var ecp5Part = regexp.MustCompile(`^LFE5U-(\d+)F-(\d)BG(\d+)[CI]$`)

func (f *ecp5Flow) steps() ([]step, error) {
	part := ecp5Part.FindStringSubmatch(f.Board.Part)
	if part == nil {
		return nil, fmt.Errorf("cannot name the part %s to nextpnr", f.Board.Part)
	}
	return []step{
		{"yosys", tool.YosysPackage, synth.YosysArgs(yosysScript), []string{netlistFile}},
		{"nextpnr-ecp5", tool.NextpnrPackage, []string{
			"--" + part[1] + "k", "--speed", part[2], "--package", "CABGA" + part[3],
			"--json", netlistFile, "--lpf", f.Board.Constraints(), "--freq", fmt.Sprint(f.Clock.MHz()),
			"--seed", fmt.Sprint(f.Seed),
			// This packs the cells less densely than the default, to leave room for wires.
			"--placer-heap-beta", "0.55",
			"--textcfg", routedFile, "--report", nextpnrReport},
			[]string{routedFile, nextpnrReport}},
		{"ecppack", tool.NextpnrPackage, []string{"--compress", routedFile, FileName}, []string{FileName}},
	}, nil
}

func (f *ecp5Flow) scripts() (map[string]string, string, error) {
	steps, err := f.steps()
	shell := `#!/bin/sh
# nextpnr fails, and so no bitstream is written, if timing is not met.
set -eu
cd "$(dirname "$0")"
rm -f ` + strings.Join([]string{netlistFile, routedFile, FileName}, " ") + `
tool() { command -v "$1" || command -v "yowasp-$1" || echo "$1"; }
`
	for _, s := range steps {
		shell += fmt.Sprintf("\"$(tool %s)\" %s\n", s.program, strings.Join(s.args, " "))
	}
	shell += "test -s " + FileName + "\n"
	yosys := synth.Script(f.Board.Family, f.sources(), f.Board.Top, f.Parameters(), synth.RepeatedModules(f.Design)...) +
		"setattr -mod -unset keep_hierarchy\nsetattr -unset keep_hierarchy\nflatten\nopt_clean\n" +
		"rename -wire -suffix _reg t:TRELLIS_FF\n" + // so that timing reports name the registers
		"write_json " + netlistFile + "\n"
	return map[string]string{"build.sh": shell, yosysScript: yosys}, "sh build.sh", err
}

func (f *ecp5Flow) findTools(ctx context.Context) error {
	steps, err := f.steps()
	if err != nil {
		return err
	}
	for i, command := range []*tool.Command{&f.yosys, &f.nextpnr, &f.ecppack} {
		s := steps[i]
		*command = tool.Command{
			Args: s.args, Outputs: s.outputs, Dir: f.Dir,
			LogFile: f.path(strings.TrimSuffix(s.program, "-ecp5") + ".log"),
		}
		if command.Path, err = tool.Find(s.program, ""); err == nil {
			continue
		}
		if command.Path, err = tool.Find("yowasp-"+s.program, ""); err == nil {
			continue
		}
		fetched, err := tool.WebAssembly(ctx, f.CacheDir, f.Notes, s.pypi, s.program)
		if err != nil {
			return fmt.Errorf("%s is not on the PATH, and fetching it failed: %w", s.program, err)
		}
		command.Path, command.Env = fetched.Path, fetched.Env
	}
	return nil
}

func (f *ecp5Flow) run(ctx context.Context, report *Report) error {
	report.Tool = filepath.Base(f.nextpnr.Path)
	f.status.Notef("Stage: synthesis")
	warnings, err := synth.RunYosys(ctx, f.yosys, f.status)
	for _, warning := range warnings {
		report.warn(warning)
	}
	if err != nil {
		return err
	}
	held, err := f.placeAndRoute(ctx, report)
	if err != nil {
		return err
	}
	routed, err := readReport(f.path(nextpnrReport), parseNextpnrReport)
	if err != nil {
		return err
	}
	report.CriticalPath = routed.criticalPath
	report.setSlack(1000/f.Clock.MHz() - 1000/routed.fmaxMHz)
	if routed.fmaxMHz < f.Clock.MHz() {
		return report.missedTiming(fmt.Sprintf("slack %.3f ns", *report.SlackNS), f.path(nextpnrLog))
	}
	if !held {
		return exit.Failf("a hold time is not met, so there is no bitstream: try another --seed, or see %s", f.path(nextpnrLog))
	}
	report.TimingMet = true
	defer f.showStages("bitstream").stop()
	return f.ecppack.Run(ctx)
}

// placeAndRoute reports whether every hold time is met, which only nextpnr's log tells.
func (f *ecp5Flow) placeAndRoute(ctx context.Context, report *Report) (held bool, err error) {
	stages := f.showStages("placement")
	defer stages.stop()
	ctx, giveUp := context.WithCancelCause(ctx)
	defer giveUp(nil)

	var packed nextpnrUsage
	command := f.nextpnr
	command.Args = append(command.Args, "--timing-allow-fail") // We want its report, and judge the timing ourselves.
	command.OnLine = func(line string) {
		if strings.HasPrefix(line, "Info: Routing..") {
			stages.enter("routing")
			held = true // A violation logged before routing is only an estimate.
		}
		held = held && !holdViolation.MatchString(line)
		if packed.read(line) {
			report.Area, report.Capacity = &packed.used, &packed.available
			// The placer can search for a long time before it gives up, so we stop it.
			if err := f.CheckFit(packed.used); err != nil {
				giveUp(err)
			}
		}
	}
	err = command.Run(ctx)
	if cause := context.Cause(ctx); exit.Status(cause) == exit.Fail {
		return false, cause
	}
	if failed, ok := errors.AsType[*tool.ExitError](err); ok && crowded.MatchString(failed.Error()) {
		return false, exit.Failf("the design does not fit the %s. %s\n%w", f.Board.Name, f.Advice(packed.used), err)
	}
	if err == nil && (report.Area == nil || *stages.current.Load() != "routing") {
		err = fmt.Errorf("nextpnr reported success but did not count and route the design: see %s", f.path(nextpnrLog))
	}
	return held, err
}
