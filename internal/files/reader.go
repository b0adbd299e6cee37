// Package files reads frames and messages as people save them, in three stages:
//
//   - Package format recognises a file, and gives its rows.
//   - frame_*.go turn the rows of one column into frames.
//   - role_*.go decide what each column is for: frames, answers, or the choice of rows.
//
// The reader says how it read a file. review_*.go then look at the first frames for signs of a misread.
package files

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/rmfpga/rmfpga/internal/files/format"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/rm"
)

// A Reader yields the records of one file.
type Reader struct {
	Options
	file   *format.File
	closer io.Closer

	roles     *roles
	frames    *framer
	quantiser *rm.Quantiser // nil where only bits are taken
	review    *review       // nil if nobody reads the notes

	entries              format.Queue[entry]
	holdsBits, holdsSoft bool // what the file's numbers have proved to be
	records              int
}

// An entry is a record whose frame is not yet quantised.
type entry struct {
	Record
	content
}

// Open opens a file, or standard input for "-".
func Open(path string, options Options) (*Reader, error) {
	if err := options.Check(); err != nil {
		return nil, err
	}
	file, name := os.Stdin, "stdin"
	var closer io.Closer
	if path != "-" {
		var err error
		name = format.DataPath(path)
		if file, err = os.Open(name); err != nil {
			if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
				err = pathErr.Err
			}
			return nil, exit.Usagef("cannot read %s: %w", name, err)
		}
		closer = file
	}
	var disk *io.SectionReader
	info, err := file.Stat()
	if err == nil && info.Mode().IsRegular() {
		start, _ := file.Seek(0, io.SeekCurrent)
		disk = io.NewSectionReader(file, start, info.Size()-start)
	}
	reader := newReader(file, disk, name, options)
	if reader.closer = closer; err == nil && info.IsDir() {
		reader.Close()
		return nil, exit.Usagef("cannot read %s: it is a folder", name)
	}
	return reader, nil
}

func newReader(from io.Reader, disk *io.SectionReader, name string, o Options) *Reader {
	if !o.takesValues() {
		o.ValueBits = 0
	}
	request := format.Request{
		Format: Auto, Column: o.Column, Usual: "received", Length: o.notation().width, Integers: o.ValueBits != 0, Notef: o.notef,
		HasRole: func(c *format.Column) bool { return roleOf(c).isAnswerOrSent() },
	}
	if o.formatGiven() {
		request.Format = o.Format
	}
	if o.Messages {
		request.Usual = "message"
	}
	return &Reader{Options: o, file: format.New(from, disk, name, request)}
}

// Close releases the file.
func (r *Reader) Close() {
	if r.closer != nil {
		_ = r.closer.Close()
	}
}

// Read returns the next record, or io.EOF after the last. Any other error is a usage error that
// names the file, the line and the cause. A file without a single record is such an error.
func (r *Reader) Read() (Record, error) {
	if r.entries.Read == nil {
		r.entries.Read = r.pull
		if err := r.start(); err != nil {
			r.entries.Ended = err
		}
	}
	next, err := r.entries.Next()
	gain := 0.0
	if err == nil {
		gain, err = r.finish(&next)
	}
	if err != nil {
		return Record{}, r.explain(format.AtLine(next.Line, err))
	}
	if r.records++; r.records == 1 && !r.Quiet {
		r.notef("%s: read as %s", r.file.Name, r.describe(next, gain))
	}
	r.review.add(next)
	return next.Record, nil
}

// start sets up the three stages. A file on disk is then read ahead, so that a sign of a misread
// stops it before any record is given.
func (r *Reader) start() (err error) {
	plain := r.notation()
	plain.radix, plain.onlyBits = r.file.Radix, r.file.Format == format.Bits
	if err := r.file.Recognise(plain.isFrame); err != nil {
		return err
	}
	if r.roles, err = newRoles(r.file, r.Options); err == nil {
		r.frames, err = newFramer(r.file, r.roles, r.roles.Options)
	}
	if err == nil && r.Vectors && r.frames.takesOneRow() {
		err = r.roles.chooseForVectors(r.frames.notation)
	}
	if o := r.Options; err == nil && o.takesValues() {
		o.Hints = r.roles.Hints
		r.quantiser, err = rm.NewQuantiser(o.Design, rm.QuantiserOptions{Scale: o.Scale, Gain: o.Gain, PositiveIsOne: o.PositiveIsOne})
	}
	if err != nil {
		return format.AtLine(r.roles.headerLine, err)
	}
	r.review = newReview(r)
	const mostLines, mostEntries = 4096, 1 << 16
	q := &r.entries
	for more := !r.file.IsPipe(); more; {
		more = q.Grow() && len(q.Ahead) < mostEntries && q.Ahead[len(q.Ahead)-1].Line < mostLines
	}
	if _, misread := errors.AsType[format.Misread](q.Ended); misread {
		q.Ahead = nil
	}
	r.judgeNumbers(q.Ahead...)
	return nil
}

