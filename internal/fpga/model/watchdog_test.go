package model

import (
	"context"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/wire"
)

func TestAClientHearsOfAFailedAssertion(t *testing.T) {
	o := standIn(t, "")
	port, stop := background(t, func(ctx context.Context, ready func(string)) error { return ServeTCP(ctx, o, "", ready) })
	client := must(net.Dial("tcp", strings.TrimPrefix(port, "tcp://")))
	must(client.Write([]byte("A")))
	_, _, err := wire.Dial(t.Context(), client, 0, time.Minute)
	wantError(t, err, exit.Fail, "a broken promise")
	wantError(t, stop(), exit.Fail, "a broken promise")
}

func TestAClientHearsOfAHang(t *testing.T) {
	w := newWatchdog(hang(t))
	w.tick = time.Millisecond
	heard, said := net.Pipe()
	defer func() { _, _ = heard.Close(), said.Close() }()
	go func() { _ = w.relayTo(said) }()
	// A busy machine may hold the model up, which draws no notice, so the client asks again.
	request := wire.Packet{Kind: wire.Identify, Session: 1}.Encode()
	buffer, n := make([]byte, 1000), 0
	eventually(t, "a notice comes", func() bool {
		must(w.Write(request))
		check(t, heard.SetReadDeadline(time.Now().Add(10*time.Millisecond)))
		n, _ = heard.Read(buffer)
		return n > 0
	})
	if !strings.Contains(string(buffer[:n]), "the design hangs") {
		t.Errorf("the client heard %q", buffer[:n])
	}
}
