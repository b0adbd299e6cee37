package model

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
	"github.com/rmfpga/rmfpga/internal/system/exit"
)

const (
	objectDir      = "obj"
	executableName = "rmfpga-model"
)

// A recipe is all that goes into a model. Its paths are relative to the folder of the build, so
// that Verilator's messages and coverage counts name files as a checkout does.
type recipe struct {
	Options
	tools    Toolchain
	netlists [][]byte
}

func newRecipe(o Options, tools Toolchain) (*recipe, error) {
	r := &recipe{Options: o, tools: tools}
	for _, file := range o.Netlist {
		text, err := os.ReadFile(file)
		if err != nil {
			return nil, exit.Usagef("cannot read the netlist: %w", err)
		}
		r.netlists = append(r.netlists, text)
	}
	return r, nil
}

// features returns the Verilator flags that change its run-time library as well as the model.
func (r *recipe) features() (flags []string) {
	switch {
	case strings.EqualFold(filepath.Ext(r.Trace), ".fst"):
		flags = append(flags, "--trace-fst")
	case r.Trace != "":
		flags = append(flags, "--trace")
	}
	if r.Coverage != "" {
		flags = append(flags, "--coverage-line")
	}
	return flags
}

// WarningFlags tell Verilator which of its complaints stop a build of RTL that a user may have edited.
func WarningFlags() []string {
	return []string{
		// A warning must not keep a user from testing an edit.
		"-Wno-fatal", "-Wno-lint", "-Wno-style", "-Werror-USERERROR", "-Werror-USERFATAL",
		// Of two modules with one name, the one that is tested may not be the one that was edited.
		"-Werror-MODDUP",
	}
}

func (r *recipe) verilatorArgs() []string {
	args := slices.Concat([]string{
		"--cc", "--exe", "--prefix", "Vtop", "--Mdir", objectDir, "-o", executableName,
		"--assert", "--x-assign", "unique", "--x-initial", "unique", "--no-timing",
	}, WarningFlags(), []string{
		// Instances of a module share their C++ only if all that is below it is inlined.
		"--inline-mult", "0",
		// The compiler's time grows faster than the length of a function.
		"--output-split", "5000", "--output-split-cfuncs", "1000",
		fmt.Sprintf("-GCLOCK_HZ=%d", ClockHz), "-GSIMULATED=1", fmt.Sprintf("-GRTL_HASH=64'h%016x", r.sources.Hash(nil)),
	})
	for _, p := range r.sources.Parameters() {
		args = append(args, fmt.Sprintf("-G%s=%d", p.Name, p.Value))
	}
	if rounds := unrolledRounds(r.Design); rounds > 0 {
		args = append(args, "--unroll-count", strconv.Itoa(rounds))
	}
	if r.UART {
		args = append(args, "--top-module", "rm_uart_device", fmt.Sprintf("-GBAUD=%d", ClockHz/ClocksPerBit))
	} else {
		args = append(args, "--top-module", "rm_device")
	}
	for _, folder := range r.sources.Folders() {
		args = append(args, "-Irtl/"+folder)
	}
	return slices.Concat(args, r.features(), r.files(), []string{"rtl/sim/harness.cpp"})
}

// unrolledRounds returns the longest loop that is worth unrolling, or zero for Verilator's own limit of 64.
func unrolledRounds(d design.Design) int {
	switch {
	case d.Soft() && d.M == 7:
		return 256 // Its loops over coordinates otherwise make soft RM(7,3) four times as slow.
	case d.Lanes == 0 && d.ROM && d.FODs() > 64 && d.FODs() <= 1024:
		return d.FODs() // The wiring of rm_fod_bank otherwise takes a tenth of the time of fast RM(6,3).
	}
	return 0
}

func (r *recipe) files() (files []string) {
	for i := range r.netlists {
		files = append(files, netlistName(i))
	}
	for _, name := range r.sources.Files() {
		files = append(files, "rtl/"+name)
	}
	return files
}

func netlistName(i int) string { return fmt.Sprintf("netlist%d.v", i) }

func (r *recipe) writeSources(dir string) error {
	for i, text := range r.netlists {
		if err := os.WriteFile(filepath.Join(dir, netlistName(i)), text, 0o644); err != nil {
			return err
		}
	}
	dir = filepath.Join(dir, "rtl")
	return errors.Join(r.sources.WriteTo(dir), r.RTL.WriteTo(dir, rtl.Sim), r.wrapNetlist(dir))
}

// wrapNetlist gives the decoder's module the netlist for a body. The netlist was made for one design,
// so the parameters only size the ports.
func (r *recipe) wrapNetlist(dir string) error {
	for _, name := range r.sources.Files() {
		if module := r.Design.Module(); r.netlists != nil && path.Base(name) == module+".sv" {
			header, _, _ := strings.Cut(string(r.sources.Read(name)), "\n);")
			wrapper := fmt.Sprintf("%s\n);\n  %s_netlist u_netlist (.*);\nendmodule\n", header, module)
			return os.WriteFile(filepath.Join(dir, name), []byte(wrapper), 0o644)
		}
	}
	return nil
}

// runtimeDir is where the cache keeps the objects that every design shares.
func (r *recipe) runtimeDir() string {
	return filepath.Join(r.CacheDir, "runtime", r.key(r.features(), r.RTL.Digest(rtl.Sim)))
}

// executable is where the cache keeps this model.
func (r *recipe) executable() string {
	key := r.key(r.verilatorArgs(), r.sources.Digest(), r.RTL.Digest(rtl.Sim), r.netlists)
	name := fmt.Sprintf("rm%d-%d-%s", r.Design.M, r.Design.R, key)
	return filepath.Join(r.CacheDir, "models", name, executableName)
}

func (r *recipe) key(inputs ...any) string {
	inputs = append(inputs, r.tools.banners, makefile, runtime.GOOS, runtime.GOARCH)
	sum := sha256.Sum256(fmt.Appendf(nil, "%q", inputs))
	return fmt.Sprintf("%x", sum[:10])
}
