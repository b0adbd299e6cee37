package bitstream

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path"
	"slices"

	"github.com/gofrs/flock"

	"github.com/rmfpga/rmfpga/internal/system/atomicfile"
	"github.com/rmfpga/rmfpga/internal/system/exit"
)

const (
	sourceDir = "src"
	// marker shows that a folder is ours to write over, and is locked while a build runs in it.
	marker = ".rmfpga-build"

	readme = `This folder builds a bitstream of the rmfpga decoder, on any machine that has the tools.

  Design    %s
  Board     %s (%s)
  Clock     %g MHz
  UART      %d baud
  RTL hash  %s

In this folder, run:

  %s

That writes %s, unless timing is not met. Load it with:

  rmfpga program --board %[2]s %[8]s
`
)

// results are the files that decide a build's verdict. Those of an earlier build are removed first.
var results = []string{FileName, utilizationReport, timingReport, nextpnrReport, netlistFile, routedFile}

// sources returns the RTL files as the scripts name them, in the order to read them.
func (j job) sources() []string {
	files := j.Sources().Files()
	for i, file := range files {
		files[i] = path.Join(sourceDir, file)
	}
	return files
}

// writeFolder adds the sources and constraints to the scripts, and holds the folder until unlock.
func (j job) writeFolder(files map[string]string, command string) (unlock func(), err error) {
	constraints, err := j.RTL.Constraints(j.Board.Constraints())
	if err != nil {
		return nil, err
	}
	files[j.Board.Constraints()] = string(constraints)
	files["README.txt"] = fmt.Sprintf(readme,
		j.Design, j.Board.Name, j.Board.Part, j.Clock.MHz(), j.Baud, j.RTLHash(), command, FileName)
	if advice := j.firstBuildAdvice(); advice != "" {
		files["README.txt"] += "\n" + advice + ".\n"
	}

	lock, err := j.claim(slices.Concat(slices.Sorted(maps.Keys(files)), results, []string{sourceDir}))
	if err != nil {
		return nil, err
	}
	unlock = func() { _ = lock.Close() }
	for _, name := range results {
		err = errors.Join(err, os.RemoveAll(j.path(name)))
	}
	for name, text := range files {
		err = errors.Join(err, atomicfile.Write(j.path(name), func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return err
		}))
	}
	if err = errors.Join(err, j.Sources().WriteTo(j.path(sourceDir))); err != nil {
		unlock()
		return nil, err
	}
	return unlock, nil
}

// claim locks the folder. It refuses one that no build made, if it holds a file with one of these names.
func (j job) claim(names []string) (*flock.Flock, error) {
	if err := os.MkdirAll(j.Dir, 0o777); err != nil {
		return nil, exit.Usagef("cannot make the build folder; choose another with --out: %w", err)
	}
	if _, err := os.Stat(j.path(marker)); err != nil {
		for _, name := range names {
			if _, err := os.Lstat(j.path(name)); err == nil {
				return nil, exit.Usagef("%s is not from an earlier build, and would be overwritten: "+
					"choose a new folder with --out", j.path(name))
			}
		}
	}
	lock := flock.New(j.path(marker), flock.SetPermissions(0o666))
	if locked, err := lock.TryLock(); err != nil {
		return nil, exit.Usagef("cannot write in the build folder; choose another with --out: %w", err)
	} else if !locked {
		return nil, exit.Devicef("another build is running in %s: wait for it, or choose a folder with --out", j.Dir)
	}
	return lock, nil
}
