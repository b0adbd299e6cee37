package export

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/seeded"
	"github.com/rmfpga/rmfpga/internal/dev/testenv"
)

var errStalls = errors.New("the queue fills")

// A move is one cycle of rm_pacing_proof, for one choice of its inputs.
type move struct {
	to              int32
	arrives, leaves bool
}

var inputChoices = [...][]string{{}, {"send_i"}, {"codeword_i"}, {"send_i", "codeword_i"}}

// explore returns the moves from every state that the circuit can reach, and the frames inside in each.
func explore(c *circuit) (moves [][len(inputChoices)]move, inside []uint8, err error) {
	states, numbers := []state{{}}, map[state]int32{{}: 0}
	inside = []uint8{0}
	for first := 0; first < len(states); first = len(moves) {
		batch := states[first:min(first+64, len(states))]
		moves = append(moves, make([][len(inputChoices)]move, len(batch))...)
		for choice, high := range inputChoices {
			next := c.step(batch, high...)
			stalls, arrives, leaves := c.output("stalls_o"), c.output("arrives_o"), c.output("leaves_o")
			for i := range batch {
				if stalls>>i&1 == 1 {
					return nil, nil, errStalls
				}
				to, known := numbers[next[i]]
				held := inside[first+i] + uint8(arrives>>i&1) - uint8(leaves>>i&1)
				if !known {
					to = int32(len(states))
					numbers[next[i]], states, inside = to, append(states, next[i]), append(inside, held)
				} else if inside[to] != held {
					return nil, nil, errors.New("a frame is lost or repeated")
				}
				moves[first+i][choice] = move{to, arrives>>i&1 == 1, leaves>>i&1 == 1}
			}
		}
	}
	return moves, inside, nil
}

// worstLatency returns the most cycles from a frame's arrival to its result, along any path of moves.
// It returns more than limit if there is a longer wait, or an endless one.
func worstLatency(moves [][len(inputChoices)]move, inside []uint8, limit int) (worst int) {
	// Results keep their order, so a frame has left once as many have as were inside with it.
	// waits[due][s] is the most cycles in which that many can leave from state s, or 0 if not yet known.
	waits := make([][]uint8, slices.Max(inside)+1)
	for due := range waits {
		waits[due] = make([]uint8, len(moves))
	}
	var wait func(from int32, due uint8) uint8
	wait = func(from int32, due uint8) (most uint8) {
		if due == 0 || waits[due][from] != 0 {
			return waits[due][from]
		}
		waits[due][from] = uint8(limit + 1) // A path that comes back here never ends.
		for _, m := range moves[from] {
			most = max(most, 1+wait(m.to, due-uint8(oneIf(m.leaves))))
		}
		waits[due][from] = min(most, uint8(limit+1))
		return waits[due][from]
	}
	for _, choices := range moves {
		for _, m := range choices {
			if m.arrives {
				worst = max(worst, int(wait(m.to, inside[m.to])))
			}
		}
	}
	return worst
}

// pacingCircuit returns rm_pacing_proof as gates, after any edits, which are pairs of old and new text.
func pacingCircuit(t *testing.T, faults ...seeded.Fault) *circuit {
	t.Helper()
	yosys, dir := testenv.Tool(t, "yosys"), t.TempDir()
	var text []byte
	for _, name := range strings.Fields("common/rm_pkg common/rm_fifo common/rm_delay common/rm_ring_delay loop/rm_loop_verdict " +
		"loop/rm_loop_buffer loop/rm_loop_control export/rm_axis_pacer formal/rm_pacing_proof") {
		text = append(text, must(os.ReadFile(testenv.Root("rtl", name+".sv")))...)
	}
	files := map[string][]byte{"all.sv": text}
	for _, f := range faults {
		if err := f.Apply(files); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.WriteFile(filepath.Join(dir, "all.sv"), files["all.sv"], 0o644); err != nil {
		t.Fatal(err)
	}
	run(t, dir, true, "", yosys, "-q", "-p", "read_verilog -sv -defer all.sv; hierarchy -check -top rm_pacing_proof; proc; "+
		"setattr -mod -unset keep_hierarchy; flatten; memory_collect; memory_map; opt_clean; techmap; setundef -zero -init; opt -full; "+
		"dffunmap; aigmap; opt_clean; write_aiger -ascii -symbols circuit.aag")
	return must(parseCircuit(string(must(os.ReadFile(filepath.Join(dir, "circuit.aag"))))))
}

// The promise rests on sums over many cycles, which SAT solvers could not settle, so this visits every state.
func TestPacingIsProvedAtASmallSize(t *testing.T) {
	const loop, nmax, period, threshold = 4, 3, 2, 4 // as in rm_pacing_proof
	moves, inside, err := explore(pacingCircuit(t))
	if err != nil {
		t.Fatal(err)
	}
	bound := latencyBound(loop, nmax, period, threshold)
	worst := worstLatency(moves, inside, bound)
	if t.Logf("%d states, with a latency of up to %d cycles", len(moves), worst); worst > bound || worst <= nmax*loop {
		t.Errorf("the worst latency should be more than a slow frame's own %d cycles, and at most %d", nmax*loop, bound)
	}
	if _, _, err := explore(pacingCircuit(t, seeded.In("", "a short queue", "«THRESHOLD + LOOP_CYCLES + Margin»", "THRESHOLD"))); !errors.Is(err, errStalls) {
		t.Errorf("with too short a queue, got %v", err)
	}
}
