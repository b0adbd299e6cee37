package exit

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"
)

// SameRequest is how long after a signal another counts as a copy of it. The timeout command signals
// the process and then its group, and a wrapper script may pass on a Ctrl-C that we also got.
const SameRequest = time.Second

// A Process turns whatever would kill the program, such as a signal or a closed pipe, into the
// cancellation of a context. The command can then save what it has.
type Process struct {
	// Stdout and Stderr take the place of the standard streams.
	Stdout, Stderr io.Writer

	cancel                context.CancelFunc
	signalled, pipeClosed atomic.Bool
}

// Watch starts to catch signals. The first cancels the context, and a later one ends the program at once.
func Watch() (context.Context, *Process) {
	ctx, cancel := context.WithCancel(context.Background())
	p := &Process{cancel: cancel}
	p.Stdout, p.Stderr = p.watchPipe(os.Stdout), p.watchPipe(os.Stderr)
	// With SIGPIPE caught, a write to a closed pipe fails instead of killing the program. The signal
	// itself is no interrupt, since a device's socket can raise it too.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)

	signals := make(chan os.Signal, 1)
	signal.Notify(signals, fatalSignals...)
	if !signal.Ignored(syscall.SIGHUP) { // It is ignored under nohup.
		signal.Notify(signals, syscall.SIGHUP)
	}
	go func() {
		<-signals
		p.signalled.Store(true)
		cancel()
		for first := time.Now(); time.Since(first) < SameRequest; {
			<-signals
		}
		// Standard error may be the very pipe on which the program is stuck.
		time.AfterFunc(SameRequest, func() { os.Exit(Interrupted) })
		_, _ = fmt.Fprintln(os.Stderr, "rmfpga: interrupted again, so the reports may be unfinished")
		os.Exit(Interrupted)
	}()
	return ctx, p
}

// End prints the error that ended the command, if any, and returns the exit status.
func (p *Process) End(err error) int {
	status := Status(err)
	switch {
	case status == Pass:
	case status == Fail:
		_, _ = fmt.Fprintln(os.Stderr, "rmfpga:", err)
	case p.pipeClosed.Load() && !p.signalled.Load() && status != Usage:
		status = ClosedPipe
		printUnsaved(err)
	case status == Interrupted || p.signalled.Load():
		// Ctrl-C also reaches the tools that we run, so their complaints are left out.
		status = Interrupted
		_, _ = fmt.Fprintln(os.Stderr, "rmfpga: interrupted")
		printUnsaved(err)
	default:
		_, _ = fmt.Fprintln(os.Stderr, "rmfpga:", err)
	}
	return status
}

// printUnsaved tells of a file that could not be written, which no interrupt may hide.
func printUnsaved(err error) {
	if unsaved, ok := errors.AsType[*WriteError](err); ok {
		_, _ = fmt.Fprintln(os.Stderr, "rmfpga:", unsaved)
	}
}

// watchPipe leaves a terminal or a file as it is, so that progress can tell which it is.
func (p *Process) watchPipe(file *os.File) io.Writer {
	if info, err := file.Stat(); err != nil || info.Mode()&(fs.ModeNamedPipe|fs.ModeSocket) == 0 {
		return file
	}
	return pipe{file, p}
}

// A pipe ends the run once its reader has gone.
type pipe struct {
	file    *os.File
	process *Process
}

func (w pipe) Write(data []byte) (int, error) {
	n, err := w.file.Write(data)
	if err != nil {
		w.process.pipeClosed.Store(true)
		w.process.cancel()
	}
	return n, err
}
