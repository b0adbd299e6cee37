package model

import (
	"cmp"
	"context"
	"io"
	"net"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/rmfpga/rmfpga/internal/system/exit"
)

// handover is how long a new client waits for the last one to leave, and how long a client that
// has finished sending may still hear the device.
const handover = time.Second

// ServeTCP gives the model to one client at a time, until ctx ends or the model fails. Like a
// board, it keeps its state from one client to the next. An address without a host is on loopback,
// and one without a port takes a free one. ready receives the value of --port that reaches it.
func ServeTCP(ctx context.Context, o Options, address string, ready func(port string)) error {
	// A mistake in the address should not wait for the build.
	listener, err := listen(address)
	if err != nil {
		return err
	}
	defer func() { _ = listener.Close() }()
	device, err := Start(ctx, o)
	if err != nil {
		return err
	}
	defer func() { _ = device.Close() }()
	ready("tcp://" + listener.Addr().String())
	return serve(ctx, listener, newWatchdog(device))
}

func listen(address string) (net.Listener, error) {
	hostPort := strings.TrimPrefix(address, "tcp://")
	if strings.Trim(hostPort, "0123456789") == "" {
		hostPort = ":" + hostPort
	}
	host, port, err := net.SplitHostPort(hostPort)
	if err == nil {
		_, err = strconv.ParseUint(cmp.Or(port, "0"), 10, 16)
	}
	if err != nil {
		return nil, exit.Usagef("--listen %s: expected HOST:PORT, such as 127.0.0.1:7000", address)
	}
	listener, err := net.Listen("tcp", net.JoinHostPort(cmp.Or(host, "127.0.0.1"), port))
	if err != nil {
		return nil, exit.Devicef("cannot serve the model (%w): choose another address; port 0 takes a free one", err)
	}
	return listener, nil
}

func serve(ctx context.Context, listener net.Listener, device *watchdog) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	s := &server{device: device, turn: make(chan struct{}, 1)}
	go func() { stop(device.relayTo(s)) }()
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
	return context.Cause(ctx)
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