func (r *Reader) pull() (next entry, err error) {
	var row format.Row
	if next.content, row, err = r.frames.next(); err == nil {
		err = r.roles.readAnswers(row, &next.Record)
	}
	next.Line = row.Line
	return next, format.AtLine(next.Line, err)
}

// judgeNumbers takes numbers that are all 0 and 1 for bits. Zeros alone settle nothing.
func (r *Reader) judgeNumbers(entries ...entry) {
	ones := false
	for _, e := range entries {
		r.holdsSoft = r.holdsSoft || e.declared || r.roles.statesValues || r.Format == Values || slices.ContainsFunc(e.numbers, isNotBit)
		ones = ones || slices.Contains(e.numbers, 1)
	}
	r.holdsBits = ones && !r.holdsSoft
}

// finish gives the entry its frame, and returns the gain that the quantiser picked.
func (r *Reader) finish(e *entry) (gain float64, err error) {
	if e.numbers != nil && !r.holdsBits && !r.holdsSoft {
		r.judgeNumbers(*e)
	}
	switch {
	case e.numbers == nil:
		e.Frame.Bits = e.word
	case !r.holdsBits:
		e.Frame.Values = make(rm.Values, len(e.numbers))
		if gain, err = r.quantiser.Quantise(e.Frame.Values, e.numbers); r.roles.BitOrder == MSBFirst {
			slices.Reverse(e.Frame.Values)
		}
	case slices.ContainsFunc(e.numbers, isNotBit):
		err = errors.New("these are soft values, but the frames before had only 0 and 1 and were taken for bits: " +
			"if all are soft values, give --input-format values, or cut those frames off")
	default:
		e.Frame.Bits, err = r.frames.bitsOf(e.numbers)
	}
	return gain, err
}

// describe says how the first frame was read.
func (r *Reader) describe(first entry, gain float64) string {
	text, frames := r.file.Kind, r.frames
	if label := r.file.Main.Label; label != "" {
		text += ", column " + format.ShellWord(label)
	}
	if e := r.file.Element; e != nil && e.Complex {
		text += ", real parts"
	}
	if r.file.IsText() {
		text += ", in " + format.Radixes[cmp.Or(first.radix, 10)].Name
	}
	if frames.decimalCommas {
		text += " with decimal commas"
	}
	unit, scaling := "bits", ""
	if first.Frame.Values != nil {
		unit, scaling = "values", "; the first is taken as it is"
		if e := r.file.Element; e != nil || first.valueBits != 0 {
			unit = fmt.Sprintf("values of %d bits", cmp.Or(first.valueBits, 8*cmp.Or(e, &format.Element{}).Size))
		}
		if used := r.quantiser.Options(); used.Gain != 0 {
			scaling = fmt.Sprintf("; each is multiplied by %g", used.Gain)
		} else if gain != 0 {
			scaling = fmt.Sprintf("; the first is scaled by %.3g, by the %s rule", gain, used.Scale)
		}
	}
	if r.file.IsText() {
		unit += " from " + plural(max(first.rows, 1), "row")
	}
	return fmt.Sprintf("%s; a %s is %d %s%s", text, cmp.Or(map[bool]string{true: "message"}[r.Messages], "frame"), frames.width, unit, scaling)
}

// explain turns what stopped the reading into io.EOF or an error for the user.
func (r *Reader) explain(err error) error {
	name := r.file.Name
	located, _ := errors.AsType[format.LineError](err)
	if r.records > 0 {
		r.review.finish() // A short last frame is often the sign of a misread that the review can name.
	}
	switch {
	case r.records == 0 && r.file.IsText() && !r.file.LooksLikeText():
		return exit.Usagef("%s: this is not a text file: %s", name, r.adviseOnRawBytes())
	case errors.Is(err, io.EOF) && r.records > 0:
		return io.EOF
	case errors.Is(err, io.EOF):
		return exit.Usagef("%s holds no %ss", name, r.notation().noun)
	case located.Line == 0:
		return exit.Usagef("%s: %w", name, err)
	case r.file.IsText():
		return exit.Usagef("%s:%d: %w", name, located.Line, err)
	}
	return exit.Usagef("%s: frame %d: %w", name, r.records+1, err)
}

// Summary is complete once Read has returned io.EOF.
func (r *Reader) Summary() Summary { return r.roles.summary() }
