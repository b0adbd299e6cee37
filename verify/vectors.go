package verify

import (
	"cmp"
	"context"
	"io"

	"github.com/rmfpga/rmfpga/internal/files"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/traffic"
	"github.com/rmfpga/rmfpga/rm"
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
	// Scale is the rule that scales soft values. Empty means the design's own.
	Scale rm.Scale
	// ValueBits, unless it is zero, says that the file's integers hold soft values of so many bits.
	ValueBits int
	// Quiet leaves out the note on how the file was read.
	Quiet bool
}

// vectorStage reads a file on disk through first, so that a bad line is found before the model is
// built or a frame is sent.
func (t Traffic) vectorStage(ctx context.Context, d design.Design) (stage, error) {
	file := files.Input{Path: t.Vectors, Options: files.Options{Design: d.Design, Vectors: true, Hints: files.Hints(t.Input)}}
	frames, err := file.Count(ctx)
	run := func(ctx context.Context, c *Checker, result *StageResult) error {
		file.Notef = c.status.Notef
		reading, stop := context.WithCancel(ctx)
		defer stop()
		records := make(chan files.Record, 1024)
		var summary files.Summary
		var readErr error
		go func() {
			defer close(records)
			summary, readErr = file.Batches(reading, cap(records), func(batch []files.Record) error {
				for _, record := range batch {
					select {
					case records <- record:
					case <-reading.Done():
					}
				}
				return nil
			})
		}()
		return c.streamStage(ctx, result, func() (frame, error) {
			record, more := <-records
			if !more {
				result.RowsLeft, result.Checked, result.Unchecked = summary.RowsLeft, summary.Checked, summary.Unchecked
				return frame{}, cmp.Or(ctx.Err(), readErr, io.EOF)
			}
			return frame{traffic.Case{Sent: record.Sent, Received: record.Frame}, record.Answers, record.Line}, nil
		})
	}
	return stage{name: "vectors", frames: frames, run: run}, err
}
