package target

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/connect"
	"github.com/rmfpga/rmfpga/internal/design"
	"github.com/rmfpga/rmfpga/internal/devicetest"
	"github.com/rmfpga/rmfpga/internal/fault"
	"github.com/rmfpga/rmfpga/internal/link"
	"github.com/rmfpga/rmfpga/internal/source"
	"github.com/rmfpga/rmfpga/rm"
)

func TestADeviceIsHeldToTheFlags(t *testing.T) {
	code, _ := rm.NewCode(5, 2)
	rtl, err := source.Load("")
	if err != nil {
		t.Fatal(err)
	}
	simulated := func(id *link.Identity) { id.Flags |= link.FlagSimulated }
	stale := func(id *link.Identity) { id.RTLHash++ }
	for _, c := range []struct {
		request design.Request
		strict  bool
		change  func(*link.Identity)
		status  int
		says    string
	}{
		{strict: true},
		{change: simulated},
		{request: design.Request{Name: design.Fast, M: new(5), R: new(2), Nmax: new(3), Lanes: new(0),
			Tie: new(rm.TieSmallest), FOD: design.FHT, Share: new(true)}},
		{request: design.Request{Name: design.Paper}, status: fault.Usage, says: "contradicts --design paper:"},
		{request: design.Request{M: new(6), R: new(3)}, status: fault.Usage, says: "contradicts -m 6 -r 3:"},
		{request: design.Request{Nmax: new(2), Tie: new(rm.TieFirst), FOD: design.ROM, Lanes: new(4), Share: new(false)},
			status: fault.Usage, says: "contradicts --nmax 2 --tie first --fod rom --lanes 4 --share=false:"},
		{change: stale, says: "was built from other RTL"},
		{change: stale, strict: true, status: fault.Fail, says: "was built from other RTL"},
		{change: simulated, strict: true, status: fault.Fail, says: "is simulated"},
		{change: func(id *link.Identity) { id.Flags = link.FlagROM }, status: fault.Device, says: "cannot be built"},
	} {
		fake := devicetest.NewFake(code)
		fake.Identity.RTLHash = rtl.Hash()
		if fake.Identity.Flags &^= link.FlagSimulated; c.change != nil {
			c.change(&fake.Identity)
		}
		var log strings.Builder
		opened, err := Open(t.Context(), Options{
			Options: connect.Options{Port: devicetest.Listen(t, fake), Log: &log}, Request: c.request, Strict: c.strict,
		})
		said := fmt.Sprint(log.String(), err)
		if fault.ExitCode(err) != c.status || !strings.Contains(said, c.says) || c.says == "" && strings.Contains(said, "note") {
			t.Errorf("want status %d and %q, got %d: %s", c.status, c.says, fault.ExitCode(err), said)
		}
		if described := opened.Describe(); described.N != 32 || described.RTLMatches != (fake.Identity.RTLHash == rtl.Hash()) {
			t.Errorf("described as %+v", described)
		}
	}
}

func TestErrorsGetTheirExitStatus(t *testing.T) {
	opened := &Target{Connection: &connect.Connection{Name: "COM4"}}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	late, cancel := context.WithTimeoutCause(t.Context(), 0, fault.Devicef("too late"))
	defer cancel()
	for _, c := range []struct {
		err    error
		status int
		says   string
	}{
		{opened.Explain(t.Context(), host.ErrTimeout), fault.Device, "COM4: "},
		{opened.Explain(t.Context(), host.ErrDecoder), fault.Fail, "COM4: "},
		{opened.Explain(t.Context(), fault.Usagef("bad line")), fault.Usage, "bad line"},
		{opened.Explain(cancelled, host.ErrLost), fault.Interrupted, ""},
		{opened.Explain(late, late.Err()), fault.Device, "too late"},
	} {
		if fault.ExitCode(c.err) != c.status || !strings.HasPrefix(c.err.Error(), c.says) {
			t.Errorf("want status %d and %q, got %d: %v", c.status, c.says, fault.ExitCode(c.err), c.err)
		}
	}
}
