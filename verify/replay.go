package verify

import (
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"github.com/rmfpga/rmfpga/internal/files"
	"github.com/rmfpga/rmfpga/internal/files/format"
	"github.com/rmfpga/rmfpga/internal/system/atomicfile"
	"github.com/rmfpga/rmfpga/internal/system/progress"
)

// Replay is what it takes to run a failure again.
type Replay struct {
	// File receives the failing frames, as a vector file. If it is empty, they are not saved.
	File string
	// Whole is the command that repeats the whole run, and Device the verify command that reaches the
	// same device but names no traffic.
	Whole, Device []string
}

// prepareReplay saves the failing frames, and puts the command that replays them in the report.
// If the device is still sound, it first tries whether they fail without the frames around them.
func (c *Checker) prepareReplay(ctx context.Context, deviceSound bool) {
	r, replay := c.report, c.job.Replay
	r.Replay = shellCommand(replay.Whole)
	if len(r.kept) == 0 || replay.File == "" {
		return
	}
	path, err := c.saveFailures(replay.File)
	if err != nil {
		r.replayNotes = append(r.replayNotes, fmt.Sprintf("The failing frames were not saved: %v.", err))
		return
	}
	r.FailuresFile = path
	saved := progress.Plural(uint64(len(r.kept)), "failing frame", "failing frames")
	if len(r.kept) == maxFailures {
		saved = "the first " + saved
	}
	r.replayNotes = append(r.replayNotes, fmt.Sprintf("Saved %s in %s.", saved, path))
	if deviceSound && c.passAlone(ctx) {
		r.replayNotes = append(r.replayNotes, "They pass when sent again on their own, so the fault depends on the "+
			"frames around them\nor comes and goes, as a timing fault does. The replay repeats the whole run.")
		return
	}
	if replay.Device == nil {
		return
	}
	args := slices.Concat(replay.Device, []string{"--vectors", path})
	if filepath.Ext(path) != ".csv" {
		args = append(args, "--input-format", format.Bits)
	}
	r.Replay = shellCommand(args)
}

// passAlone sends the first failing frames again, and reports whether all of them now pass.
func (c *Checker) passAlone(ctx context.Context) bool {
	const enough = 64
	kept, passed := c.report.kept, true
	err := c.stream(ctx, counted(uint64(min(len(kept), enough)), func(i int) frame { return kept[i].frame }),
		func(o outcome) { passed = passed && !o.failed() })
	c.status.Clear()
	return passed && err == nil
}

// saveFailures never replaces the file being replayed, and turns to the temporary folder if it must.
func (c *Checker) saveFailures(path string) (string, error) {
	if atomicfile.SameFile(path, c.report.vectors) {
		extension := filepath.Ext(path)
		path = strings.TrimSuffix(path, extension) + "-again" + extension
	}
	if err := atomicfile.Write(path, c.writeFailures); err != nil {
		dir, tempErr := os.MkdirTemp("", "rmfpga-")
		if tempErr != nil {
			return "", err
		}
		path = filepath.Join(dir, filepath.Base(path))
		if atomicfile.Write(path, c.writeFailures) != nil {
			return "", err
		}
	}
	return filepath.Abs(path)
}

// writeFailures writes a vector file. It holds answers only where the frames came with them, since
// verify works out the golden result anew.
func (c *Checker) writeFailures(w io.Writer) error {
	// The other parameters are left out, so that the frames can be tried with other values of them.
	decoder := slices.DeleteFunc(files.Parameters(c.design.Design), func(p files.Parameter) bool {
		return !slices.Contains([]string{"design", "algo", "tie", "llr_bits", "checks"}, p.Column)
	})
	kinds := []files.Kind{files.DecodedWord}
	for _, kind := range files.Kinds(c.design.Design)[1:] {
		if slices.ContainsFunc(c.report.kept, func(f keptFailure) bool { return f.answers.Value(kind) != "" }) {
			kinds = append(kinds, kind)
		}
	}
	var rows [][]string
	for _, kept := range c.report.kept {
		f := c.report.describeFailure(kept)
		var header, row []string
		add := func(column string, value any) { header, row = append(header, column), append(row, fmt.Sprint(value)) }
		add("received", f.Received)
		add("sent", f.Sent)
		for _, kind := range kinds {
			add(string(kind), slices.Concat(kept.unmet, kept.answers).Value(kind))
		}
		for _, p := range decoder {
			add(p.Column, p.Value)
		}
		add("expected", f.Expected.Word)
		add("actual", f.Actual.Word)
		add("expected_iterations", f.Expected.Iterations)
		add("actual_iterations", f.Actual.Iterations)
		for _, field := range c.design.Fields()[2:] { // The codeword flag and the iterations come first.
			add("expected_"+field.Name, field.Get(&kept.expected))
			add("actual_"+field.Name, field.Get(&kept.actual))
		}
		add("stage", f.Stage)
		add("frame", f.Frame)
		add("schema", files.Schema)
		if rows == nil {
			rows = append(rows, header)
		}
		rows = append(rows, row)
	}
	return csv.NewWriter(w).WriteAll(rows)
}

var plainArgument = regexp.MustCompile(`^[A-Za-z0-9_@+=:,./-]+$`)

// shellCommand quotes the arguments so that the user's shell takes each as it is.
func shellCommand(args []string) string {
	quoted := slices.Clone(args)
	for i, arg := range args {
		switch {
		case plainArgument.MatchString(arg):
		case runtime.GOOS != "windows":
			quoted[i] = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		case !plainArgument.MatchString(strings.ReplaceAll(arg, `\`, "/")):
			quoted[i] = `"` + arg + `"`
		}
	}
	return strings.Join(quoted, " ")
}
