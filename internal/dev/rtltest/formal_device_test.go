package rtltest

import (
	"errors"
	"testing"
)

func TestFIFOLosesRepeatsAndReordersNothing(t *testing.T) {
	t.Parallel()
	Prove(t, Proof{
		Top:     "rm_fifo_proof",
		Sources: []string{"common/rm_fifo.sv"},
		Depth:   5, CoverDepth: 16,
		Bugs: []Bug{
			{"fetch || (fetched_valid_q && !out_free)", "fetch"},
			{"if (out_free && fetched_valid_q) out_data_o", "if (fetched_valid_q) out_data_o"},
		},
	})
}

func TestParserReturnsToIdleFromAnyState(t *testing.T) {
	t.Parallel()
	Prove(t, Proof{
		Top: "rm_parser_proof",
		Sources: []string{
			"link/rm_link_pkg.sv", "link/rm_crc32.sv", "link/rm_packet_rx.sv", "link/rm_request_parser.sv",
			"device/rm_dispatcher.sv",
		},
		Depth: 20,
		Bugs: []Bug{
			{"escaped_q <= is_escape;", "if (!is_end) escaped_q <= is_escape;"},
			{"if (rst_i || end_i)", "if (rst_i || (end_i && in_body))"},
		},
	})
}

var counters = Proof{
	Top:     "rm_counters_proof",
	Sources: []string{"selftest/rm_counter.sv", "selftest/rm_countdown.sv"},
	Depth:   8,
	Bugs: []Bug{
		{"if (capture_q[i])", "if (capture_i)"},
		{"== S'(step)", "== '0"},
	},
}

func TestCountersAgreeWithPlainOnes(t *testing.T) {
	t.Parallel()
	Prove(t, counters)
}

func TestRunnerRefusesAnEmptyProof(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		bug     Bug
		refuted bool
	}{
		"a cover out of reach":       {Bug{"cover (done)", "cover (done && left_q != 0)"}, true},
		"a probe of no signal":       {Bug{") up (", ") renamed ("}, false},
		"a bug that applies nowhere": {Bug{"no such text", ""}, false},
	} {
		if err := Check(t, counters, &c.bug); err == nil || errors.Is(err, ErrRefuted) != c.refuted {
			t.Errorf("%s gave %v", name, err)
		}
	}
}
