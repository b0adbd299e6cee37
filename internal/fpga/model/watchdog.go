package model

import (
	"errors"
	"io"
	"os"
	"slices"
	"sync/atomic"
	"time"

	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/wire"
)

const (
	// The model's silence is counted in ticks rather than timed, so that a suspension of this process
	// adds only one tick. The total is well under the 6 s after which a host gives up.
	silenceTick, silentTicks = 500 * time.Millisecond, 6
	// closeDelay keeps the line open after the last notice, since closing it may discard unread bytes.
	closeDelay = 250 * time.Millisecond
)

// A watchdog passes bytes between a model and its client, and sends the client a notice if the design
// stops or hangs. The client would otherwise blame the link, and CI would retry.
type watchdog struct {
	model    *Model
	tick     time.Duration
	requests wire.Scanner
	asked    atomic.Bool // a request has gone in since a byte last came out
}

func newWatchdog(m *Model) *watchdog { return &watchdog{model: m, tick: silenceTick} }

// Write passes on the bytes of one client at a time.
func (w *watchdog) Write(p []byte) (int, error) {
	if slices.ContainsFunc(w.requests.Scan(p), func(p wire.Packet) bool { return p.Kind&wire.ReplyFlag == 0 }) {
		w.asked.Store(true)
	}
	// If the model has ended, relayTo reports why. Returning an error here would close the connection first.
	_, _ = w.model.socket.Write(p)
	return len(p), nil
}

// relayTo passes on the model's bytes until it ends, and returns the reason.
func (w *watchdog) relayTo(client io.Writer) error {
	buffer := make([]byte, 1<<15)
	for silence := 0; ; {
		_ = w.model.socket.SetReadDeadline(time.Now().Add(w.tick))
		n, err := w.model.socket.Read(buffer)
		switch {
		case err == nil:
			silence = 0
			w.asked.Store(false)
			if _, err := client.Write(buffer[:n]); err != nil {
				return err
			}
		case !errors.Is(err, os.ErrDeadlineExceeded):
			if err = w.model.explain(err); notify(client, err) {
				time.Sleep(closeDelay)
			}
			return err
		case w.asked.Load():
			// The model may only be slow, so it runs on. A host forgets the notice at the next sign of life.
			if silence++; silence == silentTicks {
				silence = 0
				w.asked.Store(false)
				notify(client, w.model.Diagnose())
			}
		}
	}
}

// notify sends the client a notice if the error is a fault of the design, and reports whether it was.
func notify(client io.Writer, reason error) bool {
	if exit.Status(reason) != exit.Fail {
		return false
	}
	_, _ = client.Write(wire.Notice(reason.Error()))
	return true
}
