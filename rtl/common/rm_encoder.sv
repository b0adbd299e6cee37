`default_nettype wire

// Encodes a message as a codeword of RM(M,R). Combinational; the code is not systematic.
// Message bit j selects the row of the j-th mask u with at most R bits set: 1 where z & u == u.
module rm_encoder #(
    parameter  int M = 6,
    parameter  int R = 3,
    localparam int N = 2 ** M,
    localparam int K = rm_pkg::dimension(M, R)
) (
    input  logic [K-1:0] message_i,
    output logic [N-1:0] word_o
);

  logic [N-1:0] coefficients;

  for (genvar u = 0; u < N; u++) begin : g_mask
    if (rm_pkg::weight(u) <= R) begin : g_row
      localparam int Row = rm_pkg::mask_rank(u, R);
      assign coefficients[u] = message_i[Row];
    end else begin : g_no_row
      assign coefficients[u] = 1'b0;
    end
  end

  rm_transform #(
      .M(M)
  ) u_transform (
      .word_i(coefficients),
      .word_o
  );

endmodule
