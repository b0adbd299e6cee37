package sweep

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/rmfpga/rmfpga/internal/files/format"
	"github.com/rmfpga/rmfpga/internal/system/atomicfile"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/system/progress"
	"github.com/rmfpga/rmfpga/internal/traffic"
)

const maxFileBytes = 32 << 20

// Save writes the report as JSON.
func (r *Report) Save(path string) error { return atomicfile.Write(path, r.writeJSON) }

func (r *Report) writeJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(r)
}

// isStream reports whether path is a pipe or a device, which can be written only once.
func isStream(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular() || strings.HasPrefix(path, "/dev/std") || strings.HasPrefix(path, "/dev/fd/")
}

// Load reads and checks a saved report. Its rates are worked out again from its counts.
func Load(path string) (*Report, error) {
	text, err := readText(path)
	if err != nil {
		return nil, exit.Usagef("cannot read the sweep: %w", err)
	}
	r, err := parse(text)
	if err != nil {
		return nil, exit.Usagef("%s %w", path, err)
	}
	return r, nil
}

func readText(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return io.ReadAll(io.LimitReader(format.NewTextReader(file), maxFileBytes+1))
}

// replace puts the report in place of what path holds, so that an earlier sweep cannot pass for this one.
func (r *Report) replace(path string, notes *progress.Line) error {
	if path == "" || isStream(path) {
		return nil
	}
	copied, err := keepCopy(path)
	if err != nil {
		return err
	}
	_ = atomicfile.Supersede(path, r.writeJSON) // The next save reports a full disk.
	if copied != "" {
		notes.Notef("note: replacing the sweep in %s, and keeping it as %s; to continue a sweep, use --resume", path, copied)
	}
	return nil
}

// keepCopy saves the sweep in path, if it holds one, under the first free name of path.bak, path.bak2
// and so on, and returns that name. It also keeps a sweep that Load would refuse.
func keepCopy(path string) (string, error) {
	text, _ := readText(path) // What cannot be read is no sweep that could be kept.
	if len(text) > maxFileBytes || !sweepCommand.Match(text) {
		return "", nil
	}
	if saved, err := parse(text); err == nil && !slices.ContainsFunc(saved.Points, Point.hasResult) {
		return "", nil
	}
	for number, name := 2, path+".bak"; ; number, name = number+1, fmt.Sprint(path, ".bak", number) {
		if _, err := os.Lstat(name); err != nil {
			if err := atomicfile.Write(name, func(w io.Writer) error { _, err := w.Write(text); return err }); err != nil {
				return "", exit.Usagef("%s holds a sweep, and no copy of it can be kept (%w): name another file", path, err)
			}
		} else if isStream(name) {
			continue
		} else if kept, _ := readText(name); !bytes.Equal(kept, text) {
			continue
		}
		return name, nil
	}
}

var sweepCommand = regexp.MustCompile(`"command":\s*"sweep"`)

func parse(text []byte) (*Report, error) {
	const cure = "use a file that sweep wrote with --json or --format json"
	var head struct {
		Schema  int
		Command string
	}
	if len(text) > maxFileBytes {
		return nil, errors.New("is over 32 MiB, too large to be a sweep: " + cure)
	}
	if err := unmarshal(text, &head); err != nil {
		return nil, fmt.Errorf("is not a whole JSON report (%w): %s", err, cure)
	}
	if head.Command != "sweep" {
		return nil, errors.New("is not a sweep: " + cure)
	}
	if head.Schema < hardSchema || head.Schema > channelSchema {
		return nil, fmt.Errorf("has schema %d, and this rmfpga reads schemas up to %d: use the release that wrote it",
			head.Schema, channelSchema)
	}
	r := &Report{}
	err := unmarshal(text, r)
	for i := range r.Points {
		point := &r.Points[i]
		if point.fades = r.ChannelName == traffic.NameRayleigh; point.MLErrors != nil {
			point.likelier = *point.MLErrors
		}
		if point.Lost != nil {
			point.rejected = *point.Lost - point.FrameErrors // If this wraps round, check refuses it.
		}
	}
	if err == nil {
		settingsErr := r.restore()
		err = cmp.Or(r.checkKeys(text), settingsErr)
	}
	if err == nil {
		err = r.check()
	}
	if err != nil {
		return nil, fmt.Errorf("is damaged (%w): run that sweep again", err)
	}
	for i := range r.Points {
		r.derive(&r.Points[i])
	}
	return r, nil
}

// unmarshal words its errors by the file's lines and keys rather than by Go's types.
func unmarshal(text []byte, into any) error {
	err := json.Unmarshal(text, into)
	line := func(offset int64) int { return 1 + bytes.Count(text[:min(offset, int64(len(text)))], []byte("\n")) }
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d: %w", line(syntax.Offset), err)
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && wrong.Field != "" {
		key := strings.ToLower(wrong.Field[strings.LastIndex(wrong.Field, ".")+1:])
		return fmt.Errorf("line %d: %q cannot be the %s given", line(wrong.Offset), key, wrong.Value)
	} else if ok {
		return errors.New("it is not a JSON object")
	}
	return err
}

// checkKeys finds what the text left out or set to null, which would otherwise be read as zero.
func (r *Report) checkKeys(text []byte) error {
	whole, err := json.Marshal(r)
	var want, got any
	if err := errors.Join(err, json.Unmarshal(whole, &want), json.Unmarshal(text, &got)); err != nil {
		return err
	}
	if key := missingKey(want, got); key != "" {
		return fmt.Errorf("it lacks a value for %q", key)
	}
	return nil
}

func missingKey(want, got any) string {
	switch want := want.(type) {
	case map[string]any:
		object, _ := got.(map[string]any)
		for _, key := range slices.Sorted(maps.Keys(want)) {
			if want[key] != nil && object[key] == nil {
				return key
			}
			if inner := missingKey(want[key], object[key]); inner != "" {
				return inner
			}
		}
	case []any:
		list, _ := got.([]any)
		for i := range min(len(want), len(list)) {
			if inner := missingKey(want[i], list[i]); inner != "" {
				return inner
			}
		}
	}
	return ""
}
