package export

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/rm"
)

func framesOf(count int, frame func(i int) timedFrame) []timedFrame {
	frames := make([]timedFrame, count)
	for i := range frames {
		frames[i] = frame(i)
	}
	return frames
}

func TestPacingKeepsItsPromise(t *testing.T) {
	const period = 2
	p := buildPaced(t, period, "-O0")
	random, signal := rand.New(rand.NewPCG(1, 1)), p.signal(1)
	slowest := noise(random, period)
	for golden := must(rm.NewEnsembleReference(p.design.Design)); must(golden.Decode(slowest.values)).Iterations < p.design.Nmax; {
		slowest = noise(random, period)
	}
	slow := func(gap int) timedFrame { return timedFrame{gap: gap, values: slowest.values} }
	unpressed := loopCycles(6, 3) + pacerThreshold - 1 // frames
	// after returns a long gap for the first frame of each burst.
	after := func(i, burst, pause int) int {
		if i%burst == 0 {
			return pause
		}
		return period
	}
	for _, test := range []struct {
		name   string
		frames []timedFrame
		cuts   bool
	}{
		{"signal", framesOf(3000, func(int) timedFrame { return signal(period) }), false},
		{"bursts too short for pressure", framesOf(2*unpressed, func(i int) timedFrame { return slow(after(i, unpressed, 2000)) }), false},
		{"noise", framesOf(3000, func(int) timedFrame { return noise(random, period) }), true},
		{"the slowest frames", framesOf(1500, func(int) timedFrame { return slow(period) }), true},
		{"bursts of them", framesOf(1000, func(i int) timedFrame { return slow(after(i, 100, 2*i)) }), true},
		{"packets among noise, with jitter", framesOf(4000, func(i int) timedFrame {
			gap := period + random.IntN(8)/7*random.IntN(9)
			if i/200%2 == 0 {
				return signal(gap)
			}
			return noise(random, gap)
		}), true},
	} {
		outcomes := p.keepsPromise(t, test.frames)
		if cuts := slices.ContainsFunc(outcomes, func(o outcome) bool { return o.cutShort }); cuts != test.cuts {
			t.Errorf("%s: a frame is cut short is %v", test.name, cuts)
		}
		t.Logf("%s: latency up to %d", test.name, slices.MaxFunc(outcomes, func(a, b outcome) int { return a.latency - b.latency }).latency)
	}

	// Outside the promise the input stalls, and every frame still gets its result and its tag.
	const sinkStarts = 3000
	outcomes := p.run(t, framesOf(2500, func(int) timedFrame { return signal(1) }), sinkStarts)
	if held := slices.IndexFunc(outcomes, func(o outcome) bool { return o.taken >= sinkStarts }); held < 1024+128 {
		t.Errorf("the wrapper held only %d frames, which is fewer than its buffer and its queue do", held)
	}
}

func TestTheStatedLatencyRestsOnTheLoopOfTheRTL(t *testing.T) {
	needVerilator(t)
	folder := exportOf(t, designOf(rm.Ensemble, 3, 1, ""))
	var checks strings.Builder
	for m := 2; m <= 8; m++ {
		for r := 1; r < m; r++ {
			fmt.Fprintf(&checks, "if (rm_ensemble_pkg::loop_cycles(%d, %d) != %d) $error(\"mend loopCycles for RM(%[1]d,%[2]d)\");\n", m, r, loopCycles(m, r))
		}
	}
	folder["loops.sv"] = fmt.Appendf(nil, "module loops;\n%sendmodule\n", &checks)
	run(t, written(t, folder, "ip"), true, `\A\z`, strings.Fields("verilator --lint-only --top-module loops -f files.f loops.sv")...)
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
