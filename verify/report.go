package verify

import (
	"slices"
	"time"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/files"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/system/progress"
)

const (
	reportSchema      = 1
	maxFailuresInJSON = 20
	maxFailures       = 1000 // kept for the replay; all are counted
)

// The verdicts.
const (
	Pass  = "pass"
	Fail  = "fail"  // the device is wrong
	Error = "error" // the run ended early, and says nothing against the device
)

// Counts are what a stage, or the whole run, found.
type Counts struct {
	// Frames counts the results that were checked.
	Frames uint64 `json:"frames"`
	// Mismatches counts those in which the device differs from the golden decoder.
	Mismatches uint64 `json:"mismatches"`
	// VectorDifferences counts those in which it differs from an answer in a vector file.
	VectorDifferences uint64 `json:"vector_differences"`
	// FrameErrors counts the frames that the golden decoder does not restore to the codeword sent.
	FrameErrors uint64 `json:"frame_errors"`
}

// Failed reports whether any result was wrong.
func (c Counts) Failed() bool { return c.Mismatches > 0 || c.VectorDifferences > 0 }

func (c *Counts) increase(by Counts) {
	c.Frames += by.Frames
	c.Mismatches += by.Mismatches
	c.VectorDifferences += by.VectorDifferences
	c.FrameErrors += by.FrameErrors
}

// A StageResult is the account of one stage.
type StageResult struct {
	Name     string `json:"name"`
	Complete bool   `json:"complete"`
	Counts
	Seconds float64 `json:"seconds"`
	// SignedFrames is how many frames a self-test's signature covers, and Problem what was wrong with it.
	SignedFrames uint64 `json:"signed_frames,omitempty"`
	Problem      string `json:"problem,omitempty"`
	// Unjudged counts the frames that came with no word sent, and so cannot count as frame errors.
	Unjudged uint64 `json:"frames_without_sent,omitempty"`
	// RowsHeld counts a vector file's rows with a decoded word, and RowsLeft those for another decoder.
	RowsHeld uint64 `json:"rows_with_decoded,omitempty"`
	RowsLeft uint64 `json:"rows_left,omitempty"`
	// Checked names the file's columns that the device was held to, and Unchecked the others.
	Checked   []string `json:"columns_checked,omitempty"`
	Unchecked []string `json:"columns_unchecked,omitempty"`

	shows string
}

// LinkUse is the traffic on the link. Retries and damage are link errors: they cost time, and change
// no result.
type LinkUse struct {
	BytesSent     uint64 `json:"bytes_sent"`
	BytesReceived uint64 `json:"bytes_received"`
	Requests      uint64 `json:"requests"`
	Retries       uint64 `json:"retries"`
	Damaged       uint64 `json:"damaged"`
}

// A Report is the account of a run. Its JSON keys stay in every later release.
type Report struct {
	Schema  int    `json:"schema"`
	Verdict string `json:"verdict"`
	Counts
	Simulated   bool              `json:"simulated"`
	Interrupted bool              `json:"interrupted"`
	Error       string            `json:"error,omitempty"`
	Seed        uint64            `json:"seed"`
	Started     time.Time         `json:"started"`
	Seconds     float64           `json:"seconds"`
	Device      *host.Description `json:"device,omitempty"`
	Link        LinkUse           `json:"link"`
	Stages      []*StageResult    `json:"stages"`
	// FaultyCores lists the cores that gave a wrong result, where the device has several.
	FaultyCores []int `json:"faulty_cores,omitempty"`
	// Failures are the first failing frames. FailuresFile holds more, and Replay sends those again.
	Failures     []Failure `json:"failures"`
	FailuresFile string    `json:"failures_file,omitempty"`
	Replay       string    `json:"replay,omitempty"`

	command     string
	design      design.Design
	vectors     string // the file that the frames came from
	kept        []keptFailure
	replayNotes []string
}

type keptFailure struct {
	outcome
	stage string
	index uint64 // in its stage, from 1
}

func newReport(command string, traffic Traffic) *Report {
	return &Report{Schema: reportSchema, Seed: traffic.Seed, Started: time.Now(), vectors: traffic.Vectors,
		command: command, Stages: []*StageResult{}, Failures: []Failure{}}
}

func (r *Report) begin(stage stage) *StageResult {
	result := &StageResult{Name: stage.name, shows: stage.shows}
	r.Stages = append(r.Stages, result)
	return result
}

func (r *Report) add(stage *StageResult, counts Counts) {
	r.increase(counts)
	stage.increase(counts)
}

func (r *Report) count(stage *StageResult, o outcome) {
	counts := Counts{Frames: 1}
	if o.isMismatch() {
		counts.Mismatches = 1
	}
	if o.unmet != nil {
		counts.VectorDifferences = 1
	}
	if o.Sent == nil {
		stage.Unjudged++
	} else if !o.Sent.Equal(o.expected.Word) {
		counts.FrameErrors = 1
	}
	if o.answers.Value(files.DecodedWord) != "" {
		stage.RowsHeld++
	}
	if r.add(stage, counts); counts.Failed() {
		r.keep(stage, stage.Frames, o)
	}
}

func (r *Report) keep(stage *StageResult, index uint64, o outcome) {
	r.blameCores(o.faultyCores)
	if len(r.kept) == maxFailures {
		return
	}
	failure := keptFailure{o, stage.Name, index}
	if r.kept = append(r.kept, failure); len(r.Failures) < maxFailuresInJSON {
		r.Failures = append(r.Failures, r.describeFailure(failure))
	}
}

func (r *Report) blameCores(cores []int) {
	if r.design.CoreCount() > 1 {
		r.FaultyCores = slices.Compact(slices.Sorted(slices.Values(append(r.FaultyCores, cores...))))
	}
}

// conclude sets the verdict, given what ended the run, and returns the command's error.
func (r *Report) conclude(err error) error {
	r.Seconds = time.Since(r.Started).Seconds()
	if err == nil && r.Frames == 0 {
		err = exit.Usagef("no frame was checked, so nothing passed")
	}
	status := exit.Status(err)
	if r.Interrupted = status == exit.Interrupted; r.Interrupted {
		r.Error = "interrupted"
	} else if err != nil {
		r.Error = err.Error()
	}
	switch {
	case r.Failed() || status == exit.Fail:
		r.Verdict = Fail
	case err != nil:
		r.Verdict = Error
	default:
		r.Verdict = Pass
	}
	switch {
	case !r.Failed() || r.Interrupted:
		return err
	case err != nil:
		return exit.Failf("%s, and then the run ended: %w", r.Findings(), err)
	}
	return exit.Failf("%s", r.Findings())
}

// Findings says in one phrase what was found in how many frames.
func (c Counts) Findings() string {
	text := mismatches(c.Mismatches)
	if c.VectorDifferences > 0 {
		text += " and " + progress.Plural(c.VectorDifferences, "difference", "differences") + " from the file's answers"
	}
	return text + " in " + progress.Plural(c.Frames, "frame", "frames")
}

func mismatches(n uint64) string { return progress.Plural(n, "mismatch", "mismatches") }
