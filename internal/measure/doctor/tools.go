package doctor

import (
	"cmp"
	"context"
	"path/filepath"
	"time"

	"github.com/rmfpga/rmfpga/internal/fpga"
	"github.com/rmfpga/rmfpga/internal/fpga/bitstream"
	"github.com/rmfpga/rmfpga/internal/fpga/model"
	"github.com/rmfpga/rmfpga/internal/fpga/synth"
	"github.com/rmfpga/rmfpga/internal/system/atomicfile"
	"github.com/rmfpga/rmfpga/internal/system/tool"
)

const (
	// versionTimeout allows for Vivado, which takes seconds to print its version.
	versionTimeout = 30 * time.Second
)

func (e *examination) checkModelTools(ctx context.Context) {
	trouble := failIf(e.StartsModel())
	if tools, err := model.FindToolchain(ctx, ""); err != nil {
		e.add("verilator", trouble, "%v", err)
	} else {
		e.add("verilator", OK, "%s, with g++ %s and make", tools.VerilatorVersion, tools.CompilerVersion)
	}

	dir, err := e.CacheDir, error(nil)
	if dir == "" {
		dir, err = model.DefaultCacheDir()
	}
	if err == nil {
		err = atomicfile.Check(filepath.Join(dir, "models", "probe"))
	}
	if err != nil {
		e.add("cache", trouble, "%v\nName a folder that you can write to with --cache-dir.", err)
	} else {
		e.add("cache", OK, "%s", dir)
	}
}

// checkBoardTools gives only notes, since a bitstream may be built, and even loaded, on another machine.
func (e *examination) checkBoardTools(ctx context.Context) {
	path, err := tool.Find("yosys", "`rmfpga synth` needs it (on Debian or Ubuntu: sudo apt install yosys)")
	e.checkVersion(ctx, "yosys", path, err, "-V", synth.MinYosys)

	if e.board.Family != fpga.ECP5 {
		path, err = bitstream.FindVivado("to build for an AMD board, source its settings64.sh, " +
			"or take the folder that `rmfpga build --dry-run` writes to a machine that has it")
		e.checkVersion(ctx, "vivado", path, err, "-version", "")
	}
	if e.board.Family != fpga.Xilinx7 {
		path, err = tool.Find("nextpnr-ecp5", "`rmfpga build` fetches it from PyPI when a board needs it")
		e.checkVersion(ctx, "nextpnr-ecp5", path, err, "--version", "")
	}
	path, err = tool.Find("openFPGALoader", "`rmfpga program` needs it, unless Vivado can load the board; install "+
		cmp.Or(e.board.Loader.MinVersion, "a recent release")+" from github.com/trabucayre/openFPGALoader")
	e.checkVersion(ctx, "openFPGALoader", path, err, "-V", e.board.Loader.MinVersion)
}

func (e *examination) checkVersion(ctx context.Context, name, path string, missing error, flag, minimum string) {
	if missing != nil {
		e.add(name, Note, "%v", missing)
		return
	}
	ctx, cancel := context.WithTimeout(ctx, versionTimeout)
	defer cancel()
	switch version, err := tool.Version(ctx, path, flag); {
	case err != nil:
		e.add(name, Note, "%s gives no version (%v): check its installation", path, err)
	case !tool.AtLeast(version, minimum):
		e.add(name, Note, "%s is version %s, which is too old: install %s or later", path, version, minimum)
	default:
		e.add(name, OK, "%s", version)
	}
}
