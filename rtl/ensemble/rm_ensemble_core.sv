`default_nettype wire

// The inside of rm_ensemble_decoder, which describes the parameters and ports. It has one more
// output, for a wrapper that drives pass_limit_i.
module rm_ensemble_core #(
    parameter  int M        = 6,
    parameter  int R        = 3,
    parameter  int LLR_BITS = 5,
    parameter  int NMAX     = 16,
    parameter  int ACCEPT   = 6,
    parameter  int AGREE    = 4,
    parameter  int CHECKS   = 0,
    parameter  int REJECT   = 255,
    localparam int N        = 2 ** M,
    localparam int K        = rm_ensemble_pkg::message_bits(M, R, CHECKS)
) (
    input logic clk_i,
    input logic rst_i,

    input  logic                  in_valid_i,
    output logic                  in_ready_o,
    input  logic [N*LLR_BITS-1:0] in_values_i,

    input logic [7:0] pass_limit_i,

    output logic         out_valid_o,
    input  logic         out_ready_i,
    output logic [N-1:0] out_word_o,
    output logic [K-1:0] out_message_o,
    output logic         out_codeword_o,
    output logic [  7:0] out_iterations_o,
    output logic         out_trusted_o,
    output logic [ 15:0] out_cost_o,
    output logic [ 15:0] out_total_o,
    output logic         out_cut_short_o,   // without pass_limit_i, the frame would have gone on

    output logic pass_o
);

  if (M < 2 || M > rm_ensemble_pkg::MaxM) begin : g_bad_m
    $error("rm_ensemble_decoder: M must be 2 to 8");
  end else if (R < 1 || R >= M) begin : g_bad_r
    $error("rm_ensemble_decoder: R must be 1 to M - 1");
  end else if (LLR_BITS < 3 || LLR_BITS > 8) begin : g_bad_llr_bits
    $error("rm_ensemble_decoder: LLR_BITS must be 3 to 8");
  end else if (NMAX < 1 || NMAX >= N) begin : g_bad_nmax
    $error("rm_ensemble_decoder: NMAX must be 1 to 2**M - 1, after which the passes repeat");
  end else if (ACCEPT < 0 || ACCEPT > 255) begin : g_bad_accept
    $error("rm_ensemble_decoder: ACCEPT must be 0 to 255");
  end else if (AGREE < 1 || AGREE > 15) begin : g_bad_agree
    $error("rm_ensemble_decoder: AGREE must be 1 to 15");
  end else if (!rm_ensemble_pkg::has_checks(M, R, CHECKS)) begin : g_bad_checks
    $error("rm_ensemble_decoder: CHECKS must be 0 to 2, and no more than the code has");
  end else if (REJECT < 0 || REJECT > 255) begin : g_bad_reject
    $error("rm_ensemble_decoder: REJECT must be 0 to 255");
  end else begin : g_decoder
    localparam int RowBits = rm_ensemble_pkg::MaxM;
    localparam logic [K*RowBits-1:0] MessageRows = (K * RowBits)'(rm_ensemble_pkg::message_rows(
        M, R, CHECKS
    ));

    logic [N*LLR_BITS-1:0] frame;
    logic [N-1:0] word;
    logic [rm_pkg::dimension(M, R)-1:0] rows;  // of the generator, check rows among them
    logic passes_checks, unused_carry;

    rm_loop #(
        .M(M),
        .R(R),
        .Q(LLR_BITS),
        .NMAX(NMAX),
        .ACCEPT(ACCEPT),
        .AGREE(AGREE),
        .RATED(1),
        .REJECT(REJECT),
        .STRIDE(rm_ensemble_pkg::stride(M)),
        .PASS_CYCLES(rm_ensemble_pkg::node_cycles(M, R)),
        .ADDRESS_BITS(rm_ensemble_pkg::buffer_address_bits(M, R, NMAX))
    ) u_loop (
        .*,
        .pass_frame_o(frame),
        .pass_carry_o(unused_carry),
        .pass_word_i(word),
        .pass_codeword_i(passes_checks),
        .out_message_o(rows)
    );

    rm_ensemble_node #(
        .M(M),
        .R(R),
        .Q(LLR_BITS)
    ) u_pass (
        .clk_i,
        .rst_i,
        .values_i(frame),
        .word_o  (word)
    );

    if (CHECKS == 0) begin : g_no_checks
      assign passes_checks = 1'b1;
    end else begin : g_checks
      rm_ensemble_checks #(
          .M(M),
          .R(R),
          .CHECKS(CHECKS)
      ) u_checks (
          .clk_i,
          .word_i  (word),
          .passes_o(passes_checks)
      );
    end

    always_comb begin
      for (int j = 0; j < K; j++) out_message_o[j] = rows[32'(MessageRows[j*RowBits+:RowBits])];
    end
  end

endmodule
