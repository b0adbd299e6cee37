package model

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/creack/pty"
	"golang.org/x/term"

	"github.com/rmfpga/rmfpga/internal/fault"
)

// A PTY is a pseudo-terminal that other programs open as a serial port, through a symbolic link.
type PTY struct {
	link string
	// The far end is held open, so that the line and its settings outlast each client.
	near, far *os.File
}

// OpenPTY makes a pseudo-terminal and a link to it at path. It replaces the link that a killed run
// has left, and nothing else.
func OpenPTY(path string) (*PTY, error) {
	if err := removeStaleLink(path); err != nil {
		return nil, err
	}
	near, far, err := pty.Open()
	if err != nil {
		return nil, fault.Devicef("cannot make a pseudo-terminal (%w): serve the model with --listen", err)
	}
	p := &PTY{link: path, near: near, far: far}
	// Until a client sets it up, a terminal would echo the device's bytes back to it.
	if _, err := term.MakeRaw(int(far.Fd())); err != nil {
		return nil, errors.Join(err, p.Close())
	}
	if err := os.Symlink(far.Name(), path); err != nil {
		return nil, errors.Join(fault.Usagef("--pty: %w", err), p.Close())
	}
	return p, nil
}

func removeStaleLink(path string) error {
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	target, _ := os.Readlink(path)
	if !strings.HasPrefix(target, "/dev/pts/") && !strings.HasPrefix(target, "/dev/ttys") {
		return fault.Usagef("--pty %s: something else has that name; give a path that is free", path)
	}
	return os.Remove(path)
}

// Serve joins the terminal to the device until ctx ends or the device fails, and closes the device.
func (p *PTY) Serve(ctx context.Context, device io.ReadWriteCloser) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	go func() { stop(relay(p.near, device)) }()
	go func() { stop(relay(device, p.near)) }()
	<-ctx.Done()
	_ = device.Close()
	return context.Cause(ctx)
}

// Close removes the link, unless another run has taken it over, and the terminal.
func (p *PTY) Close() error {
	if target, _ := os.Readlink(p.link); target == p.far.Name() {
		_ = os.Remove(p.link)
	}
	return errors.Join(p.far.Close(), p.near.Close())
}
