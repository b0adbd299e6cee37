`default_nettype wire

// The retry loop of the soft and the ensemble decoder: all of a decoder but its pass, and its test
// of the pass's word. A frame goes round once for each pass, and is rotated each time.
//
//   values -> entry -> (pass) -> cost, (test) -> control -> message -> result
//               |  ^      '----> unrotate -------^  |
//               |  '------------ again -------------'
//               '--> total -> limit
//
// The ports that are not described here are rm_ensemble_decoder's.
module rm_loop #(
    parameter  int M            = 6,
    parameter  int R            = 3,
    parameter  int Q            = 5,
    parameter  int NMAX         = 16,
    parameter  int ACCEPT       = 6,
    parameter  int AGREE        = 4,
    parameter  int RATED        = 1,                       // if 0, trusted, cost and total are 0
    parameter  int REJECT       = 255,
    parameter  int STRIDE       = 8,                       // the power of alpha in a rotation
    parameter  int PASS_CYCLES  = 37,
    parameter  int ADDRESS_BITS = 10,                      // of the result buffer
    localparam int N            = 2 ** M,
    localparam int K            = rm_pkg::dimension(M, R)
) (
    input logic clk_i,
    input logic rst_i,

    input  logic           in_valid_i,
    output logic           in_ready_o,
    input  logic [N*Q-1:0] in_values_i,
    input  logic [    7:0] pass_limit_i,

    output logic           pass_o,
    output logic [N*Q-1:0] pass_frame_o,    // with pass_o; {bit, magnitude} for each coordinate
    output logic           pass_carry_o,    // with pass_o; the frame's last pass made no codeword
    input  logic [  N-1:0] pass_word_i,     // PASS_CYCLES later
    input  logic           pass_codeword_i, // rm_loop_pkg::check_cycles after the word

    output logic         out_valid_o,
    input  logic         out_ready_i,
    output logic [N-1:0] out_word_o,
    output logic [K-1:0] out_message_o,
    output logic         out_codeword_o,
    output logic [  7:0] out_iterations_o,
    output logic         out_trusted_o,
    output logic [ 15:0] out_cost_o,
    output logic [ 15:0] out_total_o,
    output logic         out_cut_short_o
);

  localparam int W = Q - 1;  // the width of a magnitude
  localparam int CostWidth = W + M;
  localparam int PassWidth = rm_pkg::width_for(NMAX);
  localparam int RotationsWidth = rm_pkg::width_for(NMAX - 1);
  localparam int RatingWidth = 1 + 2 * CostWidth;
  localparam int KeptWidth = N + RATED * RatingWidth;

  // Cycles from the start of a pass to its cost, and back to the entry.
  localparam int Checked = PASS_CYCLES + rm_loop_pkg::check_cycles(M);
  localparam int Back = Checked + 2;

  // The received frame goes round beside the pass.
  logic again;
  logic [N*Q-1:0] passed_frame, back_frame;

  rm_loop_entry #(
      .M(M),
      .Q(Q),
      .STRIDE(STRIDE)
  ) u_entry (
      .clk_i,
      .values_i(in_values_i),
      .again_i(again),
      .received_i(back_frame),
      .received_o(pass_frame_o)
  );

  rm_ring_delay #(
      .WIDTH (N * Q),
      .CYCLES(PASS_CYCLES)
  ) u_passed_frame (
      .clk_i,
      .rst_i,
      .data_i(pass_frame_o),
      .data_o(passed_frame)
  );

  rm_ring_delay #(
      .WIDTH (N * Q),
      .CYCLES(Back - PASS_CYCLES)
  ) u_back_frame (
      .clk_i,
      .rst_i,
      .data_i(passed_frame),
      .data_o(back_frame)
  );

  // The word's cost, and the most that it may cost and still be taken at once.
  logic [N*W-1:0] magnitudes;
  logic [CostWidth-1:0] early_total, total, limit, cost;

  always_comb for (int z = 0; z < N; z++) magnitudes[z*W+:W] = pass_frame_o[z*Q+:W];

  rm_loop_sum #(
      .TERMS(N),
      .WIDTH(W)
  ) u_early_total (
      .clk_i,
      .terms_i(magnitudes),
      .sums_o (early_total)
  );

  rm_delay #(
      .WIDTH (CostWidth),
      .CYCLES(Checked - 2 - M)
  ) u_total (
      .clk_i,
      .data_i(early_total),
      .data_o(total)
  );

  rm_loop_limit #(
      .WIDTH(CostWidth),
      .FRACTION(ACCEPT)
  ) u_limit (
      .clk_i,
      .total_i(total),
      .limit_o(limit)
  );

  rm_loop_cost #(
      .M(M),
      .Q(Q)
  ) u_cost (
      .clk_i,
      .word_i(pass_word_i),
      .received_i(passed_frame),
      .cost_o(cost)
  );

  // What the buffer keeps of a pass: its word in the received order, and the word's rating.
  logic [PassWidth-1:0] pass_number;
  logic [RotationsWidth-1:0] rotations;  // one for each earlier pass
  logic [KeptWidth-1:0] kept;
  logic unused_pass_number;

  assign unused_pass_number = pass_number[PassWidth-1];

  rm_delay #(
      .WIDTH (RotationsWidth),
      .CYCLES(PASS_CYCLES)
  ) u_rotations (
      .clk_i,
      .data_i(pass_number[RotationsWidth-1:0]),
      .data_o(rotations)
  );

  rm_loop_unrotate #(
      .M(M),
      .STRIDE(STRIDE),
      .ROTATIONS_WIDTH(RotationsWidth),
      .CYCLES(Back - PASS_CYCLES)
  ) u_unrotate (
      .clk_i,
      .rst_i,
      .word_i(pass_word_i),
      .rotations_i(rotations),
      .word_o(kept[N-1:0])
  );

  if (RATED != 0) begin : g_rating
    rm_loop_rating #(
        .WIDTH (CostWidth),
        .REJECT(REJECT)
    ) u_rating (
        .clk_i,
        .total_i(total),
        .cost_i(cost),
        .codeword_i(pass_codeword_i),
        .trusted_o(kept[KeptWidth-1]),
        .cost_o(kept[N+CostWidth+:CostWidth]),
        .total_o(kept[N+:CostWidth])
    );
  end

  logic result_valid, result_ready, result_codeword, result_trusted, result_cut_short;
  logic [KeptWidth-1:0] result_kept;
  logic [N-1:0] result_word;
  logic [K-1:0] result_message;
  logic [PassWidth-1:0] result_passes;
  logic [CostWidth-1:0] result_cost, result_total;

  rm_loop_control #(
      .N(KeptWidth),
      .NMAX(NMAX),
      .AGREE(AGREE),
      .COST_WIDTH(CostWidth),
      .LOOP_CYCLES(rm_loop_pkg::loop_cycles(M, PASS_CYCLES)),
      .ADDRESS_BITS(ADDRESS_BITS)
  ) u_control (
      .clk_i,
      .rst_i,
      .in_valid_i,
      .in_ready_o,
      .pass_limit_i,
      .again_o(again),
      .pass_start_o(pass_o),
      .pass_number_o(pass_number),
      .pass_carry_o,
      .codeword_i(pass_codeword_i),
      .cost_i(cost),
      .limit_i(limit),
      .word_i(kept),
      .out_valid_o(result_valid),
      .out_ready_i(result_ready),
      .out_word_o(result_kept),
      .out_codeword_o(result_codeword),
      .out_passes_o(result_passes),
      .out_cut_short_o(result_cut_short)
  );

  assign {result_trusted, result_cost, result_total, result_word} = (RatingWidth + N)'(result_kept);

  rm_message #(
      .M(M),
      .R(R)
  ) u_message (
      .word_i(result_word),
      .message_o(result_message)
  );

  assign result_ready = !out_valid_o || out_ready_i;

  always_ff @(posedge clk_i) begin
    if (result_ready) begin
      out_valid_o <= result_valid;
      out_word_o <= result_word;
      out_message_o <= result_codeword ? result_message : '0;
      out_codeword_o <= result_codeword;
      out_iterations_o <= 8'(result_passes);
      out_trusted_o <= result_trusted;
      out_cost_o <= 16'(result_cost);
      out_total_o <= 16'(result_total);
      out_cut_short_o <= result_cut_short;
    end
    if (rst_i) out_valid_o <= 1'b0;
  end

`ifndef SYNTHESIS
  logic was_reset_q, stalled_q;
  logic [N+K+8:0] result, last_result_q;

  initial was_reset_q = 1'b0;
  assign result = {out_word_o, out_message_o, out_codeword_o, out_iterations_o};

  always @(posedge clk_i) begin
    if (rst_i) was_reset_q <= 1'b1;
    stalled_q <= !rst_i && out_valid_o && !out_ready_i;
    last_result_q <= result;
    if (was_reset_q && !rst_i) begin
      stalled_result_stands : assert (!stalled_q || out_valid_o && result == last_result_q);
      result_took_a_pass : assert (!out_valid_o || out_iterations_o != '0);
      only_the_last_pass_gives_up :
      assert (!out_valid_o || out_codeword_o || out_cut_short_o || out_iterations_o == 8'(NMAX));
    end
  end
`endif

endmodule
