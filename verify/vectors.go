package verify

import (
	"context"
	"errors"
	"io"
	"os"

	"github.com/rmfpga/rmfpga/internal/files"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/traffic"
)

// Input says how a vector file is written, where the file does not tell. Each field is the command's
// flag of that name, as docs/files.md describes it, and the zero value suits most files.
type Input struct {
	// Format is a value of --input-format, and BitOrder one of --bit-order.
	Format, BitOrder string
	// Column names the column, probe or variable that holds the frames, if it is not "received".
	Column string
	// When names columns that must all be 1 in a row that holds a frame, and Ignore columns that are no answers.
	When, Ignore []string
	// Gain, unless it is zero, multiplies every soft value.
	Gain float64
	// PositiveIsOne says that a positive soft value means the bit 1.
	PositiveIsOne bool
}

// A vectorFile is a file of frames, to be read for one design.
type vectorFile struct {
	path    string
	options files.Options
}

func newVectorFile(path string, input Input, d design.Design) vectorFile {
	return vectorFile{path, files.Options{
		Code: d.Code(), LLRBits: d.LLRBits, Vectors: true, Decoder: decoderColumns(d), Hints: files.Hints(input),
	}}
}

// decoderColumns returns the parameters that change a design's results, as a vector file gives them.
func decoderColumns(d design.Design) (columns []files.Parameter) {
	for _, p := range d.Parameters() {
		if p.ChangesResults {
			columns = append(columns, files.Parameter{Column: p.Key(), Value: p.Text()})
		}
	}
	return columns
}

// count reads a file on disk through, so that a bad line is found before the model is built or a
// frame is sent. It returns zero for a pipe, which can be read only once.
func (v vectorFile) count(ctx context.Context) (frames uint64, err error) {
	if info, err := os.Stat(v.path); v.path == "-" || err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		return 0, nil
	}
	_, err = v.read(func(files.Record) error {
		frames++
		return ctx.Err()
	})
	return frames, err
}

// read visits every row that is for the design.
func (v vectorFile) read(visit func(files.Record) error) (files.Summary, error) {
	reader, err := files.Open(v.path, v.options)
	if err != nil {
		return files.Summary{}, err
	}
	defer reader.Close()
	for {
		record, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return reader.Summary(), nil
		}
		if err == nil {
			err = visit(record)
		}
		if err != nil {
			return reader.Summary(), err
		}
	}
}

// open returns a function that gives each row, and then io.EOF. When the rows end, that function
// calls done. Reading in the background keeps a quiet pipe from holding up Ctrl-C and --timeout.
func (v vectorFile) open(ctx context.Context, done func(files.Summary)) func() (files.Record, error) {
	rows := make(chan files.Record, 1024)
	var summary files.Summary
	var readErr error
	go func() {
		defer close(rows)
		summary, readErr = v.read(func(record files.Record) error {
			select {
			case rows <- record:
				return nil
			case <-ctx.Done():
				return ctx.Err()
			}
		})
	}()
	return func() (files.Record, error) {
		select {
		case <-ctx.Done():
			return files.Record{}, ctx.Err()
		case record, more := <-rows:
			if more {
				return record, nil
			}
		}
		if done(summary); readErr != nil {
			return files.Record{}, readErr
		}
		return files.Record{}, io.EOF
	}
}

func (t Traffic) vectorStage(ctx context.Context, d design.Design) (stage, error) {
	file := newVectorFile(t.Vectors, t.Input, d)
	frames, err := file.count(ctx)
	run := func(ctx context.Context, c *Checker, result *StageResult) error {
		file.options.Notef = c.status.Notef
		next := file.open(ctx, func(summary files.Summary) {
			result.RowsLeft, result.Checked, result.Unchecked = summary.RowsLeft, summary.Checked, summary.Unchecked
		})
		return c.streamStage(ctx, result, func() (frame, error) {
			record, err := next()
			return frame{traffic.Case{Sent: record.Sent, Received: record.Frame}, record.Answers, record.Line}, err
		})
	}
	return stage{name: "vectors", frames: frames, run: run}, err
}
