`default_nettype wire

// Soft-decision decoder for the Reed-Muller code RM(M,R), of length 2**M and order R.
//
// A frame is a two's-complement value for each coordinate. Positive means 0, and the larger the
// surer. Each pass (rm_soft_pass) projects the frame onto a few subspaces, decodes the projections,
// and lets them vote on every coordinate. A codeword that is near enough to the frame is taken at
// once. A doubtful one is kept while the decoder tries again with other subspaces (rm_loop_verdict).
// Many frames go round the loop (rm_soft_loop) at once, and a pass can start in every cycle.
//
// Both streams transfer on a cycle with valid and ready high, and either side may stall at any
// time. Results leave in the order of their frames. Every output is a register. One cycle of reset
// drops all frames.
module rm_soft_decoder #(
    parameter  int M        = 6,
    parameter  int R        = 3,
    // The width of a value. Their mean magnitude should be near 2**(LLR_BITS-2).
    parameter  int LLR_BITS = 5,
    // The subspaces in a pass. Unlike the hard decoder's lanes, these change the results.
    parameter  int LANES    = R == 1 ? 1 : 2,
    // The most passes that a frame gets.
    parameter  int NMAX     = R == 1 ? 1 : 32,
    // A codeword is taken at once if it costs at most ACCEPT / 256 of the frame's total magnitude.
    parameter  int ACCEPT   = R == 1 ? 0 : 6,
    // The best codeword is also taken once its cost has come up this many times.
    parameter  int AGREE    = 4,
    localparam int N        = 2 ** M,
    localparam int K        = rm_pkg::dimension(M, R)
) (
    input logic clk_i,
    input logic rst_i,  // synchronous

    input  logic                  in_valid_i,
    output logic                  in_ready_o,
    input  logic [N*LLR_BITS-1:0] in_values_i, // value z is at bits z*LLR_BITS and up

    output logic         out_valid_o,
    input  logic         out_ready_i,
    output logic [N-1:0] out_word_o,
    output logic [K-1:0] out_message_o,    // zero unless out_codeword_o
    output logic         out_codeword_o,
    output logic [  7:0] out_iterations_o, // the passes that the frame took

    output logic pass_o  // high for one cycle as each pass begins
);

  if (M < 2 || M > rm_loop_pkg::MaxM) begin : g_bad_m
    $error("rm_soft_decoder: M must be 2 to 8");
  end else if (R < 1 || R > 4 || R >= M) begin : g_bad_r
    $error("rm_soft_decoder: R must be 1 to 4, and less than M");
  end else if (LLR_BITS < 3 || LLR_BITS > 8) begin : g_bad_llr_bits
    $error("rm_soft_decoder: LLR_BITS must be 3 to 8");
  end else if (LANES < 1 || LANES > 32 || R == 1 && LANES != 1) begin : g_bad_lanes
    $error("rm_soft_decoder: LANES must be 1 to 32, and 1 when R is 1");
  end else if (NMAX < 1 || NMAX > 255) begin : g_bad_nmax
    $error("rm_soft_decoder: NMAX must be 1 to 255");
  end else if (ACCEPT < 0 || ACCEPT > 255) begin : g_bad_accept
    $error("rm_soft_decoder: ACCEPT must be 0 to 255");
  end else if (AGREE < 1 || AGREE > 15) begin : g_bad_agree
    $error("rm_soft_decoder: AGREE must be 1 to 15");
  end else begin : g_decoder
    localparam int PassWidth = rm_pkg::width_for(NMAX);
    localparam int CostWidth = LLR_BITS - 1 + M;

    logic again, pass_carry, codeword;
    logic [PassWidth-1:0] pass_number, result_passes;
    logic [CostWidth-1:0] cost, limit;
    logic [N-1:0] word, result_word;
    logic [K-1:0] result_message;
    logic result_valid, result_ready, result_codeword;

    rm_soft_loop #(
        .M(M),
        .R(R),
        .Q(LLR_BITS),
        .LANES(LANES),
        .NMAX(NMAX),
        .ACCEPT(ACCEPT)
    ) u_loop (
        .clk_i,
        .rst_i,
        .values_i(in_values_i),
        .again_i(again),
        .pass_number_i(pass_number),
        .pass_carry_i(pass_carry),
        .codeword_o(codeword),
        .cost_o(cost),
        .limit_o(limit),
        .word_o(word)
    );

    rm_loop_control #(
        .N(N),
        .NMAX(NMAX),
        .AGREE(AGREE),
        .COST_WIDTH(CostWidth),
        .LOOP_CYCLES(rm_soft_pkg::loop_cycles(M, R, LANES)),
        .ADDRESS_BITS(rm_soft_pkg::buffer_address_bits(M, R, LANES, NMAX))
    ) u_control (
        .clk_i,
        .rst_i,
        .in_valid_i,
        .in_ready_o,
        .again_o(again),
        .pass_start_o(pass_o),
        .pass_number_o(pass_number),
        .pass_carry_o(pass_carry),
        .codeword_i(codeword),
        .cost_i(cost),
        .limit_i(limit),
        .word_i(word),
        .out_valid_o(result_valid),
        .out_ready_i(result_ready),
        .out_word_o(result_word),
        .out_codeword_o(result_codeword),
        .out_passes_o(result_passes)
    );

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
      end
      if (rst_i) out_valid_o <= 1'b0;
    end

`ifndef SYNTHESIS
    logic was_reset_q = 1'b0;
    logic stalled_q;
    logic [N+K+8:0] result, last_result_q;

    assign result = {out_word_o, out_message_o, out_codeword_o, out_iterations_o};

    always @(posedge clk_i) begin
      if (rst_i) was_reset_q <= 1'b1;
      stalled_q <= !rst_i && out_valid_o && !out_ready_i;
      last_result_q <= result;
      if (was_reset_q && !rst_i) begin
        stalled_result_stands : assert (!stalled_q || out_valid_o && result == last_result_q);
        result_took_a_pass : assert (!out_valid_o || out_iterations_o != '0);
        only_the_last_pass_gives_up :
        assert (!out_valid_o || out_codeword_o || out_iterations_o == 8'(NMAX));
      end
    end
`endif
  end

endmodule
