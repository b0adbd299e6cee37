// Package codec is the commands encode and decode, apart from their flags.
package codec

import (
	"context"
	"fmt"
	"io"

	"github.com/rmfpga/rmfpga/internal/files"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/rm"
)

// softwareBatch is enough frames to keep every core's lanes full.
const softwareBatch = 8192

// Encode prints the codeword of each message, one a line.
func Encode(ctx context.Context, in files.Input, out io.Writer) error {
	in.Messages = true
	text := &textWriter{out: out, design: in.Design}
	_, err := in.Batches(ctx, softwareBatch, func(batch []files.Record) error {
		results := make([]rm.Result, len(batch))
		for i, record := range batch {
			results[i].Word = in.Design.Encode(record.Frame.Bits)
		}
		return text.write(results)
	})
	return err
}

// Decode decodes a file in software, with up to so many threads, or all for 0.
func Decode(ctx context.Context, in files.Input, threads int, output Output) error {
	golden, err := in.Design.Golden(threads)
	if err != nil {
		return exit.Usagef("%w", err)
	}
	return output.collect(in.Design, func(write func([]rm.Result) error) error {
		_, err := in.Batches(ctx, softwareBatch, func(batch []files.Record) error {
			frames := make([]rm.Frame, len(batch))
			for i, record := range batch {
				frames[i] = record.Frame
			}
			results, err := golden.DecodeFramesContext(ctx, frames)
			if err != nil {
				return exit.Cause(ctx, fmt.Errorf("cannot decode %s: %w", in.Path, err))
			}
			return write(results)
		})
		return err
	})
}
