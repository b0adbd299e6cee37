package verify

import (
	"fmt"
	"strings"

	"github.com/rmfpga/rmfpga/internal/files"
	"github.com/rmfpga/rmfpga/internal/system/progress"
)

const failuresShown = 3

// Summary returns the report as a person reads it. If the run never reached a device, it holds at most a replay.
func (r *Report) Summary() string {
	if r.Device == nil {
		return r.FailureText()
	}
	var b strings.Builder
	fmt.Fprintf(&b, "%sseed     %d\n\n", r.Device, r.Seed)
	if len(r.Stages) > 0 {
		r.writeStages(&b)
	}
	b.WriteString(r.FailureText())
	r.writeNotes(&b)
	var seconds float64
	for _, stage := range r.Stages {
		seconds += stage.Seconds
	}
	fmt.Fprintf(&b, "%s (%.1f s", r.Conclusion(), seconds)
	if seconds > 0 {
		fmt.Fprintf(&b, ", %s frames/s", progress.Count(uint64(float64(r.Frames)/seconds)))
	}
	return b.String() + ")\n"
}

// Conclusion returns the verdict and the findings in one line.
func (r *Report) Conclusion() string {
	verdict := strings.ToUpper(r.Verdict)
	if r.Interrupted {
		verdict = "INTERRUPTED"
	}
	findings := r.Findings()
	if r.Verdict == Fail && !r.Failed() {
		// It was an assertion, a hang or a refusal, and "0 mismatches" would read as good news.
		reason, _, _ := strings.Cut(r.Error, "\n")
		findings = fmt.Sprintf("%s; after %s", reason, progress.Plural(r.Frames, "frame", "frames"))
	}
	if r.Simulated {
		findings += ", simulated"
	}
	return verdict + ": " + findings
}

func (r *Report) writeStages(b *strings.Builder) {
	width := 28
	for _, stage := range r.Stages {
		width = max(width, len(stage.Name))
	}
	layout := fmt.Sprintf("%%-%ds %%11s %%11s %%13s%%s\n", width)
	fmt.Fprintf(b, layout, "stage", "frames", "mismatches", "frame errors", "")
	for _, stage := range r.Stages {
		remark := ""
		if !stage.Complete {
			remark = "  cut short"
		}
		frameErrors := progress.Count(stage.FrameErrors)
		if stage.Unjudged > 0 && stage.Unjudged == stage.Frames {
			frameErrors = "-"
		} else if stage.Unjudged > 0 && r.vectors != "" {
			remark = fmt.Sprintf("  of the %s with a word sent%s", progress.Count(stage.Frames-stage.Unjudged), remark)
		}
		fmt.Fprintf(b, layout, stage.Name, progress.Count(stage.Frames), progress.Count(stage.Mismatches), frameErrors, remark)
	}
	b.WriteString("\n")
}

// FailureText shows the first failing frames and how to replay them. It is empty after a pass.
func (r *Report) FailureText() string {
	var b strings.Builder
	for _, failure := range r.Failures[:min(len(r.Failures), failuresShown)] {
		b.WriteString(failure.show(r.vectors) + "\n")
	}
	for _, stage := range r.Stages {
		if stage.Problem != "" {
			fmt.Fprintf(&b, "Mismatch in %s: %s.\n\n", stage.Name, stage.Problem)
		}
	}
	if r.FaultyCores != nil {
		fmt.Fprintf(&b, "Faulty cores, counted from 0: %s.\n", strings.Trim(fmt.Sprint(r.FaultyCores), "[]"))
	}
	for _, note := range r.replayNotes {
		b.WriteString(note + "\n")
	}
	if r.Replay != "" {
		fmt.Fprintf(&b, "To replay:\n  %s\n\n", r.Replay)
	}
	return b.String()
}

func (r *Report) writeNotes(b *strings.Builder) {
	var signed uint64
	for _, stage := range r.Stages {
		signed += stage.SignedFrames
		if stage.RowsLeft > 0 {
			fmt.Fprintf(b, "Left out %s of %s, for another decoder than %s.\n",
				progress.Plural(stage.RowsLeft, "row", "rows"), r.vectors, files.DescribeDecoder(files.Parameters(r.design.Design)))
		}
		if stage.Checked != nil {
			fmt.Fprintf(b, "Columns checked: %s.\n", strings.Join(stage.Checked, ", "))
		}
		if stage.Unchecked != nil {
			fmt.Fprintf(b, "Columns not checked: %s.\n", strings.Join(stage.Unchecked, ", "))
		}
		if stage.RowsHeld > 0 {
			fmt.Fprintf(b, "The device was also held to the decoded column in %s.\n", progress.Plural(stage.RowsHeld, "row", "rows"))
		}
		if stage.shows != "" && r.Verdict == Pass {
			b.WriteString(stage.shows + "\n")
		}
	}
	if cores := r.design.CoreCount(); cores > 1 {
		fmt.Fprintf(b, "Each streamed frame went through all %d cores, and counts once.\n", cores)
	}
	if signed > 0 {
		fmt.Fprintf(b, "The self-test's signatures cover %s.\n", progress.Plural(signed, "frame", "frames"))
	}
	if r.FrameErrors > 0 {
		b.WriteString("A frame error is the channel beating the code, not a fault of the device.\n")
	}
	if r.Link.Retries > 0 || r.Link.Damaged > 0 {
		fmt.Fprintf(b, "Link errors: %s and %s. They changed no result.\n",
			progress.Plural(r.Link.Retries, "retry", "retries"), progress.Plural(r.Link.Damaged, "damaged packet", "damaged packets"))
	}
}
