`default_nettype wire

// Soft-decision decoder for the Reed-Muller code RM(M,R), of length 2**M and order R.
//
// A frame is a two's-complement value for each coordinate. Positive means 0, and the larger the
// surer. Each pass (rm_soft_pass) projects the frame onto a few subspaces, decodes the projections,
// and lets them vote on every coordinate. A codeword that is near enough to the frame is taken at
// once. A doubtful one is kept while the decoder tries again with other subspaces (rm_loop_verdict).
// Many frames go round the loop (rm_loop) at once, and a pass can start in every cycle.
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
    logic [N*LLR_BITS-1:0] frame;
    logic [N-1:0] word;
    logic carry, codeword, unused_trusted, unused_cut_short;
    logic [15:0] unused_cost, unused_total;

    rm_loop #(
        .M(M),
        .R(R),
        .Q(LLR_BITS),
        .NMAX(NMAX),
        .ACCEPT(ACCEPT),
        .AGREE(AGREE),
        .RATED(0),
        .STRIDE(rm_soft_pkg::stride(M, R, LANES)),
        .PASS_CYCLES(1 + rm_soft_pkg::pass_cycles(M, R, LANES)),
        .ADDRESS_BITS(rm_soft_pkg::buffer_address_bits(M, R, LANES, NMAX))
    ) u_loop (
        .*,
        .pass_limit_i(8'd0),
        .pass_frame_o(frame),
        .pass_carry_o(carry),
        .pass_word_i(word),
        .pass_codeword_i(codeword),
        .out_trusted_o(unused_trusted),
        .out_cost_o(unused_cost),
        .out_total_o(unused_total),
        .out_cut_short_o(unused_cut_short)
    );

    rm_soft_attempt #(
        .M(M),
        .R(R),
        .Q(LLR_BITS),
        .LANES(LANES)
    ) u_attempt (
        .clk_i,
        .rst_i,
        .received_i(frame),
        .carry_i(carry),
        .word_o(word),
        .codeword_o(codeword)
    );
  end

endmodule
