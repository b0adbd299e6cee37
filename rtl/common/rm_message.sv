`default_nettype wire

// Recovers the message from a codeword of RM(M,R): the inverse of rm_encoder. Combinational.
module rm_message #(
    parameter  int M = 6,
    parameter  int R = 3,
    localparam int N = 2 ** M,
    localparam int K = rm_pkg::dimension(M, R)
) (
    input  logic [N-1:0] word_i,
    output logic [K-1:0] message_o
);

  logic [N-1:0] coefficients;

  rm_transform #(
      .M(M)
  ) u_transform (
      .word_i,
      .word_o(coefficients)
  );

  for (genvar u = 0; u < N; u++) begin : g_mask
    if (rm_pkg::weight(u) <= R) begin : g_row
      localparam int Row = rm_pkg::mask_rank(u, R);
      assign message_o[Row] = coefficients[u];
    end else begin : g_no_row
      logic unused_coefficient;
      assign unused_coefficient = coefficients[u];
    end
  end

endmodule
