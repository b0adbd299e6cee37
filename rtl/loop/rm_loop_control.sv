`default_nettype wire

// Control: admits frames, sends each round the loop until it is done, and gives the results in
// order.
//
// The loop never stalls, and each of its stages holds one frame or none. A frame that needs another
// pass keeps its slot, and a new frame takes the slot of one that is done. Beside each frame
// travels its record: its address in the result buffer, its passes so far, and the cost of its best
// codeword with the number of agreements on it. The best word itself waits in the buffer.
module rm_loop_control #(
    parameter  int N            = 64,
    parameter  int NMAX         = 32,
    parameter  int AGREE        = 4,
    parameter  int COST_WIDTH   = 10,
    parameter  int LOOP_CYCLES  = 26,                      // from one pass of a frame to its next
    parameter  int ADDRESS_BITS = 9,                       // of the result buffer
    localparam int PassWidth    = rm_pkg::width_for(NMAX)
) (
    input logic clk_i,
    input logic rst_i,

    input  logic in_valid_i,
    output logic in_ready_o,

    input logic [7:0] pass_limit_i,  // read a cycle before each cost

    output logic again_o,  // the next pass is on the frame that has come round

    output logic pass_start_o,
    output logic [PassWidth-1:0] pass_number_o,  // from 0
    output logic pass_carry_o,  // the frame's last pass made no codeword

    input logic                  codeword_i,
    input logic [COST_WIDTH-1:0] cost_i,
    input logic [COST_WIDTH-1:0] limit_i,
    input logic [         N-1:0] word_i,      // two cycles after its cost

    output logic                 out_valid_o,
    input  logic                 out_ready_i,     // must not wait for out_valid_o
    output logic [        N-1:0] out_word_o,
    output logic                 out_codeword_o,
    output logic [PassWidth-1:0] out_passes_o,
    output logic                 out_cut_short_o
);

  localparam int AgreeWidth = rm_pkg::width_for(AGREE);
  localparam int Checked = LOOP_CYCLES - 3;  // cycles from the start of a pass to its cost

  // A record as its pass starts, as the pass is checked, as it is judged, and back at the entry.
  logic [ADDRESS_BITS-1:0] start_address_q, checked_address, judged_address_q, back_address_q;
  logic [PassWidth-1:0] checked_passes, judged_passes, back_passes_q;
  logic [COST_WIDTH-1:0] start_cost_q, checked_cost, judged_cost, back_cost_q;
  logic [AgreeWidth-1:0] start_agreements_q, checked_agreements;
  logic [AgreeWidth-1:0] judged_agreements, back_agreements_q;

  logic [Checked:0] in_loop_q;  // which stages after the start hold a frame
  logic [ADDRESS_BITS-1:0] new_address;
  logic has_room, accept, judged, judged_codeword, judged_keep, judged_done, judged_again;
  logic judged_cut_short, back_q, back_codeword_q, back_keep_q, back_cut_short_q;

  assign accept = in_valid_i && in_ready_o;
  assign judged = in_loop_q[Checked];
  assign judged_again = judged && !judged_done;

  always_ff @(posedge clk_i) begin
    pass_start_o <= again_o || accept;
    in_loop_q <= {in_loop_q[Checked-1:0], pass_start_o};
    back_q <= judged;
    again_o <= judged_again;
    in_ready_o <= has_room && !judged_again;
    if (rst_i) begin
      {pass_start_o, in_loop_q, back_q, again_o} <= '0;
      in_ready_o <= 1'b1;
    end
  end

  always_ff @(posedge clk_i) begin
    start_address_q <= again_o ? back_address_q : new_address;
    pass_number_o <= again_o ? back_passes_q : '0;
    start_cost_q <= again_o ? back_cost_q : '0;
    start_agreements_q <= again_o ? back_agreements_q : '0;
    pass_carry_o <= again_o && !back_codeword_q;

    judged_address_q <= checked_address;

    back_address_q <= judged_address_q;
    back_passes_q <= judged_passes;
    back_cost_q <= judged_cost;
    back_agreements_q <= judged_agreements;
    back_codeword_q <= judged_codeword;
    back_keep_q <= judged_keep;
    back_cut_short_q <= judged_cut_short;
  end

  rm_ring_delay #(
      .WIDTH (ADDRESS_BITS + PassWidth + COST_WIDTH + AgreeWidth),
      .CYCLES(Checked)
  ) u_record (
      .clk_i,
      .rst_i,
      .data_i({start_address_q, pass_number_o, start_cost_q, start_agreements_q}),
      .data_o({checked_address, checked_passes, checked_cost, checked_agreements})
  );

  rm_loop_verdict #(
      .NMAX(NMAX),
      .AGREE(AGREE),
      .COST_WIDTH(COST_WIDTH)
  ) u_verdict (
      .clk_i,
      .pass_limit_i,
      .codeword_i,
      .cost_i,
      .limit_i,
      .passes_i(checked_passes),
      .best_cost_i(checked_cost),
      .agreements_i(checked_agreements),
      .passes_o(judged_passes),
      .best_cost_o(judged_cost),
      .agreements_o(judged_agreements),
      .codeword_o(judged_codeword),
      .keep_o(judged_keep),
      .done_o(judged_done),
      .cut_short_o(judged_cut_short)
  );

  rm_loop_buffer #(
      .WORD_WIDTH  (N + 1),
      .STATUS_WIDTH(1 + PassWidth),
      .ADDRESS_BITS(ADDRESS_BITS)
  ) u_buffer (
      .clk_i,
      .rst_i,
      .has_room_o(has_room),
      .claim_i(accept),
      .claim_address_o(new_address),
      .report_i(back_q),
      .report_address_i(back_address_q),
      .report_first_i(back_passes_q == PassWidth'(1)),
      .report_status_i({back_cut_short_q, back_passes_q}),
      .report_done_i(!again_o),
      .report_keep_i(back_keep_q),
      .report_word_i({back_codeword_q, word_i}),
      .out_valid_o,
      .out_ready_i,
      .out_word_o({out_codeword_o, out_word_o}),
      .out_status_o({out_cut_short_o, out_passes_o})
  );

`ifndef SYNTHESIS
  logic was_reset_q;
  initial was_reset_q = 1'b0;

  always @(posedge clk_i) begin
    if (rst_i) was_reset_q <= 1'b1;
    if (was_reset_q && !rst_i) begin
      one_frame_enters_at_a_time : assert (!(again_o && in_ready_o));
      frame_stops_after_nmax_passes : assert (!again_o || back_passes_q < PassWidth'(NMAX));
      frame_stops_once_agreed : assert (!again_o || back_agreements_q < AgreeWidth'(AGREE));
    end
  end
`endif

endmodule
