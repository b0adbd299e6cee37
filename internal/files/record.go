package files

import (
	"strconv"
	"strings"

	"github.com/rmfpga/rmfpga/rm"
)

// Schema is the version of vector files. One with a greater number in a schema column is refused.
const Schema = 1

// A Record is one frame of a file, with whatever else the file says of it.
type Record struct {
	// Line counts from 1. In a file that is not text, it is the number of the frame.
	Line int
	// Frame holds Values only for a design that takes them. A message is in its Bits.
	Frame   rm.Frame
	Sent    rm.Word // the codeword before the channel, or nil
	Answers Answers
}

// A Kind is one part of a decoder's result. Its value is the column that holds it in our own files.
// Beside these, the name of each of the design's [rm.Field]s is a Kind.
type Kind string

// The parts of every decoder's result.
const (
	DecodedWord    Kind = "decoded"
	DecodedMessage Kind = "decoded_message"
	CodewordFlag   Kind = "codeword"
	Iterations     Kind = "iterations"
)

// Kinds lists the parts of the design's results.
func Kinds(d rm.Design) []Kind {
	kinds := []Kind{DecodedWord, DecodedMessage}
	for _, field := range d.Fields() {
		kinds = append(kinds, Kind(field.Name))
	}
	return kinds
}

func (k Kind) field(d rm.Design) (rm.Field, bool) {
	for _, field := range d.Fields() {
		if field.Name == string(k) {
			return field, true
		}
	}
	return rm.Field{}, false
}

// Of writes that part of a result as an Answer's Value is written. A word that is no codeword has
// a message of zeros, as on a device.
func (k Kind) Of(d rm.Design, result rm.Result) string {
	switch field, isField := k.field(d); {
	case isField:
		return strconv.Itoa(field.Get(&result))
	case k == DecodedWord:
		return result.Word.Format(d.Code().N())
	case result.Message == nil:
		return strings.Repeat("0", d.K())
	}
	return result.Message.Format(d.K())
}

// An Answer is what a file demands of one part of a frame's result.
type Answer struct {
	Kind   Kind
	Column string // as the file names it
	// Value is a bit string with coordinate 0 leftmost, 0 or 1 for a flag, or a decimal number.
	Value string
}

// Answers are those of one row. Two columns may give the same kind.
type Answers []Answer

// Unmet returns the answers that the result does not give.
func (answers Answers) Unmet(d rm.Design, result rm.Result) (unmet Answers) {
	for _, answer := range answers {
		if answer.Value != answer.Kind.Of(d, result) {
			unmet = append(unmet, answer)
		}
	}
	return unmet
}

// Value returns the first answer of the kind, or nothing.
func (answers Answers) Value(kind Kind) string {
	for _, answer := range answers {
		if answer.Kind == kind {
			return answer.Value
		}
	}
	return ""
}

// A Parameter is a setting of a decoder, under the name of the column that gives it in a table.
type Parameter struct{ Column, Value string }

// Parameters returns the columns that pick a design's rows from a vector file. The first two
// releases did not read a column called design, so it picks no rows for their decoders.
func Parameters(d rm.Design) (columns []Parameter) {
	if d.Name != rm.Fast && d.Name != rm.Paper && d.Name != rm.Soft {
		columns = append(columns, Parameter{"design", d.Name})
	}
	for _, p := range d.Parameters() {
		if p.ChangesResults {
			columns = append(columns, Parameter{p.Key(), p.Text()})
		}
	}
	return columns
}

// DescribeDecoder lists parameters as in "algo ipa, tie smallest".
func DescribeDecoder(parameters []Parameter) string {
	var parts []string
	for _, p := range parameters {
		parts = append(parts, p.Column+" "+p.Value)
	}
	return strings.Join(parts, ", ")
}

// A Summary says what became of the columns and rows of a vector file.
type Summary struct {
	// Checked are the columns that gave an answer in some row. Unchecked are those that gave none, apart
	// from the columns that hold the frame or choose the rows.
	Checked, Unchecked []string
	// RowsLeft counts the rows for another decoder.
	RowsLeft uint64
}
