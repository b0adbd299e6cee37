package export

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/rmfpga/rmfpga/internal/fpga/model"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/system/tool"
)

// StreamWidths are those at which Check tests the DMA top: the narrowest, the default and the widest.
const StreamWidths = "32, 64 and 512"

// Check runs the built-in test bench on the user's edited wrappers, around their decoder, and returns
// the number of frames that it was given. That is zero if none of the wrappers is edited.
// Zero jobs means one for each CPU.
func (w Wrappers) Check(ctx context.Context, jobs int, notef func(string, ...any)) (frames int, err error) {
	if len(w.Edited) == 0 {
		return 0, nil
	}
	// An ensemble wrapper is always tested with pacing too, since a parameter can turn that on.
	d := w.design
	d.Cores = 0
	period, _ := strconv.Atoi(constantsOf(w.files[packageFile])["PERIOD"])
	w.noteOverridden(describe(d, period), notef)
	if period = min(max(period, shortestPeriod), d.Nmax); checkPeriod(d, period) != nil {
		period = 0
	}
	about, names := describe(d, period), strings.Join(w.Edited, ", ")
	notef("Building the export's test bench for your edits in %s", names)
	tools, err := model.FindToolchain(ctx, "")
	if err != nil {
		return 0, err
	}
	folder, err := about.assemble(ctx, w.tree, w.files)
	if err != nil {
		return 0, err
	}
	dir, err := os.MkdirTemp("", "rmfpga-wrappers-")
	if err != nil {
		return 0, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	if err := folder.Write(dir, true, notef); err != nil {
		return 0, err
	}

	if jobs <= 0 {
		jobs = runtime.NumCPU()
	}
	build := tool.Command{Path: tools.Verilator, Dir: dir, Args: slices.Concat(
		[]string{"--binary", "-j", strconv.Itoa(jobs), "--top-module", "rm_axis_tb", "-GEXTREME_WIDTHS=1", "--assert",
			"-I" + wrappersDir, "-f", "files.f"},
		model.WarningFlags(), strings.Fields(about.BuildOptions()), about.Bench)}
	if err := build.Run(ctx); err != nil {
		// The first release ignored the wrappers, so a user of it was free to rename their ports.
		if w.ofFirstRelease() && strings.Contains(err.Error(), "PINNOTFOUND") {
			notef("Not tested: %s. The export's test bench needs ports that your wrappers lack.", names)
			return 0, nil
		}
		// The model has been built from the same decoder, so a complaint about RTL is about the wrappers.
		if text := err.Error(); strings.Contains(text, wrappersDir) || strings.Contains(text, benchDir) {
			return 0, exit.Usagef("the wrappers in %s do not build with the export's test bench: %s\n%s",
				w.dir, w.asUserPaths(text), w.adviceToSkip())
		}
		return 0, err
	}
	return about.frames, w.runBench(ctx, dir, about, names)
}

func (w Wrappers) ofFirstRelease() bool { return w.tree.Version == 1 && w.files[dmaTop] == nil }

func (w Wrappers) runBench(ctx context.Context, dir string, about *description, names string) error {
	args := []string{"+vectors=" + vectorsFile}
	if w.ofFirstRelease() {
		// That release's wrappers keep TVALID high until the first edge of a reset.
		args = append(args, "+late_reset=1")
	}
	var passed bool
	var finding string
	err := tool.Command{Path: filepath.Join(dir, "obj_dir", "Vrm_axis_tb"), Args: args, Dir: dir, OnLine: func(line string) {
		passed = passed || strings.HasPrefix(line, fmt.Sprintf("PASS: %v, %d frames", about.Code, about.frames))
		if _, text, ok := strings.Cut(line, "FAIL: "); ok && finding == "" {
			finding = text
		} else if strings.Contains(line, "%Error") && finding == "" {
			finding = w.asUserPaths(line)
		}
	}}.Run(ctx)
	_, ended := errors.AsType[*tool.ExitError](err)
	switch {
	case err == nil && passed:
		return nil
	case err == nil:
		finding = "the simulation ended before the bench had finished"
	case !ended || finding == "":
		return err
	}
	return exit.Failf("the export's test bench fails with your edits in %s: %s\n%s", names, finding, w.adviceToSkip())
}

// adviceToSkip is for a user who has changed a wrapper's ports or layout on purpose.
func (w Wrappers) adviceToSkip() string {
	return "To test the decoder without its wrappers, move " + w.dir + " out of the folder that --rtl names."
}

func (w Wrappers) asUserPaths(text string) string {
	return strings.ReplaceAll(text, wrappersDir, w.dir+string(filepath.Separator))
}
