package codec

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/rmfpga/rmfpga/internal/system/atomicfile"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/system/progress"
	"github.com/rmfpga/rmfpga/rm"
)

// An Output says where decoded words go.
type Output struct {
	// Path is a file, which is a numpy array if it ends in .npy. If it is empty, the text goes to Stdout.
	Path   string
	Stdout io.Writer
	// CSV adds the rest of each result to the text.
	CSV bool
}

func (o Output) isArray() bool { return strings.EqualFold(filepath.Ext(o.Path), ".npy") }

// Check refuses an output that could not be written, before any work is done for it.
func (o Output) Check() error {
	switch {
	case o.Path == "":
		return nil
	case o.CSV && o.isArray():
		return exit.Usagef("%s is an array of words, which has no room for the columns of --format csv: leave that out, or name a .csv file", o.Path)
	}
	if err := atomicfile.Check(o.Path); err != nil {
		return exit.Usagef("%w", err)
	}
	return nil
}

// collect writes the results that run produces. If run fails after some, a file keeps those, as
// standard output would. If it fails before any, the old file stays.
func (o Output) collect(design rm.Design, run func(write func([]rm.Result) error) error) error {
	if o.Path == "" {
		return run((&textWriter{out: o.Stdout, design: design, csv: o.CSV}).write)
	}
	var runErr error
	count := 0
	err := atomicfile.Write(o.Path, func(file io.Writer) (err error) {
		write, finish := (&textWriter{out: file, design: design, csv: o.CSV}).write, func() error { return nil }
		if o.isArray() {
			array, err := newArrayWriter(design.Code().N())
			if err != nil {
				return err
			}
			defer array.close()
			write, finish = array.write, func() error { return array.copyTo(file, count) }
		}
		runErr = run(func(results []rm.Result) error {
			count += len(results)
			err = write(results)
			return err
		})
		if err != nil || count == 0 {
			return runErr
		}
		return finish()
	})
	if err == nil && runErr != nil {
		return fmt.Errorf("%w; %s holds the %s before that", runErr, o.Path, progress.Plural(count, "result", "results"))
	}
	return err
}

// bitBytes holds, for each byte, its bits as eight bytes of 0 or 1, the lowest first.
var bitBytes = func() (table [256]uint64) {
	for b := range table {
		for i := range 8 {
			table[b] |= uint64(b>>i&1) << (8 * i)
		}
	}
	return table
}()

// appendBits appends a byte for each of the word's first bits: zero, or one more.
func appendBits(to []byte, word rm.Word, length int, zero byte) []byte {
	end := len(to) + length
	for z := 0; z < length; z += 8 {
		to = binary.LittleEndian.AppendUint64(to, bitBytes[byte(word[z/64]>>(z%64))]+0x0101010101010101*uint64(zero))
	}
	return to[:end]
}

// A textWriter prints each word alone, or as a row of a CSV table.
type textWriter struct {
	out          io.Writer
	design       rm.Design
	csv, started bool
	text         []byte
}

func (w *textWriter) write(results []rm.Result) error {
	// The columns of the first two releases keep their positions, so fods stands among the fields.
	const fodsAt = 2
	fields, text, n, k := w.design.Fields(), w.text[:0], w.design.Code().N(), w.design.K()
	if w.csv && !w.started && len(results) > 0 {
		names := make([]string, len(fields))
		for i, field := range fields {
			names[i] = field.Name
		}
		text, w.started = fmt.Appendf(text, "decoded,message,%s\n", strings.Join(slices.Insert(names, fodsAt, "fods"), ",")), true
	}
	for i := range results {
		result := &results[i]
		if text = appendBits(text, result.Word, n, '0'); w.csv {
			if text = append(text, ','); result.Codeword {
				text = appendBits(text, result.Message, k, '0')
			}
			for at, field := range fields {
				if text = strconv.AppendInt(append(text, ','), int64(field.Get(result)), 10); at == fodsAt-1 {
					text = strconv.AppendInt(append(text, ','), result.FODs, 10)
				}
			}
		}
		text = append(text, '\n')
	}
	w.text = text
	_, err := w.out.Write(text)
	if _, named := errors.AsType[*exit.WriteError](err); err != nil && !named {
		return fmt.Errorf("cannot write the results: %w", err)
	}
	return err
}

// An arrayWriter makes a .npy file with a row of bytes, 0 or 1, for each word. The header needs the
// number of rows, so the words wait in a temporary file, packed.
type arrayWriter struct {
	length int
	spool  *os.File
}

func newArrayWriter(length int) (*arrayWriter, error) {
	spool, err := os.CreateTemp("", "rmfpga-words-")
	if err != nil {
		return nil, fmt.Errorf("cannot make a temporary file for the words: %w", err)
	}
	return &arrayWriter{length, spool}, nil
}

func (w *arrayWriter) close() {
	_ = cmp.Or(w.spool.Close(), os.Remove(w.spool.Name()))
}

func (w *arrayWriter) write(results []rm.Result) error {
	packed := make([]byte, 0, len(results)*max(8, w.length/8))
	for i := range results {
		for _, limb := range results[i].Word {
			packed = binary.LittleEndian.AppendUint64(packed, limb)
		}
	}
	_, err := w.spool.Write(packed)
	return err
}

func (w *arrayWriter) copyTo(file io.Writer, count int) error {
	const headerBytes = 118 // This starts the data at byte 128, as numpy does.
	header := fmt.Sprintf("{'descr': '|u1', 'fortran_order': False, 'shape': (%d, %d), }", count, w.length)
	rows := fmt.Appendf(nil, "\x93NUMPY\x01\x00%c\x00%-*s\n", headerBytes, headerBytes-1, header)
	word := rm.NewWord(w.length)
	spool, packed := bufio.NewReaderSize(io.NewSectionReader(w.spool, 0, 1<<62), 1<<16), make([]byte, 8*len(word))
	for done := 1; done <= count; done++ {
		if _, err := io.ReadFull(spool, packed); err != nil {
			return err
		}
		for i := range word {
			word[i] = binary.LittleEndian.Uint64(packed[8*i:])
		}
		if rows = appendBits(rows, word, w.length, 0); len(rows) >= 1<<18 || done == count {
			if _, err := file.Write(rows); err != nil {
				return err
			}
			rows = rows[:0]
		}
	}
	return nil
}
