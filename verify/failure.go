package verify

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rmfpga/rmfpga/internal/files"
	"github.com/rmfpga/rmfpga/rm"
)

// A Failure is one failing frame. Its words are bit strings with coordinate 0 leftmost. For a
// soft decoder, Received is numbers with spaces between them.
type Failure struct {
	Stage string `json:"stage"`
	// Frame counts from 1 in its stage. Line is its line in a vector file.
	Frame uint64 `json:"frame"`
	Line  int    `json:"line,omitempty"`
	// Core is the first core that gave a wrong result, where the device has several.
	Core     *int   `json:"core,omitempty"`
	Sent     string `json:"sent,omitempty"`
	Received string `json:"received"`
	// Mismatch is false where the device agrees with the golden decoder, and only the file differs.
	Mismatch    bool    `json:"mismatch"`
	Expected    Decoded `json:"expected"`
	Actual      Decoded `json:"actual"`
	FileDecoded string  `json:"file_decoded,omitempty"`
	// Unmet are the answers in a vector file that the device did not give.
	Unmet []Unmet `json:"unmet,omitempty"`
	// DifferingBits are the coordinates in which the device's word is wrong.
	DifferingBits []int `json:"differing_bits"`
	// DifferingFields are the flags and numbers of the result that the device gave wrongly.
	DifferingFields []Unmet `json:"differing_fields,omitempty"`
}

// Unmet is one answer of a vector file or of the golden decoder, beside the device's.
type Unmet struct {
	Column string `json:"column"`
	Wanted string `json:"wanted"`
	Actual string `json:"actual"`
}

// Decoded is one decoder's result.
type Decoded struct {
	Word       string `json:"word"`
	Message    string `json:"message"`
	Codeword   bool   `json:"codeword"`
	Iterations int    `json:"iterations"`
}

func (r *Report) describeFailure(f keptFailure) Failure {
	code := r.design.Code()
	failure := Failure{
		Stage: f.stage, Frame: f.index, Line: f.line, Mismatch: f.isMismatch(),
		Received: formatFrame(f.Received, code), FileDecoded: slices.Concat(f.unmet, f.answers).Value(files.DecodedWord),
		Expected: r.describeResult(f.expected), Actual: r.describeResult(f.actual),
	}
	if f.Sent != nil {
		failure.Sent = f.Sent.Format(code.N())
	}
	if failure.Mismatch && r.design.CoreCount() > 1 {
		failure.Core = &f.faultyCores[0]
	}
	for _, answer := range f.unmet {
		failure.Unmet = append(failure.Unmet, Unmet{answer.Column, answer.Value, answer.Kind.Of(r.design.Design, f.actual)})
	}
	for _, field := range r.design.Fields() {
		if want, got := field.Get(&f.expected), field.Get(&f.actual); want != got {
			failure.DifferingFields = append(failure.DifferingFields, Unmet{field.Name, strconv.Itoa(want), strconv.Itoa(got)})
		}
	}
	failure.DifferingBits = differingBits(failure.wanted(), failure.Actual.Word)
	return failure
}

func (r *Report) describeResult(result rm.Result) Decoded {
	message := strings.Repeat("0", r.design.K())
	if result.Message != nil {
		message = result.Message.Format(r.design.K())
	}
	return Decoded{result.Word.Format(r.design.Code().N()), message, result.Codeword, result.Iterations}
}

func formatFrame(f rm.Frame, code rm.Code) string {
	if f.Values == nil {
		return f.Bits.Format(code.N())
	}
	return strings.Trim(fmt.Sprint(f.Values), "[]")
}

// wanted is the word that the device should have given.
func (f Failure) wanted() string {
	if f.Mismatch || f.FileDecoded == "" {
		return f.Expected.Word
	}
	return f.FileDecoded
}

func differingBits(a, b string) []int {
	at := []int{}
	for z := range len(a) {
		if a[z] != b[z] {
			at = append(at, z)
		}
	}
	return at
}

// show lays the frame out for a person: expected against actual, with the differing bits marked.
func (f Failure) show(vectors string) string {
	var b strings.Builder
	row := func(label, text string) { fmt.Fprintf(&b, "  %-9s %s\n", label, text) }
	compare := func(expected, actual, unit string) {
		row("expected", expected)
		row("actual", actual)
		at := differingBits(expected, actual)
		if len(at) == 0 {
			return
		}
		marks := []byte(strings.Repeat(" ", at[len(at)-1]+1))
		for _, z := range at {
			marks[z] = '^'
		}
		row("", string(marks))
		row("differs", fmt.Sprintf("at %s %s", unit, strings.Trim(fmt.Sprint(at), "[]")))
	}
	where := fmt.Sprintf("frame %d of %s", f.Frame, f.Stage)
	if f.Line > 0 {
		where = fmt.Sprintf("%s:%d", vectors, f.Line)
	}
	if f.Core != nil {
		where += fmt.Sprintf(", in core %d", *f.Core)
	}
	if f.Mismatch {
		fmt.Fprintf(&b, "Mismatch at %s\n", where)
	} else {
		fmt.Fprintf(&b, "Difference from the %s column at %s (the golden decoder agrees with the device)\n", f.Unmet[0].Column, where)
	}
	if f.Sent != "" {
		row("sent", f.Sent)
	}
	row("received", f.Received)
	compare(f.wanted(), f.Actual.Word, "bits")
	for _, field := range f.DifferingFields {
		row("differs", fmt.Sprintf("in %s: expected %s, actual %s", field.Column, field.Wanted, field.Actual))
	}
	e, a := f.Expected, f.Actual
	// A wrong word explains a wrong message.
	if e.Word == a.Word && e.Message != a.Message {
		compare(e.Message, a.Message, "message bits")
	}
	for _, unmet := range f.Unmet {
		if unmet.Wanted != f.wanted() {
			row("differs", fmt.Sprintf("from the column %s: expected %s, actual %s", unmet.Column, unmet.Wanted, unmet.Actual))
		}
	}
	return b.String()
}
