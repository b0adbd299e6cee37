`default_nettype wire

// Iterative projection-aggregation (IPA) decoder for the Reed-Muller code RM(M,R), of length 2**M
// and order R, on hard decisions. Coordinate z is bit z of a word.
//
// "The paper" in this folder is arXiv 2012.00581. This module is its Algorithm 5 and its Fig. 1:
// rm_pass holds Proj, FOD and Agg, and rm_control repeats them.
//
// Both streams transfer on a cycle with valid and ready high, and either side may stall at any
// time. Results leave in the order of their frames. No output depends combinationally on an input,
// except that pass_o follows in_valid_i when INTERLEAVE is 0. One cycle of reset drops all frames.
module rm_ipa_decoder #(
    parameter  int M            = 6,
    parameter  int R            = 3,
    // The most passes that a frame gets.
    parameter  int NMAX         = (M + 1) / 2,
    // Among equally near codewords, a first-order decoder (FOD) takes the one with the smallest
    // error pattern (1), or with the lowest Hadamard index (0).
    parameter  int TIE_SMALLEST = 1,
    // FODs are syndrome tables (1), or fast Hadamard transforms (0).
    parameter  int FOD_ROM      = TIE_SMALLEST != 0 && M - R < 4 ? 1 : 0,
    // Projections that give the same word share one decoder (1), or each has its own (0).
    parameter  int SHARE        = 1,
    // Frames fill a deep pipeline and also stop on a codeword (1), or go one at a time, taking
    // the paper's 3(R-1)+4 cycles an iteration (0).
    parameter  int INTERLEAVE   = 1,
    // How many of the top level's N - 1 projections are decoded in a cycle; 0 builds all of them.
    parameter  int LANES        = 0,
    localparam int N            = 2 ** M,
    localparam int K            = rm_pkg::dimension(M, R)
) (
    input logic clk_i,
    input logic rst_i,  // synchronous

    input  logic         in_valid_i,
    output logic         in_ready_o,
    input  logic [N-1:0] in_word_i,

    output logic         out_valid_o,
    input  logic         out_ready_i,
    output logic [N-1:0] out_word_o,
    output logic [K-1:0] out_message_o,    // zero unless out_codeword_o
    output logic         out_codeword_o,
    output logic [  7:0] out_iterations_o,

    output logic pass_o  // high for one cycle as each pass begins
);

  localparam int Fods = LANES == 0 ? rm_tree_pkg::node_count(
      M, R - 1, SHARE
  ) : LANES * rm_tree_pkg::node_count(
      M - 1, R - 2, SHARE
  );

  if (M < 2 || M > rm_pkg::MaxM) begin : g_bad_m
    $error("rm_ipa_decoder: M must be 2 to 8");
  end else if (R < 1 || R > 4 || R >= M) begin : g_bad_r
    $error("rm_ipa_decoder: R must be 1 to 4, and less than M");
  end else if (NMAX < 1 || NMAX > 255) begin : g_bad_nmax
    $error("rm_ipa_decoder: NMAX must be 1 to 255");
  end else if (((TIE_SMALLEST | FOD_ROM | SHARE | INTERLEAVE) & ~1) != 0) begin : g_bad_switch
    $error("rm_ipa_decoder: TIE_SMALLEST, FOD_ROM, SHARE and INTERLEAVE must each be 0 or 1");
  end else if (FOD_ROM == 1 && (TIE_SMALLEST == 0 || M - R > 3)) begin : g_bad_rom
    $error("rm_ipa_decoder: FOD_ROM needs TIE_SMALLEST, and M - R of at most 3; set it to 0");
  end else if (LANES < 0 || LANES >= N || LANES != 0 && R == 1) begin : g_bad_lanes
    $error("rm_ipa_decoder: LANES must be 0 to 2**M - 1, and 0 when R is 1");
  end else if (Fods > 10000) begin : g_too_large
    $error("rm_ipa_decoder: this needs over 10,000 first-order decoders; use SHARE or few LANES");
  end else begin : g_decoder
    localparam int Steps = LANES == 0 ? 1 : (N - 2) / LANES + 1;
    localparam int PassCycles = LANES == 0 ? rm_timing_pkg::pass_cycles(
        M, R, FOD_ROM, INTERLEAVE
    ) : rm_timing_pkg::folded_cycles(
        M, R, FOD_ROM, LANES
    );
    localparam int CountWidth = rm_pkg::width_for(NMAX);

    logic frame_valid, frame_ready, frame_codeword;
    logic [N-1:0] frame_word, pass_word, pass_flips, result_word;
    logic [rm_pkg::width_for(Steps-1)-1:0] pass_step;
    logic result_valid, result_ready, result_codeword;
    logic [CountWidth-1:0] result_iterations;
    logic [K-1:0] result_message;

    if (LANES != 0 && INTERLEAVE != 0) begin : g_screened
      rm_screen #(
          .M(M),
          .R(R)
      ) u_screen (
          .clk_i,
          .rst_i,
          .in_valid_i,
          .in_ready_o,
          .in_word_i,
          .out_valid_o(frame_valid),
          .out_ready_i(frame_ready),
          .out_word_o(frame_word),
          .out_codeword_o(frame_codeword)
      );
    end else begin : g_unscreened
      assign frame_valid = in_valid_i;
      assign in_ready_o = frame_ready;
      assign frame_word = in_word_i;
      assign frame_codeword = 1'b0;
    end

    rm_control #(
        .M(M),
        .R(R),
        .NMAX(NMAX),
        .INTERLEAVE(INTERLEAVE),
        .STEPS(Steps),
        .PASS_CYCLES(PassCycles),
        .ADDRESS_BITS(INTERLEAVE != 0 ? 6 : 3)
    ) u_control (
        .clk_i,
        .rst_i,
        .in_valid_i(frame_valid),
        .in_ready_o(frame_ready),
        .in_word_i(frame_word),
        .in_codeword_i(frame_codeword),
        .pass_start_o(pass_o),
        .pass_word_o(pass_word),
        .pass_step_o(pass_step),
        .pass_flips_i(pass_flips),
        .out_valid_o(result_valid),
        .out_ready_i(result_ready),
        .out_word_o(result_word),
        .out_codeword_o(result_codeword),
        .out_iterations_o(result_iterations)
    );

    if (LANES == 0) begin : g_parallel
      logic unused_step;
      assign unused_step = pass_step;
      rm_pass #(
          .M(M),
          .R(R),
          .TIE_SMALLEST(TIE_SMALLEST),
          .FOD_ROM(FOD_ROM),
          .SHARE(SHARE),
          .DEEP(INTERLEAVE)
      ) u_pass (
          .clk_i,
          .word_i (pass_word),
          .flips_o(pass_flips)
      );
    end else begin : g_folded
      rm_folded_pass #(
          .M(M),
          .R(R),
          .TIE_SMALLEST(TIE_SMALLEST),
          .FOD_ROM(FOD_ROM),
          .SHARE(SHARE),
          .LANES(LANES)
      ) u_pass (
          .clk_i,
          .word_i (pass_word),
          .step_i (pass_step),
          .flips_o(pass_flips)
      );
    end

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
        out_iterations_o <= 8'(result_iterations);
      end
      if (rst_i) out_valid_o <= 1'b0;
    end
  end

`ifndef SYNTHESIS
  logic was_reset_q;  // nothing is defined until then
  logic was_stalled_q;
  logic [N+K+8:0] result, last_result_q;
  initial was_reset_q = 1'b0;

  assign result = {out_word_o, out_message_o, out_codeword_o, out_iterations_o};

  always @(posedge clk_i) begin
    was_stalled_q <= out_valid_o && !out_ready_i && !rst_i;
    last_result_q <= result;
    if (rst_i) was_reset_q <= 1'b1;
    else if (was_reset_q) begin
      a_stalled_result_stays_valid : assert (!was_stalled_q || out_valid_o);
      a_stalled_result_stays_the_same : assert (!was_stalled_q || result === last_result_q);
    end
  end
`endif

endmodule
