// Compares each decoded word with the codeword that was sent, and counts. All the counters take a
// frame in the same cycle, M + 1 after it comes, so a capture in mid-run is consistent.
module rm_scorer #(
    parameter  int M = 6,
    localparam int N = 2 ** M
) (
    input logic clk_i,
    input logic clear_i,

    input logic         valid_i,
    input logic [N-1:0] sent_i,
    input logic [N-1:0] word_i,
    input logic         trusted_i,
    input logic [  7:0] iterations_i,

    output logic frame_error_o,

    input  logic            capture_i,
    // From the lowest: frames, frame errors, bit errors, undetected errors, iterations.
    output logic [5*64-1:0] counts_o,
    output logic [    63:0] lost_o      // frames that are wrong or not trusted
);
  logic [N-1:0] wrong_q;
  logic [M:0] weight, bit_errors_q;
  // These wait beside the count of wrong bits.
  logic [M-1:0] valid_q, trusted_q;
  logic [8*M-1:0] waiting_iterations_q;
  logic [7:0] iterations_q;
  logic frame_q, undetected_q, lost_q;

  always_ff @(posedge clk_i) begin
    wrong_q <= sent_i ^ word_i;
    valid_q <= {valid_q[M-2:0], valid_i};
    trusted_q <= {trusted_q[M-2:0], trusted_i};
    waiting_iterations_q <= {waiting_iterations_q[8*M-9:0], iterations_i};

    if (valid_q[M-1] && !clear_i) begin
      frame_q <= 1'b1;
      frame_error_o <= weight != '0;
      bit_errors_q <= weight;
      undetected_q <= weight != '0 && trusted_q[M-1];
      lost_q <= weight != '0 || !trusted_q[M-1];
      iterations_q <= waiting_iterations_q[8*M-1-:8];
    end else begin
      {frame_q, frame_error_o, bit_errors_q, undetected_q, lost_q, iterations_q} <= '0;
    end
    if (clear_i) valid_q <= '0;
  end

  rm_popcount #(
      .M(M)
  ) u_weight (
      .clk_i,
      .bits_i (wrong_q),
      .count_o(weight)
  );

  rm_counter u_frames (
      .clk_i,
      .clear_i,
      .step_i (frame_q),
      .capture_i,
      .value_o(counts_o[0+:64])
  );

  rm_counter u_frame_errors (
      .clk_i,
      .clear_i,
      .step_i (frame_error_o),
      .capture_i,
      .value_o(counts_o[64+:64])
  );

  rm_counter #(
      .STEP_BITS(M + 1)
  ) u_bit_errors (
      .clk_i,
      .clear_i,
      .step_i (bit_errors_q),
      .capture_i,
      .value_o(counts_o[128+:64])
  );

  rm_counter u_undetected (
      .clk_i,
      .clear_i,
      .step_i (undetected_q),
      .capture_i,
      .value_o(counts_o[192+:64])
  );

  rm_counter #(
      .STEP_BITS(8)
  ) u_iterations (
      .clk_i,
      .clear_i,
      .step_i (iterations_q),
      .capture_i,
      .value_o(counts_o[256+:64])
  );

  rm_counter u_lost (
      .clk_i,
      .clear_i,
      .step_i (lost_q),
      .capture_i,
      .value_o(lost_o)
  );
endmodule
