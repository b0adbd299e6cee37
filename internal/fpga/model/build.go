package model

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/rmfpga/rmfpga/internal/system/atomicfile"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/system/progress"
	"github.com/rmfpga/rmfpga/internal/system/tool"
)

// Build returns the path of the model's executable, and builds it first unless the cache holds it.
// Of several runs that want one model at once, one builds it and the others wait.
func Build(ctx context.Context, o Options) (string, error) {
	if err := o.setDefaults(); err != nil {
		return "", err
	}
	tools, err := FindToolchain(ctx, o.Verilator)
	if err != nil {
		return "", err
	}
	r, err := newRecipe(o, tools)
	if err != nil {
		return "", err
	}
	executable := r.executable()
	if isBuilt(executable) {
		return executable, nil
	}

	_, _ = fmt.Fprintf(o.Log, "Building the Verilator model of %s\n", o.Design)
	status := &status{}
	status.set("waiting for another run that is building it")
	hideStatus := sync.OnceFunc(tool.ShowElapsed(progress.New(o.Log), status.String))
	defer hideStatus()
	unlock, err := tool.Lock(ctx, filepath.Join(filepath.Dir(executable), "lock"))
	if err != nil {
		if ctx.Err() != nil {
			return "", ctx.Err()
		}
		return "", exit.Usagef("cannot use the model cache (%w): name a folder that you can write to with --cache-dir", err)
	}
	defer unlock()
	if isBuilt(executable) {
		return executable, nil
	}

	start := time.Now()
	if err := r.build(ctx, executable, status); err != nil {
		return "", fmt.Errorf("cannot build the model of %s: %w", o.Design, err)
	}
	hideStatus()
	_, _ = fmt.Fprintf(o.Log, "Built in %.0f s; later runs reuse it\n", time.Since(start).Seconds())
	return executable, nil
}

// A status is the stage that a build has reached.
type status struct{ stage atomic.Value }

func (s *status) set(stage string) { s.stage.Store(stage) }
func (s *status) String() string   { return fmt.Sprint("  ", s.stage.Load()) }

// isBuilt reports whether the executable is usable. A CI cache may restore it empty, or without its permissions.
func isBuilt(executable string) bool {
	info, err := os.Stat(executable)
	return err == nil && info.Size() > 0 && info.Mode()&0o100 != 0
}

func (r *recipe) build(ctx context.Context, executable string, status *status) error {
	work, err := makeWorkDir()
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(work) }()
	if err := r.writeSources(work); err != nil {
		return err
	}

	status.set("running Verilator " + r.tools.VerilatorVersion)
	logs := filepath.Dir(executable)
	verilate := tool.Command{Path: r.tools.Verilator, Args: r.verilatorArgs(), Dir: work,
		LogFile: filepath.Join(logs, "verilator.log"), Outputs: []string{filepath.Join(objectDir, "Vtop.mk")}}
	if err := verilate.Run(ctx); err != nil {
		return r.RTL.Blame(err)
	}

	objects := filepath.Join(work, objectDir)
	if err := r.compile(ctx, objects, filepath.Join(logs, "make.log"), status); err != nil {
		return err
	}
	if err := install(filepath.Join(objects, executableName), executable); err != nil {
		return err
	}
	return os.Chmod(executable, 0o755)
}

var compilerRun = regexp.MustCompile(` -c -o (\S+)\.o `)

func (r *recipe) compile(ctx context.Context, objects, logFile string, status *status) error {
	units, err := writeUnits(objects, r.UART)
	if err != nil {
		return err
	}
	args := []string{fmt.Sprint("-j", r.Jobs)}
	shared := copyRuntime(r.runtimeDir(), objects)
	for _, name := range shared {
		args = append(args, "--assume-old="+name)
	}

	started := 0
	status.set("compiling Verilator's library")
	err = tool.Command{
		Path: r.tools.Make, Args: args, Dir: objects, LogFile: logFile, Outputs: []string{executableName},
		// The flags of a make that started this program, such as -n or -s, are not meant for this one.
		Env: []string{"MAKEFLAGS=", "MFLAGS=", "TMPDIR=" + objects},
		OnLine: func(line string) {
			run := compilerRun.FindStringSubmatch(line)
			if run != nil && slices.ContainsFunc(units, func(u unit) bool { return u.name == run[1] }) {
				started++
				status.set(fmt.Sprintf("compiling part %d of %d", started, len(units)))
			}
		},
	}.Run(ctx)
	var failure *tool.ExitError
	switch {
	case err == nil && shared == nil:
		return saveRuntime(objects, r.runtimeDir())
	case !errors.As(err, &failure):
		return err
	case strings.Contains(failure.Error(), "Killed"):
		return fmt.Errorf("%w\nThe compiler may have run out of memory: try --jobs 1", err)
	case strings.Contains(failure.Error(), "zlib.h"), strings.Contains(failure.Error(), "lz4"):
		return fmt.Errorf("%w\nAn FST waveform needs zlib, and from Verilator 5.050 liblz4 "+
			"(on Debian or Ubuntu: sudo apt install zlib1g-dev liblz4-dev); a .vcd does not", err)
	}
	// In case the shared objects are damaged, the next build makes them afresh.
	return errors.Join(err, os.RemoveAll(r.runtimeDir()))
}

// copyRuntime copies the shared objects into a build, and returns their names.
// The build compiles whatever could not be copied.
func copyRuntime(cache, objects string) (names []string) {
	entries, _ := os.ReadDir(cache)
	for _, entry := range entries {
		if install(filepath.Join(cache, entry.Name()), filepath.Join(objects, entry.Name())) == nil {
			names = append(names, entry.Name())
		}
	}
	return names
}

func saveRuntime(objects, cache string) error {
	entries, err := os.ReadDir(objects)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		name := entry.Name()
		if name == "harness.o" || strings.HasPrefix(name, "verilated") && filepath.Ext(name) == ".o" {
			err = errors.Join(err, install(filepath.Join(objects, name), filepath.Join(cache, name)))
		}
	}
	return err
}

// install copies a file so that others see all of it or none.
func install(from, to string) error {
	data, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	return atomicfile.Write(to, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

var plainPath = regexp.MustCompile(`^[\w/.+-]+$`)

// makeWorkDir returns a new folder whose real path is safe for make, which cannot handle spaces
// and many other characters.
func makeWorkDir() (string, error) {
	for _, parent := range []string{os.TempDir(), "/tmp", "/var/tmp"} {
		parent, err := filepath.EvalSymlinks(parent)
		if err != nil || !filepath.IsAbs(parent) || !plainPath.MatchString(parent) {
			continue
		}
		if dir, err := os.MkdirTemp(parent, "rmfpga-build-"); err == nil {
			return dir, nil
		}
	}
	return "", exit.Devicef("found no temporary folder: set TMPDIR to one that you can write to, with no spaces in its path")
}
