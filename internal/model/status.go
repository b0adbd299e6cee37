package model

import (
	"io"
	"sync"
	"sync/atomic"
	"time"

	"github.com/rmfpga/rmfpga/internal/progress"
)

// A status shows the stage of a build with a running clock, since the tools are silent for long.
type status struct {
	stage atomic.Value
	stop  func()
}

func startStatus(log io.Writer) *status {
	line, start := progress.New(log), time.Now()
	quit, done := make(chan struct{}), make(chan struct{})
	s := &status{stop: sync.OnceFunc(func() {
		close(quit)
		<-done
	})}
	s.set("starting")
	go func() {
		defer close(done)
		defer line.Clear()
		for tick := time.Tick(250 * time.Millisecond); ; {
			select {
			case <-tick:
				line.Update("  %3.0f s  %s", time.Since(start).Seconds(), s.stage.Load())
			case <-quit:
				return
			}
		}
	}()
	return s
}

func (s *status) set(stage string) { s.stage.Store(stage) }
