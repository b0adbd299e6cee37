package sweep

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strings"

	"github.com/rmfpga/rmfpga/internal/atomicfile"
	"github.com/rmfpga/rmfpga/internal/fault"
	"github.com/rmfpga/rmfpga/internal/textfile"
	"github.com/rmfpga/rmfpga/rm"
)

const maxFileBytes = 8 << 20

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
	file, err := os.Open(path)
	if err != nil {
		return nil, fault.Usagef("cannot read the sweep: %w", err)
	}
	defer func() { _ = file.Close() }()
	text, err := io.ReadAll(io.LimitReader(textfile.NewReader(file), maxFileBytes+1))
	if err != nil {
		return nil, fault.Usagef("cannot read the sweep: %w", err)
	}
	r, err := parse(text)
	if err != nil {
		return nil, fault.Usagef("%s %w", path, err)
	}
	return r, nil
}

func parse(text []byte) (*Report, error) {
	const cure = "use a file that sweep wrote with --json or --format json"
	var head struct {
		Schema  int
		Command string
	}
	if len(text) > maxFileBytes {
		return nil, errors.New("is over 8 MiB, too large to be a sweep: " + cure)
	}
	if err := json.Unmarshal(text, &head); err != nil {
		return nil, fmt.Errorf("is not a whole JSON report (%w): %s", err, cure)
	}
	if head.Command != "sweep" {
		return nil, errors.New("is not a sweep: " + cure)
	}
	if head.Schema != schema {
		return nil, fmt.Errorf("has schema %d, and this rmfpga reads schema %d: use the release that wrote it", head.Schema, schema)
	}
	r := &Report{}
	err := json.Unmarshal(text, r)
	if err == nil {
		err = r.check()
	}
	if err != nil {
		return nil, fmt.Errorf("is damaged (%w): run that sweep again", err)
	}
	for i := range r.Points {
		if point := &r.Points[i]; point.Stop == stopExact {
			r.setExactRate(point)
		} else {
			point.Rates = point.rates(r.N)
		}
	}
	return r, nil
}

func (r *Report) check() error {
	if err := r.Settings.check(); err != nil {
		return err
	}
	const longestTime = math.MaxInt64 / 1e9
	switch {
	case r.Limits.Seconds < 0 || r.Limits.Seconds > longestTime || r.Limits.Frames > math.MaxInt64:
		return errors.New("a limit is out of range")
	case len(r.Points) == 0 || len(r.Points) > maxPoints:
		return fmt.Errorf("it has %d points", len(r.Points))
	case (r.Method == Device) != (r.Device != nil):
		return errors.New("its method and its device do not go together")
	}
	for weight, row := range r.Corrected {
		if row.Weight != weight || row.Patterns == nil || row.Patterns.Sign() <= 0 || row.failing() < 0 {
			return fmt.Errorf("the count of weight %d is impossible", weight)
		}
	}
	for i, point := range r.Points {
		if err := r.checkPoint(point); err != nil {
			return fmt.Errorf("point %d: %w", i+1, err)
		}
	}
	return nil
}

func (s Settings) check() error {
	code, codeErr := rm.NewCode(s.M, s.R)
	algorithm, algorithmErr := rm.ParseAlgorithm(s.Algorithm)
	tie, tieErr := rm.ParseTie(s.Tie)
	if err := errors.Join(codeErr, algorithmErr, tieErr); err != nil {
		return err
	}
	rebuilt, err := NewSettings(s.Method, code, rm.Options{Algorithm: algorithm, Tie: tie, Nmax: s.Nmax}, s.Seed)
	if err != nil {
		return err
	}
	rebuilt.Shard = s.Shard
	if rebuilt != s || !s.Shard.valid() || s.Method != Software && s.Method != Exact && s.Method != Device {
		return errors.New("its settings do not go together")
	}
	return nil
}

func (r *Report) checkPoint(p Point) error {
	if (p.P == nil) == (p.Weight == nil) || p.Axis() != r.Points[0].Axis() {
		return errors.New("every point needs a p, or every point a weight")
	}
	n, bitErrors, squares := float64(r.N), float64(p.BitErrors), float64(p.BitErrorSquares)
	failed := float64(p.FrameErrors)
	if p.FrameErrors > p.Frames || p.Undetected > p.FrameErrors || bitErrors < failed || bitErrors > n*failed ||
		squares > n*bitErrors || squares > 0 && squares*failed < 0.999999*bitErrors*bitErrors {
		return errors.New("its counts contradict each other")
	}
	sampledStop := p.Stop == stopErrors || p.Stop == stopFrames || p.Stop == stopTime
	unfinished := p.Stop == "" && !r.Complete
	if !unfinished && (r.Method == Exact && p.Stop != stopExact || r.Method != Exact && !sampledStop) {
		return fmt.Errorf("it cannot have stopped on %q", p.Stop)
	}
	return p.traffic().Check(r.code())
}
