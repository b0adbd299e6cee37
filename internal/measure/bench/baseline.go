package bench

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strings"

	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/verify"
)

const (
	baselineSchema   = 1
	maxBaselineBytes = 1 << 20
	// A report holds the p that the device made, which is rounded to a multiple of 2^-24 or 2^-26.
	pRounding = 1.0 / (1 << 22)
)

// A Baseline is an earlier report of bench, from this release or any before it.
type Baseline struct {
	Report
	path       string
	parameters map[string]any // of its design, by their keys
}

// ReadBaseline refuses any file but the report of a run that passed.
func ReadBaseline(path string) (*Baseline, error) {
	b, err := readBaseline(path)
	if err != nil {
		return nil, exit.Usagef("cannot use %s as a baseline: %w", path, err)
	}
	return b, nil
}

func readBaseline(path string) (*Baseline, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, errors.Unwrap(err)
	}
	defer func() { _ = file.Close() }()
	text, err := io.ReadAll(io.LimitReader(file, maxBaselineBytes))
	if err != nil {
		return nil, errors.Unwrap(err)
	}
	text = bytes.TrimPrefix(text, []byte("\ufeff"))
	var header struct {
		Schema  int
		Verdict string
		Device  map[string]any
	}
	b := &Baseline{path: path}
	notBench := errors.New("it is not a report of bench: write one with bench --json FILE")
	switch {
	case json.Unmarshal(text, &header) != nil || header.Schema < 1 || header.Verdict == "":
		return nil, notBench
	case header.Schema > baselineSchema:
		return nil, fmt.Errorf("this rmfpga reads reports of bench of schema %d, not %d", baselineSchema, header.Schema)
	case header.Verdict != verify.Pass:
		return nil, fmt.Errorf("its verdict is %q: take the report of a run that passed", header.Verdict)
	case json.Unmarshal(text, &b.Report) != nil || b.Device == nil || b.Throughput == nil || b.Throughput.Frames == 0 ||
		len(b.Stages) == 0 || b.Stages[0] == nil || b.FramesPerCycle <= 0 || b.LatencyCycles <= 0 ||
		b.WorstCase == nil || b.WorstCase.FramesPerCycle <= 0:
		return nil, notBench
	}
	// The first two releases gave the parameters among the device's own keys.
	if b.parameters, _ = header.Device["decoder"].(map[string]any); b.parameters == nil {
		b.parameters = header.Device
	}
	return b, nil
}

// checkDesign compares every parameter. The RTL may differ, since that is what a regression tests.
func (b *Baseline) checkDesign(d design.Design) error {
	var differences []string
	differ := func(key string, was any, is string) {
		if fmt.Sprint(was) != is {
			differences = append(differences, fmt.Sprintf("%s %v, not %s", key, was, is))
		}
	}
	if differ("design", b.Device.Design, d.Name); differences == nil {
		differ("cores", max(b.Device.Cores, 1), fmt.Sprint(d.CoreCount()))
		for _, p := range d.Parameters() {
			if was, ok := b.parameters[p.Key()]; ok {
				differ(p.Key(), was, p.Text())
			}
		}
	}
	if differences == nil {
		return nil
	}
	return exit.Usagef("the baseline %s is of another design (%s): give the flags that it was made with, or make a new one",
		b.path, strings.Join(differences, "; "))
}

// checkChannel compares the channel of a self-test, or else the name of the stream's stage.
func (b *Baseline) checkChannel(now Throughput, stage string) error {
	then, thenStage := b.Throughput, b.Stages[0].Name
	var same bool
	switch {
	case then.P == nil || now.P == nil:
		same = thenStage == stage
	case then.EbN0 != nil && now.EbN0 != nil:
		// Reports named no channel while the Gaussian one was the only one.
		same = *then.EbN0 == *now.EbN0 && cmp.Or(then.Channel, "awgn") == now.Channel
	case then.EbN0 == nil && now.EbN0 == nil:
		same = math.Abs(*then.P-*now.P) <= pRounding
	}
	if same {
		return nil
	}
	return exit.Usagef("the baseline %s is of another channel (%s; this run has %s): "+
		"give the flags that it was made with, or make a new one", b.path, thenStage, stage)
}

// A Comparison says how a run differs from its baseline.
type Comparison struct {
	File             string  `json:"file"`
	TolerancePercent float64 `json:"tolerance_percent"`
	// SameTraffic is false if the seed or the number of frames differs, so that chance moves the figures too.
	SameTraffic bool     `json:"same_traffic"`
	Changes     []Change `json:"changes"`
}

// A Change is one figure of both runs.
type Change struct {
	Figure   string  `json:"figure"`
	Baseline float64 `json:"baseline"`
	Now      float64 `json:"now"`
	// WorsePercent is negative for a figure that has improved.
	WorsePercent float64 `json:"worse_percent"`
	// Judged is false for a figure that cannot fail the run.
	Judged bool `json:"judged"`
	Failed bool `json:"failed"`
}

// compare returns the comparison, and an error if a figure is worse than the tolerance allows.
func (b *Baseline) compare(r *Report, tolerancePercent float64) (*Comparison, error) {
	c := &Comparison{File: b.path, TolerancePercent: tolerancePercent,
		SameTraffic: b.Seed == r.Seed && b.Throughput.Frames == r.Throughput.Frames}
	// The rate of a stream depends on the sizes of its packets, and so on the host's load. The worst
	// case, which is always a self-test, is judged in its place.
	isStream := r.Throughput.P == nil
	var failed []string
	for _, figure := range []struct {
		name                 string
		then, now            float64
		judged, moreIsBetter bool
	}{
		{"frames a cycle", b.FramesPerCycle, r.FramesPerCycle, !isStream, true},
		{"latency", float64(b.LatencyCycles), float64(r.LatencyCycles), true, false},
		{"worst-case rate", b.WorstCase.FramesPerCycle, r.WorstCase.FramesPerCycle, isStream, true},
	} {
		worse := 100 * (figure.now - figure.then) / figure.then
		if figure.moreIsBetter {
			worse = 100 * (figure.then - figure.now) / figure.then
		}
		change := Change{figure.name, figure.then, figure.now, worse, figure.judged, figure.judged && worse > tolerancePercent}
		if c.Changes = append(c.Changes, change); change.Failed {
			failed = append(failed, figure.name+" "+change.movement())
		}
	}
	if failed != nil {
		return c, exit.Failf("slower than the baseline by more than %g%%: %s", tolerancePercent, strings.Join(failed, "; "))
	}
	return c, nil
}

func (c Change) movement() string {
	if c.Now == c.Baseline {
		return fmt.Sprintf("%.4g, unchanged", c.Now)
	}
	direction := "worse"
	if c.WorsePercent < 0 {
		direction = "better"
	}
	return fmt.Sprintf("%.4g, was %.4g: %.3g%% %s", c.Now, c.Baseline, math.Abs(c.WorsePercent), direction)
}

func (c *Comparison) write(b *strings.Builder) {
	fmt.Fprintf(b, "Against the baseline %s, with a tolerance of %g%%\n", c.File, c.TolerancePercent)
	for _, change := range c.Changes {
		remark := ""
		if !change.Judged {
			remark = " (not judged)"
		}
		row(b, change.Figure, "%s%s", change.movement(), remark)
	}
	if !c.SameTraffic {
		b.WriteString("  The seed or the number of frames is not the baseline's, which moves the figures too.\n")
	}
	b.WriteString("\n")
}
