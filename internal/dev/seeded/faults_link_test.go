package seeded

var linkFaults = []group{
	{"rm_crc32", fast52, []edit{
		{"starts from zero", "crc_o <= «'1»", "32'd0"},
	}},
	{"rm_fifo", fast52, []edit{
		{"is never full", "= «!stored_q[ADDRESS_BITS]»", "1'b1"},
		{"overwrites a fetched item", "&& («!fetched_valid_q || out_free»)", "1'b1"},
		{"counts a store beside a fetch", "if («store != fetch»)", "store || fetch"},
		{"is empty with an item fetched", "&& «!fetched_valid_q» && !out_valid_o", "1'b1"},
		{"a fetched item outlives reset", "fetched_valid_q <= «1'b0»", "fetched_valid_q"},
	}},
	{"rm_packet_rx", fast52, []edit{
		{"accepts any CRC", "&& «crc == Residue»", "1'b1"},
		{"ignores a byte of the CRC", "&& «crc == Residue»", "crc[23:0] == Residue[23:0]"},
		{"accepts a bad escape", "intact_o <= «!broken_q»", "1'b1"},
		{"a bad escape spoils every later packet", "if («plain_end_q») broken_q", "1'b0"},
		{"swaps the two escapes", ": «in_data_i[0]» ?", "!@"},
		{"reads on during a request", "&& «!hold_i»", "1'b1"},
		{"keeps bytes of the last packet", "if («plain_end_q») held_valid_q", "1'b0"},
	}},
	{"rm_packet_tx", fast52, []edit{
		{"does not escape an escape", "|| «held_q == rm_link_pkg::Escape»", "1'b0"},
		{"does not escape the CRC's last byte", "needs_escape = «held_q == rm_link_pkg::End» ||", "@ && phase_q != CLOSE"},
		{"ignores a stall", "if («!out_valid_o || out_ready_i»)", "1'b1"},
		{"sends no busy mark", "(«mark_i && !out_valid_o»)", "1'b0"},
	}},
	{"rm_request_parser", fast52, []edit{
		{"answers a reply", "&& «!is_reply_q»", "1'b1"},
		{"accepts half a header", "intact_i && «in_body» &&", "1'b1"},
		{"accepts part of a word", "&& «word_bytes_q == '0» &&", "1'b1"},
		{"accepts 256 words", "&& «!too_many_q»", "1'b1"},
		{"accepts no words", "<= «body_bytes_q != '0» &&", "1'b1"},
		{"the length of a body wraps", "if («!(&body_bytes_q)»)", "1'b1"},
		{"accepts an unknown kind", "default: well_formed_o <= «1'b0»", "1'b1"},
		{"damage is not reported", "damaged_o <= «end_i && !intact_i && header_seen_q[6]»", "1'b0"},
	}},
	{"rm_reply_builder", fast52, []edit{
		{"a refusal carries data", "if («status_i > rm_link_pkg::Running»)", "1'b0"},
		{"a running test gives no report", "if («status_i > rm_link_pkg::Running»)", "status_i != rm_link_pkg::Ok"},
		{"the sequence number loses its top byte", "8'(status_i), «sequence_i»,", "@ & 16'h00FF"},
		{"a stall takes a result", "result_ready_o <= «step_q» &&", "1'b1"},
		{"is done before the end has left", "out_end_o && «out_ready_i»", "1'b1"},
	}},
	{"rm_dispatcher", fast52, []edit{
		{"ignores the session's top bit", "<= «session_i == session_q»", "session_i[30:0] == session_q[30:0]"},
		{"a session outlives reset", "!(«open_o» && same_session_q)", "1'b1"},
		{"decodes during a self-test", "if («takes_words_q && testing_o»)", "1'b0"},
		{"a refused Stop still stops", "abort_o <= «accepted» &&", "1'b1"},
		{"Stop does nothing", "|| «kind_i == rm_link_pkg::Stop»", "1'b0"},
		{"a dropped packet leaves its words", "finished_o <= «drop_i»", "1'b0"},
		{"a stall is not reported", "if («stalled_i»)", "1'b0"},
		{"a finished test keeps the queues", "if («!running_i») testing_o", "1'b0"},
		{"replies before the capture is done", "if («timer_q[2]»)", "1'b1"},
	}},
	{"rm_run_control", fast52, []edit{
		{"waits for ever for a result", "(«stall» || unasked_i)", "1'b0"},
		{"a result does not renew patience", "!feed_o || «result_i»)", "1'b0"},
		{"a fault does not block the next burst", "&& «!stalled_o && !spurious_o»", "1'b1"},
		{"a fault outlives Open", "if («rst_i || abort_i || start_i») {stalled_o", "rst_i || start_i"},
		{"seeds for a cycle less", "<= «7'(SeedCycles - 2)»", "7'(SeedCycles - 3)"},
		{"the counters get no time to settle", "<= «7'(SettleCycles - 2)»", "7'd0"},
		{"a burst keeps the last one's timing", "clear_o <= «decode_i» ||", "1'b0"},
	}},
	{"rm_decoder_shell", folded52, []edit{
		{"ignores the decoder's stall", "free = «!valid_q || ready»", "1'b1"},
	}},
	{"rm_decoder_shell", fast52, []edit{
		{"never resets the decoder", "rst_q <= «rst_i»", "1'b0"},
	}},
	{"rm_identity", fast52, []edit{
		{"claims the other tie rule", "«rm_design_pkg::TIE_SMALLEST != 0»", "!@"},
		{"claims twice its window", "«16'(WindowBytes)»", "@ << 1"},
	}},
	{"rm_engine", fast52, []edit{
		{"a Poll empties the queues of a test", "(finished_i && «!testing_i»)", "1'b1"},
		{"a test's results fill the reply queue", "result_valid && «!testing_i»", "1'b1"},
	}},
	{"rm_server", fast52, []edit{
		{"the trouble light never clears", "|| («reply && kind == rm_link_pkg::Open»)", "1'b0"},
	}},
	{"rm_uart_rx", serial42, []edit{
		{"starts on a level", "if («last_level_q» && !level)", "1'b1"},
		{"keeps a byte that has no stop bit", "valid_o <= «level»", "1'b1"},
		{"takes a glitch for a start bit", "if («bits_left_q == StartBit && level»)", "1'b0"},
	}},
	{"rm_uart_tx", serial42, []edit{
		{"sends no stop bit", "bits_left_q <= «BitsPerByte»", "4'd9"},
		{"sends two stop bits", "bits_left_q <= «BitsPerByte»", "4'd11"},
	}},
	{"rm_uart_timer", serial42, []edit{
		{"samples at the edge of a bit", ": «Start»;", "Step"},
		{"runs 3% fast", "} + «Step» :", "Step + (Step >> 5)"},
	}},
}
