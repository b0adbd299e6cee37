package seeded

// coreFaults lie in the addresses of protocol 2 and in the chain of cores.
var coreFaults = []group{
	{"rm_core_address", cores42, []edit{
		{"only the last core takes what is for all", "mine_o <= named_q || «to_all_q»", "1'b0"},
		{"nobody answers a core that is not there", "beyond_q <= «byte_i >= 8'(CORES)»", "&byte_i"},
	}},
	{"rm_core_hop", cores42, []edit{
		{"a far core's hold is lost", "|| «next_hold_i»", "1'b0"},
		{"ignores a stall", "valid_q ? «!ready_i»", "1'b0"},
	}},
	{"rm_run_control", cores42, []edit{
		{"does not wait for Go", "&& «WAITS_FOR_GO != 0»", "1'b0"},
		{"ignores Finish", "if («finish_i»)", "1'b0"},
	}},
}
