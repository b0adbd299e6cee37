package seeded

var decoderFaults = []group{
	{"rm_ipa_decoder", fast52, []edit{
		{"a message beside a word that is no codeword", "<= «result_codeword» ? result_message", "1'b1"},
		{"the output ignores a stall", "result_ready = «!out_valid_o || out_ready_i»;", "1'b1"},
		{"a result outlives reset", "if («rst_i») out_valid_o <= 1'b0", "1'b0"},
		{"iterations lose a bit", "<= «8'(result_iterations)»", "@ & 8'hFD"},
	}},
	{"rm_control", fast52, []edit{
		{"iterations count from 0", "«CountWidth'(1)», new_tag}", "CountWidth'(0)"},
		{"a write outlives reset", "write_q <= «!rst_i» &&", "1'b1"},
	}},
	{"rm_control", folded52, []edit{
		{"a screened codeword is not flagged", "{in_word_i, «1'b1»,", "1'b0"},
	}},
	{"rm_admission", fast52, []edit{
		{"takes a frame without room", "in_ready_o = «has_room_i» &&", "1'b1"},
		{"a new frame collides with a returning one", "pass_free_i && «!back_again_i» &&", "1'b1"},
	}},
	{"rm_admission", folded52, []edit{
		{"a codeword collides with a finished frame", "may_bypass = «!back_done_i»", "1'b1"},
	}},
	{"rm_admission", paper52, []edit{
		{"the paper's design takes two frames at once", "&& «loop_q == Open»", "1'b1"},
	}},
	{"rm_feeder", fast52, []edit{
		// The iteration lies above the tag's 7 bits.
		{"a pass that repeats is not signalled", "first_step_o <= «start_i»;", "@ && frame_i[8:7] == 2'd1"},
	}},
	{"rm_feeder", folded52, []edit{
		{"a pass is one step short", "== «StepWidth'(STEPS - 2)»", "StepWidth'(STEPS - 3)"},
	}},
	{"rm_recirculation", fast52, []edit{
		{"frames in the pass outlive reset", "in_loop_q <= «'0»;", "in_loop_q << 1"},
	}},
	{"rm_recirculation", folded52, []edit{
		{"a waiting frame is forgotten", "if («again_o && !pass_free_i»)", "1'b0"},
		{"a waiting frame is overwritten", "if («returning_o || STEPS == 1»)", "1'b1"},
	}},
	{"rm_result_buffer", fast52, []edit{
		{"keeps one place too few spare", "< «TagWidth'(Depth - 2)»", "TagWidth'(Depth - 1)"},
		{"reads a result not yet written", "advance && «read_tag_q != ordered_tag_q»", "read_tag_q != claim_tag_o"},
		{"stalled data change", "if («advance») out_data_o", "1'b1"},
		{"laps outlive reset", "laps_q <= «'1»;", "laps_q"},
		{"one place is never marked", "if («write_i» && write_tag_i", "@ && place != 37"},
	}},
	{"rm_verdict", fast52, []edit{
		{"stops an iteration early", "!= «CountWidth'(LastIteration)»", "CountWidth'(LastIteration - 1)"},
		{"a flip of the top bit is no change", "«flips_i != '0»", "flips_i[N-2:0] != '0"},
		{"goes on without a change", "= «changed» &&", "1'b1"},
		{"the codeword flag skips a check", "= «syndrome == '0»", "(syndrome & ~N'(8)) == '0"},
		{"never stops on a codeword", "|| «SHORTCUT != 0 && codeword_o»", "1'b0"},
	}},
	{"rm_screen", folded52, []edit{
		{"skips the overall parity", "<= «syndrome_q == '0»", "syndrome_q[N-1:1] == '0"},
		{"ignores a stall", "in_ready_o = «!out_valid_o || out_ready_i»", "1'b1"},
		{"a frame outlives reset", "valid_q <= «1'b0»; out_valid_o", "valid_q"},
	}},
	{"rm_folded_pass", folded52, []edit{
		{"the total is never cleared", "(«first_step» ? '0", "1'b0"},
		{"one lane loses its last direction", "late_direction_q <= «Schedule[DirectionBits*late_step+:M]»", "lane == 1 && &late_step ? M'(0) : @"},
		{"the direction after the last one votes", "begin direction_q <= «Schedule[DirectionBits*step_i+:M]»; late", "@ == 0 ? M'(1) : @"},
		{"one vote of one lane is stuck at 0", ".votes_i(«votes»)", "@ & ~((LANES * N)'(1) << 9)"},
	}},
	{"rm_sliced_add", folded52, []edit{
		{"a carry does not propagate", "a & b | «carry & (a ^ b)»", "p == 3 ? WIDTH'(0) : @"},
	}},
	{"rm_project", folded52, []edit{
		{"OR in place of XOR", "(«word_i ^ partners»)", "word_i | partners"},
	}},
	{"rm_rearrange", folded52, []edit{
		{"one direction votes for half of each pair", "(«smaller | larger»)", "direction == 5 ? smaller : @"},
	}},
	{"rm_fod_argmax", folded52, []edit{
		{"tie rule smallest ignores the sign", "? «lower[N-1:0]» : '0", "N'(0)"},
	}},
	{"rm_fod_fht", folded52, []edit{
		{"ties are ranked on the word as it came", "word = «reversed ^ matching»", "reversed"},
	}},
	{"rm_fod_argmax", paper52, []edit{
		{"the last of equal scores wins", "? lower[N-1:0] : «'0»", "{N{1'b1}}"},
		{"the lowest bit of a score is ignored", "«upper[p*N+:N] & ~lower[p*N+:N]» |", "p == 1 ? N'(0) : @"},
	}},
	{"rm_fod_hadamard", paper52, []edit{
		{"a butterfly lacks its carry", ".carry_i(«Subtracts»)", "s == 2 ? N'(0) : @"},
		{"a magnitude is a ones' complement", ".carry_i(«negative»)", "N'(0)"},
		{"a zero first half takes plus", "a_negative = «negative | zero & negative >> PairStride»", "negative"},
		{"a zero second half takes plus", "| «zero >> PairStride & negative»", "N'(0)"},
	}},
	{"rm_fod_table", fast52, []edit{
		{"one bit of one entry is wrong", "= «Patterns[s*Width+:Width]»", "@ ^ Width'(s == 1234)"},
		{"an address line of one port is stuck", "entries[«syndrome_b_i»]", "@ | Checks'(4)"},
	}},
	{"rm_fod_unpack", fast52, []edit{
		{"a check lacks a term", "syndrome_i[9] ^ e11 ^ e14 ^ «e15»", "1'b0"},
	}},
	{"rm_project_checks", fast52, []edit{
		{"the overall parity is lost", "N'(«syndrome[0]»)", "1'b0"},
	}},
	{"rm_majority31", fast52, []edit{
		{"a late four is ignored", "(low | late_a | «late_b»)", "WIDTH'(0)"},
		{"two eights are not sixteen", "sixteen | «eight & eight_q»", "WIDTH'(0)"},
		{"four fours are not sixteen", "at_least_16 = «sixteen» |", "WIDTH'(0)"},
	}},
	{"rm_count_column", fast52, []edit{
		{"one counter loses a carry", "sum_carry = «left_sum & right_sum»", "i == 4 ? WIDTH'(0) : @"},
	}},
	{"rm_message", fast52, []edit{
		{"one message bit is stuck", "message_o[Row] = «coefficients[u]»", "Row != 11 && @"},
	}},
	{"rm_encoder", fast52, []edit{
		{"one row is left out", "= «message_i[Row]»", "Row != 3 && @"},
	}},
}

