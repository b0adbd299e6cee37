package seeded

// softFaults are those that `make mutants` does not reach or seldom picks: the soft channel, and
// a result buffer that goes wrong only when it is full.
var softFaults = []group{
	{"rm_alias_sampler", soft52, []edit{
		{"a draw at the threshold counts as below it", "«draw_q[23:Q] < entry_q[23:Q]»", "draw_q[23:Q] <= entry_q[23:Q]"},
		{"the threshold's lowest bit is lost", "<= «entry_i»;", "@ & ~(24'd1 << Q)"},
		{"the last entry is never written", "if («write_i»)", "@ && index_i != '1"},
	}},
	{"rm_value_generator", soft52, []edit{
		{"one coordinate is never negated", "negated_if(«sent_o[z]», value)", "@ && z != 7"},
		{"two coordinates share a draw", "(«random[24*z+:24]»)", "random[24*(z == 9 ? 8 : z)+:24]"},
		{"busy misses its first stage", "busy_o = «make_q» ||", "1'b0"},
	}},
	{"rm_run_control", soft52, []edit{
		{"the queue of soft frames overflows", "«backlog_q < 8'(MaxBacklog)»", "1'b1"},
	}},
	{"rm_loop_buffer", soft52, []edit{
		{"is never full", "= «used_q < (ADDRESS_BITS + 1)'(Depth - 2)»", "1'b1"},
		{"takes two frames too many", "«(ADDRESS_BITS + 1)'(Depth - 2)»", "@ + 2'd3"},
	}},
	{"rm_scorer", ensemble52, []edit{
		{"a wrong frame is lost only if it is not trusted", "lost_q <= «weight != '0» ||", "1'b0"},
		{"a right frame that is not trusted is not lost", "|| «!trusted_q[M-1]»", "1'b0"},
		{"an error that is not trusted is undetected", "&& «trusted_q[M-1]»", "1'b1"},
	}},
	{"rm_loop_buffer", ensemble52, []edit{
		{"is never full in the ensemble decoder", "= «used_q < (ADDRESS_BITS + 1)'(Depth - 2)»", "1'b1"},
	}},
	{"rm_loop_buffer", soft63, []edit{
		{"is never full in RM(6,3)", "= «used_q < (ADDRESS_BITS + 1)'(Depth - 2)»", "1'b1"},
	}},
}
