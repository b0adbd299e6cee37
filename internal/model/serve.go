package model

import (
	"context"
	"io"
	"net"
	"sync"
	"time"
)

// handover is how long a new client waits for the last one to leave, and how long a client that
// has finished sending may still hear the device.
const handover = time.Second

// Serve gives the device to one client of the listener at a time, until ctx ends or the device
// fails. Like a board, the device keeps its state from one client to the next.
// It closes both the listener and the device.
func Serve(ctx context.Context, listener net.Listener, device io.ReadWriteCloser) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	s := &server{device: device, turn: make(chan struct{}, 1)}
	go func() { stop(relay(s, device)) }()
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				stop(err)
				return
			}
			go s.attend(ctx, client)
		}
	}()
	<-ctx.Done()
	_ = listener.Close()
	_ = device.Close()
	return context.Cause(ctx)
}

// relay is io.Copy between streams that should never end.
func relay(to io.Writer, from io.Reader) error {
	if _, err := io.Copy(to, from); err != nil {
		return err
	}
	return io.ErrUnexpectedEOF
}

type server struct {
	device io.Writer
	turn   chan struct{}

	mu     sync.Mutex
	client net.Conn
}

func (s *server) attend(ctx context.Context, client net.Conn) {
	hangUp := func() { _ = client.Close() }
	defer hangUp()
	defer context.AfterFunc(ctx, hangUp)()
	select {
	case s.turn <- struct{}{}:
	case <-time.After(handover):
		return
	}
	s.mu.Lock()
	s.client = client
	s.mu.Unlock()
	_, _ = io.Copy(s.device, client)
	<-s.turn
	time.Sleep(handover)
}

// Write passes the device's bytes to the client. With none there, they are lost, as on a wire.
func (s *server) Write(p []byte) (int, error) {
	s.mu.Lock()
	client := s.client
	s.mu.Unlock()
	if client != nil {
		_, _ = client.Write(p)
	}
	return len(p), nil
}