// rm63Faults each break one unit among the hundreds of the default design, or one of its wires.
// Depth 1 is the inner voters, whose children are the FODs, and depth 0 the outer voter.
var rm63Faults = []group{
	{"rm_aggregate_level", fast63, []edit{
		{"FOD 0 corrects nothing", childFlips, "DEPTH == 1 && Child == 0 ? '0 : @"},
		{"FOD 417 corrects nothing", childFlips, "Child == 417 ? '0 : @"},
		{"FOD 650 has an output stuck at 0", childFlips, "Child == 650 ? @ & 16'h7FFF : @"},
		{"FOD 88 has its lowest output stuck at 0", childFlips, "Child == 88 ? @ & 16'hFFFE : @"},
		{"FOD 301 has an output stuck at 1", childFlips, "Child == 301 ? @ | 16'h0040 : @"},
		{"FOD 123 has two outputs swapped", childFlips, "Child == 123 ? @ & 16'hFFFC | @ >> 1 & 16'h1 | @ << 1 & 16'h2 : @"},
		{"FOD 555 ignores patterns of weight 4", childFlips, "Child == 555 && $countones(@) == 4 ? '0 : @"},
		{"inner voter 17 has an output stuck at 0", childFlips, "DEPTH == 0 && i == 17 ? @ & ~32'h20 : @"},
		{"inner voter 63 has an output stuck at 1", childFlips, "DEPTH == 0 && i == 63 ? @ | 32'h8000_0000 : @"},
		{"inner voter 40 never votes", childFlips, "DEPTH == 0 && i == 40 ? '0 : @"},
		{"inner voter 5 has an input stuck at 0", childFlips, "node == 5 && i == 9 ? @ & 16'hEFFF : @"},
		{"inner voter 50 has an input stuck at 1", childFlips, "node == 50 && i == 31 ? @ | 16'h0002 : @"},
		{"inner voter 29 reads the wrong FOD", childFlips, "node == 29 && i == 14 ? children_i[7*ChildN+:ChildN] : @"},
	}},
	{"rm_project_syndromes", fast63, []edit{
		{"FOD 200 has a check stuck at 0", fodSyndrome, "fod == 200 ? @ & ~11'h100 : @"},
		{"FOD 333 has one wrong table entry", fodSyndrome, "fod == 333 && @ == 11'h2B4 ? '0 : @"},
	}},
	{"rm_pass", fast63, []edit{
		{"one coordinate is never flipped", "flips_o = «g_up[R].flips»", "@ & ~(N'(1) << 44)"},
	}},
	{"rm_count", fast63, []edit{
		{"an outer voter has one input stuck at 0", outerVotes, "@ & ~((VOTES * WIDTH)'(1) << 1000)"},
		{"an outer voter has one input stuck at 1", outerVotes, "@ | (VOTES * WIDTH)'(1) << 3001"},
	}},
	{"rm_majority31", fast63, []edit{
		{"one coordinate of each inner voter needs 20 votes", "high & («low | late_a | late_b»)", "@ & ~32'h400 | low & 32'h400"},
	}},
	{"rm_fod_table", fast63, []edit{
		{"one bit of one entry is wrong in every FOD", "= «Patterns[s*Width+:Width]»", "@ ^ Width'(s == 700)"},
	}},
	{"rm_verdict", fast63, []edit{
		{"RM(6,3) runs one pass past its limit", "!= «CountWidth'(LastIteration)»", "CountWidth'(LastIteration + 1)"},
	}},
}

const (
	childFlips  = "= «children_i[Child*ChildN+:ChildN]»"
	fodSyndrome = "= «syndrome»;"
	outerVotes  = "assign bits = «votes_i»"
)
