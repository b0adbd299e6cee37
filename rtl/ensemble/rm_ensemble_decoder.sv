`default_nettype wire

// Ensemble decoder for the Reed-Muller code RM(M,R), of length 2**M and order R.
//
// A frame is a two's-complement value for each coordinate. Positive means 0, and the larger the
// surer. Each pass (rm_ensemble_node) decodes another rotation of the frame by successive
// cancellation. A codeword that passes the checks and is near enough to the frame is taken at once.
// A doubtful one is kept while the decoder tries again. Many frames go round the loop (rm_loop) at
// once, and a pass can start in every cycle.
//
// Both streams transfer on a cycle with valid and ready high, and either side may stall at any
// time. Results leave in the order of their frames. Every output is a register. One cycle of reset
// drops all frames.
module rm_ensemble_decoder #(
    parameter  int M        = 6,
    parameter  int R        = 3,
    // The width of a value.
    parameter  int LLR_BITS = 5,
    // The most passes that a frame gets. The defaults from here on are tuned for RM(6,3).
    parameter  int NMAX     = R == 1 || R == M - 1 ? 1 : M < 5 ? 2 ** M - 1 : 16,
    // A codeword is taken at once if it costs at most ACCEPT / 256 of the frame's total magnitude.
    parameter  int ACCEPT   = R == 1 || R == M - 1 ? 0 : 6,
    // The best codeword is also taken once its cost has come up this many times.
    parameter  int AGREE    = R == 1 || R == M - 1 ? 1 : 4,
    // Each check takes M bits of the message. Encode with rm_ensemble_encoder.
    parameter  int CHECKS   = 0,
    // A result that costs more than REJECT / 256 of the total is not trusted.
    parameter  int REJECT   = 255,
    localparam int N        = 2 ** M,
    localparam int K        = rm_ensemble_pkg::message_bits(M, R, CHECKS)
) (
    input logic clk_i,
    input logic rst_i,  // synchronous

    input  logic                  in_valid_i,
    output logic                  in_ready_o,
    input  logic [N*LLR_BITS-1:0] in_values_i, // value z is at bits z*LLR_BITS and up

    // A frame that has had this many passes when it is judged gets no more. It may change in any
    // cycle, and 0 means NMAX.
    input logic [7:0] pass_limit_i,

    output logic         out_valid_o,
    input  logic         out_ready_i,
    output logic [N-1:0] out_word_o,
    output logic [K-1:0] out_message_o,     // zero unless out_codeword_o
    output logic         out_codeword_o,    // the word passes the checks
    output logic [  7:0] out_iterations_o,  // the passes that the frame took
    output logic         out_trusted_o,
    output logic [ 15:0] out_cost_o,        // the sum of the magnitudes that the word overrules
    output logic [ 15:0] out_total_o,       // the sum of all magnitudes

    output logic pass_o  // high for one cycle as each pass begins
);

  logic unused_cut_short;

  rm_ensemble_core #(
      .M(M),
      .R(R),
      .LLR_BITS(LLR_BITS),
      .NMAX(NMAX),
      .ACCEPT(ACCEPT),
      .AGREE(AGREE),
      .CHECKS(CHECKS),
      .REJECT(REJECT)
  ) u_core (
      .*,
      .out_cut_short_o(unused_cut_short)
  );

endmodule
