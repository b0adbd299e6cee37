package hosttest_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/host/hosttest"
	"github.com/rmfpga/rmfpga/rm"
)

// Check that a program notices a fault in one core of a device.
func ExampleNew() {
	ctx := context.Background()
	design, _ := rm.NewDesign(rm.Settings{"design": rm.Ensemble, "m": "4", "r": "2"})
	port, err := hosttest.New(hosttest.Options{Design: design, Cores: 4, Fault: func(core int, result *rm.Result) {
		if core == 2 {
			result.Word.Flip(0)
		}
	}})
	if err != nil {
		log.Fatal(err)
	}
	device, err := host.Open(ctx, port, host.Options{})
	if err != nil {
		log.Fatal(err)
	}
	golden, err := design.Golden(0)
	if err != nil {
		log.Fatal(err)
	}

	if _, err := device.SelfTest(ctx, host.SelfTest{P: 0.01, Frames: 400, SignedFrames: 400}); err != nil {
		log.Fatal(err)
	}
	check, err := device.CheckSelfTest(ctx, golden, nil)
	fmt.Println(check.Frames, "frames checked, faulty cores:", check.FaultyCores, "error:", err)
	_ = device.Close()
	// Output: 400 frames checked, faulty cores: [2] error: <nil>
}
