package verify_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/host/hosttest"
	"github.com/rmfpga/rmfpga/rm"
	"github.com/rmfpga/rmfpga/verify"
)

// open returns a fake device. With a board or the model, set Job.Target in place of Job.Device.
func open(fault func(core int, result *rm.Result)) *host.Device {
	design, _ := rm.NewDesign(rm.Settings{"m": "4", "r": "2"})
	port, _ := hosttest.New(hosttest.Options{Design: design, Fault: fault})
	device, err := host.Open(context.Background(), port, host.Options{})
	if err != nil {
		log.Fatal(err)
	}
	return device
}

// Send 1,000 random codewords with one error each.
func ExampleRun() {
	device := open(nil)
	report, err := verify.Run(context.Background(), verify.Job{
		Device:  device,
		Traffic: verify.Traffic{Seed: 1, Frames: new(uint64(1000)), Weight: new(1)},
	})
	_ = device.Close()
	fmt.Println(report.Conclusion())
	fmt.Println("error:", err)
	// Output:
	// PASS: 0 mismatches in 1,000 frames, simulated
	// error: <nil>
}

// Send a frame of your own to a device whose bit 3 is wrong.
func ExampleRun_mismatch() {
	device := open(func(_ int, result *rm.Result) { result.Word.Flip(3) })
	report, _ := verify.Run(context.Background(), verify.Job{
		Device:  device,
		Traffic: verify.Traffic{Own: []rm.Frame{{Bits: rm.Word{0x00ff}}}},
	})
	_ = device.Close()
	fmt.Println(report.Verdict, "at bits", report.Failures[0].DifferingBits)
	// Output: fail at bits [3]
}
