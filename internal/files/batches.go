package files

import (
	"context"
	"errors"
	"io"
	"os"
)

// An Input is a file of frames, or "-" for standard input, and how to read it.
type Input struct {
	Path string
	Options
}

// Count reads a file on disk through, with no notes, and returns the records before any error.
// It returns zero for a pipe, which can be read only once.
func (in Input) Count(ctx context.Context) (records uint64, err error) {
	if info, err := os.Stat(in.Path); in.Path == "-" || err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		return 0, nil
	}
	in.Notef = nil
	_, err = in.Batches(ctx, 1024, func(batch []Record) error {
		records += uint64(len(batch))
		return nil
	})
	return records, err
}

// Batches hands the file's records to visit, up to size at a time. A batch ends early before a read
// that might wait, so a person or a program that sends one frame gets its answer at once.
// The file is read in the background, so that a quiet pipe does not hold up the end of ctx.
func (in Input) Batches(ctx context.Context, size int, visit func([]Record) error) (Summary, error) {
	reading, stop := context.WithCancel(ctx)
	defer stop()
	batches := make(chan []Record, 1)
	var summary Summary
	var readErr error
	go func() {
		defer close(batches)
		summary, readErr = in.send(reading, size, batches)
	}()
	for {
		select {
		case <-ctx.Done():
			return Summary{}, context.Cause(ctx)
		case batch, more := <-batches:
			if ctx.Err() != nil {
				return Summary{}, context.Cause(ctx)
			} else if !more {
				return summary, readErr
			}
			if err := visit(batch); err != nil {
				return Summary{}, err
			}
		}
	}
}

func (in Input) send(ctx context.Context, size int, batches chan<- []Record) (Summary, error) {
	reader, err := Open(in.Path, in.Options)
	if err != nil {
		return Summary{}, err
	}
	defer reader.Close()
	var batch []Record
	flush := func() error {
		if len(batch) > 0 {
			select {
			case batches <- batch:
				batch = make([]Record, 0, len(batch))
			case <-ctx.Done():
			}
		}
		return ctx.Err()
	}
	if reader.file.IsPipe() {
		reader.file.BeforeWait = flush
	}
	for err == nil {
		var record Record
		if record, err = reader.Read(); err != nil {
			_ = flush() // The reader's error says more.
		} else if batch = append(batch, record); len(batch) == size {
			err = flush()
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return reader.Summary(), err
}
