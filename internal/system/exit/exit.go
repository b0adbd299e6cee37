// Package exit decides how the rmfpga command ends. It sorts errors by their exit status, and turns
// signals and closed pipes into an orderly stop.
package exit

import (
	"context"
	"errors"
	"fmt"
)

// The exit statuses of every command.
const (
	Pass        = 0
	Fail        = 1 // the device disagrees, or a design misses timing or does not fit
	Usage       = 2 // bad usage or input
	Device      = 3 // device, link or tool trouble
	Interrupted = 130
	ClosedPipe  = 141 // as a shell reports SIGPIPE
)

type marked struct {
	error
	status int
}

func (m marked) Unwrap() error { return m.error }

// A WriteError says that a file which the user named could not be written.
type WriteError struct {
	Path string
	Err  error
}

func (e *WriteError) Error() string { return fmt.Sprintf("cannot write %s: %v", e.Path, e.Err) }

func (e *WriteError) Unwrap() error { return e.Err }

// Failf is fmt.Errorf for a check that ran and did not hold.
func Failf(format string, args ...any) error { return marked{fmt.Errorf(format, args...), Fail} }

// Usagef is fmt.Errorf for bad usage or input.
func Usagef(format string, args ...any) error { return marked{fmt.Errorf(format, args...), Usage} }

// Devicef is fmt.Errorf for trouble with a device, a link or a tool.
func Devicef(format string, args ...any) error { return marked{fmt.Errorf(format, args...), Device} }

// Status returns the exit status for err. Cancellation comes first, then the outermost mark.
// An unmarked error counts as trouble, so that it never reads as a verdict on the decoder.
func Status(err error) int {
	var m marked
	switch {
	case err == nil:
		return Pass
	case errors.Is(err, context.Canceled):
		return Interrupted
	case errors.As(err, &m):
		return m.status
	}
	return Device
}

// Cause returns what ended the context, such as --timeout, if err is only a consequence of that.
func Cause(ctx context.Context, err error) error {
	switch {
	case err == nil || ctx.Err() == nil:
		return err
	case errors.Is(ctx.Err(), context.Canceled):
		return context.Canceled
	}
	return context.Cause(ctx)
}

// Blame is Cause for an error that came while a device was in use, and puts the device's name
// before it. Bad input is not the device's doing.
func Blame(ctx context.Context, device fmt.Stringer, err error) error {
	if err == nil || ctx.Err() != nil || Status(err) == Usage {
		return Cause(ctx, err)
	}
	return fmt.Errorf("%s: %w", device, err)
}
