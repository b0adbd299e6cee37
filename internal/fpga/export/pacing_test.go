package export

import (
	"encoding/csv"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/system/atomicfile"
	"github.com/rmfpga/rmfpga/rm"
)

var pacingTable = flag.String("pacing-table", "", "measure pacing on the RTL, and write the figures to this `file`")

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

// TestMeasurePacing is `make pacing`. Every period gets the same frames.
func TestMeasurePacing(t *testing.T) {
	if *pacingTable == "" {
		t.Skip("`make pacing` runs this")
	}
	testenv.Slow(t)
	const packet, silence = 64, 192 // frames
	rows := [][]string{strings.Fields("traffic period signal_frames frame_errors unpaced_frame_errors cut_short mean_latency most_latency stated_latency")}
	for _, period := range []int{2, 4, 8, 16} {
		p := buildPaced(t, period, "-O1")
		random, signal := rand.New(rand.NewPCG(1, 1)), p.signal(1)
		steady := framesOf(500_000, func(int) timedFrame { return signal(period) })
		packets := framesOf(400_000, func(i int) timedFrame {
			if i%(silence+packet) < silence {
				return noise(random, period)
			}
			return signal(period)
		})
		for i, frames := range [][]timedFrame{steady, packets} {
			var count, errors, unpacedErrors, cut, latencies, most int
			for j, o := range p.keepsPromise(t, frames) {
				if most = max(most, o.latency); frames[j].sent != nil {
					count, latencies, cut = count+1, latencies+o.latency, cut+oneIf(o.cutShort)
					errors += oneIf(!o.got.Word.Equal(frames[j].sent))
					unpacedErrors += oneIf(!o.unpaced.Word.Equal(frames[j].sent))
				}
			}
			if i == 0 && 10*errors > 11*unpacedErrors {
				t.Errorf("period %d loses %d frames of a steady channel, against %d with no pacing", period, errors, unpacedErrors)
			}
			rows = append(rows, strings.Fields(fmt.Sprintln([]string{"steady", "packets"}[i], period, count, errors, unpacedErrors, cut,
				latencies/count, most, Latency(p.design, period))))
			t.Log(rows[len(rows)-1])
		}
	}
	if err := atomicfile.Write(*pacingTable, func(w io.Writer) error { return csv.NewWriter(w).WriteAll(rows) }); err != nil {
		t.Fatal(err)
	}
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
