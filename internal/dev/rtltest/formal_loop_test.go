package rtltest

import "testing"

func TestLoopControlLosesRepeatsAndReordersNothing(t *testing.T) {
	t.Parallel()
	Prove(t, Proof{
		Top: "rm_loop_control_proof",
		Sources: []string{"common/rm_pkg.sv", "common/rm_delay.sv", "common/rm_ring_delay.sv", "loop/rm_loop_verdict.sv",
			"loop/rm_loop_buffer.sv", "loop/rm_loop_control.sv"},
		Depth: 8, CoverDepth: 26,
		Bugs: []Bug{
			{"(Depth - 2)", "(Depth - 1)"},                                // overwrites a result
			{"finished_q != reported_q &&", "finished_q != claimed_q &&"}, // repeats an old one
			{"has_room && !judged_again", "has_room"},                     // loses a frame at the entry
			{"cost_i < best_cost_i", "cost_i <= best_cost_i"},             // gives the wrong word
			{">= last_allowed_q", "== last_allowed_q"},                    // misses a limit that falls
		},
	})
}
