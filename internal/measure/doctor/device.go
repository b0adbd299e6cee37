package doctor

import (
	"context"
	"fmt"
	"regexp"
	"time"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/system/progress"
)

// echoBytes fills the device's window several times, and takes a fifth of a second on a UART.
const echoBytes = 16 << 10

// seeDoctor matches the advice to run doctor, which errors of the link carry and doctor leaves out.
var seeDoctor = regexp.MustCompile("(\n +- |; |, and )[^\n;,]*`rmfpga doctor`[^\n]*")

func withoutDoctor(text string) string { return seeDoctor.ReplaceAllString(text, "") }

// checkDevice returns only the errors that are not findings: bad usage and interruption.
func (e *examination) checkDevice(ctx context.Context) error {
	if e.StartsModel() {
		e.add("link", Note, "not checked: name a device with --board or --port")
		return nil
	}
	lenient := e.Target
	lenient.Strict = false // What --strict would refuse is a finding here.
	device, err := host.Connect(ctx, lenient)
	if err == nil {
		defer func() { _ = device.Close() }()
		err = e.checkLink(ctx, device)
	}
	switch {
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case exit.Status(err) == exit.Usage:
		return exit.Usagef("%s", withoutDoctor(err.Error()))
	case err != nil:
		e.wrongDesign = exit.Status(err) == exit.Fail
		e.add("link", Fail, "%s", withoutDoctor(err.Error()))
	default:
		e.checkBitstream(device)
	}
	return nil
}

func (e *examination) checkLink(ctx context.Context, device *host.Device) error {
	start, before := time.Now(), device.LinkStats()
	if err := device.Echo(ctx, echoBytes); err != nil {
		return fmt.Errorf("%s: %w", device, err)
	}
	after := device.LinkStats()
	result := fmt.Sprintf("%s echoed %s bytes at %.0f kB/s", device, progress.Count(echoBytes),
		echoBytes/1e3/time.Since(start).Seconds())
	if retries := after.Retries - before.Retries; retries > 0 {
		e.add("link", Note, "%s, with %d packets sent again\nRuns stay correct, but slow down: "+
			"try another cable or no hub, and check that the bitstream met timing.", result, retries)
	} else {
		e.add("link", OK, "%s, with no retry", result)
	}
	return nil
}

func (e *examination) checkBitstream(device *host.Device) {
	id, described := device.Identity(), device.Describe()
	what := fmt.Sprintf("%s, %s, %g MHz, RTL %s", device.Code(), described.Flags, float64(id.ClockHz)/1e6, described.RTLHash)
	switch {
	case described.RTLNote != "":
		e.add("bitstream", failIf(e.Strict && (!described.RTLMatches || id.Simulated)), "%s\nIt %s.", what, described.RTLNote)
	case id.Simulated:
		e.add("bitstream", failIf(e.Strict), "%s\nThis device is simulated: give a board's port to test hardware.", what)
	default:
		e.add("bitstream", OK, "%s", what)
	}
}
