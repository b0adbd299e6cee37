package verify

import (
	"slices"
	"testing"

	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/wire"
	"github.com/rmfpga/rmfpga/rm"
)

func fakeOf(name string, cores int) *wire.Fake {
	d, _ := rm.NewDesign(rm.Settings{"design": name, "m": "4", "r": "2"})
	return wire.NewFakeOf(d, cores)
}

func TestASoftDevicePassesEachKindOfTraffic(t *testing.T) {
	for shown, traffic := range map[string]Traffic{
		"self-test, long count": {},
		"Eb/N0 = 2 dB":          {EbN0: new(2.0), Frames: new(uint64(300))},
		"p = 0.1":               {P: new(0.1), Frames: new(uint64(300))},
		"weight 2":              {Weight: new(2), Frames: new(uint64(300))},
		"only a sample":         {Exhaustive: true},
	} {
		report, err := Run(t.Context(), newJob(t, fakeOf(rm.Soft, 1), traffic))
		expect(t, report, err, Pass, exit.Pass, shown, "soft RM(4,2)")
	}
}

func TestASoftMismatchShowsItsValues(t *testing.T) {
	fake := fakeOf(rm.Soft, 1)
	fake.Fault = func(_ int, result *rm.Result) { result.Word.Flip(2) }
	values := rm.Values{-3, 0, 1, 2, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, -1}
	report, err := Run(t.Context(), newJob(t, fake, Traffic{Own: []rm.Frame{{Values: values}}}))
	expect(t, report, err, Fail, exit.Fail, "received  -3 0 1 2 3 3 3 3 3 3 3 3 3 3 3 -1\n", "at bits 2\n")
}

func TestAFaultInOneCoreIsNamed(t *testing.T) {
	for _, name := range []string{rm.Fast, rm.Soft} {
		fake := fakeOf(name, 3)
		fake.Fault = func(core int, result *rm.Result) {
			if core == 2 && result.Word[0]%8 == 5 {
				result.Iterations++
			}
		}
		report, err := Run(t.Context(), newJob(t, fake, frames(2*batchFrames+1)))
		expect(t, report, err, Fail, exit.Fail, ", in core 2\n", "Faulty cores, counted from 0: 2.", "through all 3 cores")
		if !slices.Equal(report.FaultyCores, []int{2}) || report.Frames != 2*batchFrames+1 {
			t.Errorf("%d frames, and faulty cores %v", report.Frames, report.FaultyCores)
		}
	}
}

func TestAFaultInAnyFieldOfAResultIsAMismatch(t *testing.T) {
	for _, name := range rm.DesignNames() {
		for _, field := range fakeOf(name, 1).Fields() {
			fake := fakeOf(name, 1)
			fake.Fault = func(_ int, result *rm.Result) { field.Set(result, field.Get(result)^min(field.Bits, 8)) }
			report, err := Run(t.Context(), newJob(t, fake, frames(3)))
			expect(t, report, err, Fail, exit.Fail, "3 mismatches", "in "+field.Name+": expected")
		}
	}
}
