package model

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/creack/pty"
	"golang.org/x/term"

	"github.com/rmfpga/rmfpga/internal/system/exit"
)

// ServePTY joins the model's UART pins to a pseudo-terminal, until ctx ends or the model fails.
// Other programs open it as a serial port through a link at path, which exists once ready is called.
func ServePTY(ctx context.Context, o Options, path string, ready func(port string)) error {
	if err := clearLink(path); err != nil {
		return err
	}
	o.UART = true
	device, err := Start(ctx, o)
	if err != nil {
		return err
	}
	defer func() { _ = device.Close() }()

	// The far end is held open too, so that the line and its settings outlast each client.
	near, far, err := pty.Open()
	if err != nil {
		return exit.Devicef("cannot make a pseudo-terminal (%w): serve the model with --listen", err)
	}
	defer func() { _ = errors.Join(far.Close(), near.Close()) }()
	// Until a client sets it up, a terminal would echo the device's bytes back to it.
	if _, err := term.MakeRaw(int(far.Fd())); err != nil {
		return err
	}
	if err := os.Symlink(far.Name(), path); err != nil {
		return exit.Usagef("--pty: %w", err)
	}
	defer func() {
		if target, _ := os.Readlink(path); target == far.Name() {
			_ = os.Remove(path)
		}
	}()
	ready(path)

	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	watched := newWatchdog(device)
	go func() { stop(watched.relayTo(near)) }()
	go func() {
		_, err := io.Copy(watched, near)
		stop(cmp.Or(err, io.ErrUnexpectedEOF))
	}()
	<-ctx.Done()
	return context.Cause(ctx)
}

// clearLink makes way for the link. It removes the one that a killed run has left, and nothing else.
func clearLink(path string) error {
	if _, err := os.Stat(filepath.Dir(path)); err != nil {
		return exit.Usagef("--pty %s: its folder must exist (%w)", path, err)
	}
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	target, _ := os.Readlink(path)
	if !strings.HasPrefix(target, "/dev/pts/") && !strings.HasPrefix(target, "/dev/ttys") {
		return exit.Usagef("--pty %s: something else has that name; give a path that is free", path)
	}
	return os.Remove(path)
}
