package model

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/rmfpga/rmfpga/internal/system/exit"
)

const (
	// A model that has not ended this long after Close is killed. One that has a waveform or
	// coverage counts to complete gets longer.
	stopGrace, writingGrace = 500 * time.Millisecond, 20 * time.Second
	// maxRelayedLines keeps a $display on every clock from burying the results.
	maxRelayedLines = 200
)

// A Model is a running simulation. Its bytes are those of the device's link.
type Model struct {
	socket  net.Conn
	control io.WriteCloser
	process *os.Process
	grace   time.Duration
	closing sync.Once
	// disturbed is set once a test has reset the device, or has given it a wrong baud rate.
	disturbed atomic.Bool

	exited  chan struct{} // closed once failure is final
	failure error
}

// Start builds the model if need be, and runs it until Close or the end of this process.
func Start(ctx context.Context, o Options) (*Model, error) {
	if err := o.setDefaults(); err != nil {
		return nil, err
	}
	if o.Trace != "" {
		// Verilator gives no error if it cannot write the waveform.
		file, err := os.OpenFile(o.Trace, os.O_WRONLY|os.O_CREATE, 0o644)
		if err != nil {
			return nil, exit.Usagef("--trace: %w", err)
		}
		_ = file.Close()
	}
	executable, err := Build(ctx, o)
	if err != nil {
		return nil, err
	}
	counts, err := newCoverageFile(o.Coverage)
	if err != nil {
		return nil, err
	}
	m, err := launch(exec.Command(executable, fmt.Sprint(o.Seed), fmt.Sprint(ClocksPerBit/(1+o.BaudError)),
		o.Trace, counts), o.Log)
	if err != nil {
		return nil, exit.Devicef("cannot start the model (%w): delete it, or give --cache-dir a folder from which programs may run", err)
	}
	m.disturbed.Store(o.BaudError != 0)
	if o.Trace != "" || counts != "" {
		m.grace = writingGrace
	}
	return m, nil
}

func newCoverageFile(dir string) (string, error) {
	if dir == "" {
		return "", nil
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return "", err
	}
	file, err := os.CreateTemp(dir, "model-*.dat")
	if err != nil {
		return "", err
	}
	return file.Name(), file.Close()
}

func launch(cmd *exec.Cmd, log io.Writer) (_ *Model, err error) {
	ours, theirs, err := loopbackPair()
	if err != nil {
		return nil, err
	}
	defer func() {
		_ = theirs.Close()
		if err != nil {
			_ = ours.Close()
		}
	}()
	cmd.ExtraFiles, cmd.SysProcAttr = []*os.File{theirs}, ownGroup()
	m := &Model{socket: ours, grace: stopGrace, exited: make(chan struct{})}
	if m.control, err = cmd.StdinPipe(); err != nil {
		return nil, err
	}
	output, err := cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	cmd.Stderr = cmd.Stdout
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	m.process = cmd.Process
	go func() {
		defer close(m.exited)
		lastWords := relayOutput(output, log)
		if err := cmd.Wait(); err != nil {
			m.failure = ending(err, lastWords)
		}
	}()
	return m, nil
}

// loopbackPair returns the two ends of a loopback connection. Nothing listens afterwards, so no
// other program can reach the model.
func loopbackPair() (net.Conn, *os.File, error) {
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = listener.Close() }()
	ours, err := net.DialTimeout("tcp", listener.Addr().String(), 5*time.Second)
	if err != nil {
		return nil, nil, err
	}
	for {
		var file *os.File
		theirs, err := listener.AcceptTCP()
		if err == nil {
			if theirs.RemoteAddr().String() == ours.LocalAddr().String() {
				file, err = theirs.File()
			}
			_ = theirs.Close()
		}
		if err != nil {
			return nil, nil, errors.Join(err, ours.Close())
		}
		if file != nil {
			return ours, file, nil
		}
	}
}

// relayOutput passes on what the RTL prints, and returns its first error for the report of a crash.
func relayOutput(output io.Reader, log io.Writer) (firstError string) {
	lines := bufio.NewScanner(output)
	for count := 0; lines.Scan(); count++ {
		line := lines.Text()
		if firstError == "" && (strings.Contains(line, "%Error") || strings.Contains(line, "%Fatal") || strings.Contains(line, "$finish")) {
			firstError = ": " + line
		}
		if count < maxRelayedLines {
			_, _ = fmt.Fprintln(log, "model:", line)
		} else if count == maxRelayedLines {
			_, _ = fmt.Fprintln(log, "model: (further lines are left out)")
		}
	}
	_, _ = io.Copy(io.Discard, output)
	return firstError
}

func (m *Model) Read(p []byte) (int, error) {
	n, err := m.socket.Read(p)
	return n, m.explain(err)
}

func (m *Model) Write(p []byte) (int, error) {
	n, err := m.socket.Write(p)
	return n, m.explain(err)
}

// explain replaces a broken connection with the reason that the model ended.
func (m *Model) explain(err error) error {
	if err == nil || errors.Is(err, net.ErrClosed) {
		return err
	}
	select {
	case <-m.exited:
		return cmp.Or(m.failure, err)
	case <-time.After(stopGrace):
		return err
	}
}

func (m *Model) String() string { return "the Verilator model" }

// Reset presses the device's reset button.
func (m *Model) Reset() error {
	m.disturbed.Store(true)
	_, err := m.control.Write([]byte{0})
	return err
}

// Close stops the model and waits for it to end. A Read or Write in progress fails.
func (m *Model) Close() error {
	m.closing.Do(func() {
		_ = m.socket.Close()
		_ = m.control.Close()
		kill := time.AfterFunc(m.grace, func() { _ = m.process.Kill() })
		<-m.exited
		kill.Stop()
	})
	return nil
}
