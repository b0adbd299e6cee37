package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/rmfpga/rmfpga/internal/files/settings"
	"github.com/rmfpga/rmfpga/internal/system/atomicfile"
	"github.com/rmfpga/rmfpga/internal/system/exit"
)

// A namedFile is a file, and the flag or argument that names it.
type namedFile struct{ by, path string }

// rewritten lists the outputs that may name an input: a resumed sweep is saved in place, and
// failing frames take another name by themselves.
var rewritten = [][2]string{{"--resume", "--json"}, {"--vectors", "--failures"}}

// checkFilesDiffer refuses an output that would replace an input, or another output.
func checkFilesDiffer(cmd *cobra.Command, args []string) error {
	earlier := append(namedFiles(cmd, settings.FileFlag, "vectors", "resume", "baseline"),
		namedFile{"the settings", settings.DefaultFile}, namedFile{"standard input", "/dev/stdin"})
	for _, arg := range args {
		earlier = append(earlier, namedFile{"an argument", arg})
	}
	for _, output := range append(namedFiles(cmd, "json", "junit", "plot", "trace", "failures"), decodedFiles(cmd)...) {
		for _, other := range earlier {
			if replaces(output.path, other.path) && !slices.Contains(rewritten, [2]string{other.by, output.by}) {
				return exit.Usagef("%s and %s both name %s: give %[2]s another file", other.by, output.by, output.path)
			}
		}
		if rtl := namedFiles(cmd, "rtl"); rtl != nil && isSourceIn(rtl[0].path, output.path) {
			return exit.Usagef("%s names %s, which is a source of --rtl: give it another file", output.by, output.path)
		}
		earlier = append(earlier, output)
	}
	return nil
}

func isSourceIn(dir, path string) (found bool) {
	for _, pattern := range []string{"*", "*/*", "*/*/*"} {
		names, _ := fs.Glob(os.DirFS(dir), pattern)
		found = found || slices.ContainsFunc(names, func(name string) bool {
			return slices.Contains([]string{".sv", ".svh", ".v", ".vh", ".xdc", ".lpf"}, filepath.Ext(name)) &&
				atomicfile.SameFile(filepath.Join(dir, name), path)
		})
	}
	return found
}

// lockOutputs reserves the files that hold a run's results, so that two runs cannot share one.
func lockOutputs(cmd *cobra.Command) (unlock func(), err error) {
	outputs := append(namedFiles(cmd, "json", "junit"), decodedFiles(cmd)...)
	if outputs == nil {
		outputs = namedFiles(cmd, "resume") // A sweep is then saved where it was.
	}
	var unlocks []func()
	unlock = func() {
		for _, unlockOne := range unlocks {
			unlockOne()
		}
	}
	for _, output := range outputs {
		unlockOne, err := atomicfile.Lock(output.path)
		if err != nil {
			unlock()
			return nil, err
		}
		unlocks = append(unlocks, unlockOne)
	}
	return unlock, nil
}

// decodedFiles returns decode's --out. That of other commands is a folder.
func decodedFiles(cmd *cobra.Command) []namedFile {
	if cmd.Name() != "decode" {
		return nil
	}
	return namedFiles(cmd, "out")
}

func namedFiles(cmd *cobra.Command, flags ...string) (files []namedFile) {
	for _, name := range flags {
		if flag := cmd.Flag(name); flag != nil && flag.Value.String() != "" {
			files = append(files, namedFile{"--" + name, flag.Value.String()})
		}
	}
	return files
}

// replaces reports whether writing output would destroy other. Writing a device such as /dev/null never does.
func replaces(output, other string) bool {
	info, err := os.Stat(output)
	if err != nil {
		return absolute(output) == absolute(other)
	}
	return info.Mode().IsRegular() && atomicfile.SameFile(output, other)
}
