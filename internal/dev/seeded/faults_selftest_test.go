package seeded

var selfTestFaults = []group{
	{"rm_random", fast52, []edit{
		{"a tap is off by one", "^ «state_q[TapC+:Width]»", "state_q[TapC+1+:Width]"},
		{"the key's top bit is lost", "«key_i & {64{inject_i}}»", "@ & ~(64'd1 << 63)"},
		{"a test starts from the last one's state", "if («clear_i»)", "1'b0"},
	}},
	{"rm_traffic_generator", fast52, []edit{
		{"a middle bit of the threshold is lost", "«threshold_i[2*s+:2]»", "s == 9 ? @ & 2'b01 : @"},
		{"the threshold's lowest bit is lost", "«threshold_i[1:0]»", "@ & 2'b10"},
		{"the generator runs on between frames", "step_q <= «seed_i || make_i»", "1'b1"},
		{"busy misses its first stage", "busy_o = «make_q» ||", "1'b0"},
		{"the message shares bits with the channel", "<= «random[26*N+:K]»", "random[25*N+:K]"},
	}},
	{"rm_scorer", fast52, []edit{
		{"one wrong bit is no frame error", "frame_error_o <= «weight != '0»", "weight > 1"},
		{"every error is undetected", "&& «trusted_q[M-1]»", "1'b1"},
		{"iterations come from the next frame", "<= «waiting_iterations_q[8*M-1-:8]»", "waiting_iterations_q[8*M-9-:8]"},
		{"the top coordinate is never wrong", "<= «sent_i ^ word_i»", "@ & ~(N'(1) << (N - 1))"},
		{"bit errors lose their fifth bit", "bit_errors_q <= «weight»", "@ & ~(M + 1)'(16)"},
	}},
	{"rm_popcount", fast52, []edit{
		{"four ones count as none", "{«&bits_i[4*i+:4]»,", "1'b0"},
	}},
	{"rm_signature", fast52, []edit{
		{"the order of results is not signed", "<= «stir(signature_o)» ^", "signature_o"},
		{"signs beyond its count", "valid_i && «!done»", "1'b1"},
		{"keeps the last test's signature", "if («load_i») {valid_q", "1'b0"},
	}},
	{"rm_counter", fast52, []edit{
		{"the carry at 2^16 is lost", "(S + 1)'(«carry_q[1]»)", "1'b0"},
		{"the carry at 2^48 is lost", "S'(«carry_q[3]»)", "1'b0"},
		{"a capture does not wait for the carries", "if («capture_q[i]»)", "capture_i"},
	}},
	{"rm_countdown", fast52, []edit{
		{"done ignores the high segments", "low_zero_q && «high_zero_q»", "1'b1"},
		{"done comes a step late", "== «S'(step)»", "S'(0)"},
		{"a borrow always ripples on", "&& «left_q[(i-1)*S+:S] == '0»", "1'b1"},
	}},
	{"rm_selftest", fast52, []edit{
		{"a limit of no errors stops at once", "has_error_limit_q <= «!errors_reached»", "1'b1"},
		{"the error limit is ignored", "room_i && «!enough_errors_q»", "1'b1"},
		{"frames are made without room", "run_i && «room_i» &&", "1'b1"},
		{"ends with frames still being made", "&& «!generating»", "1'b1"},
		{"the threshold follows later requests", "if («restart_q») threshold_q", "1'b1"},
	}},
	{"rm_timing_monitor", fast52, []edit{
		{"latencies are a cycle short", "<= «delayed_now_q - entered»", "@ - 1'b1"},
		{"the least latency is the last", "shorter_q <= «latency_q < min_q»", "1'b1"},
		{"a stale comparison lowers the greatest latency", "&& «!successive_q»", "1'b1"},
		{"an unasked result goes unnoticed", "unasked_o <= «result_i && !holding_q»", "1'b0"},
		{"idle cycles count as busy", ".step_i («holding_q»)", "1'b1"},
		{"passes are counted as frames", ".step_i («pass_i»)", "accepted_i"},
	}},
}
