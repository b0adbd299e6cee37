`default_nettype wire

// The parity checks of all first-order projections of a word, which is all that table FODs need.
//
// A check of a projection is the parity of the word's coordinates z at which both z & a and z & b
// have odd parity, for two masks a and b (rm_tree_pkg::index_masks), or the parity of them all.
// That is a sum of the word's own checks (rm_syndrome). For a = 1 and b = 6 it covers the z that
// have bit 0 and just one of bits 1 and 2, so it is the word's check 3 plus its check 5.
//
// Many FODs share each one: RM(6,3) needs some 700 signals here in place of 12,000 projected bits.
// Synthesis drops the entries that no FOD reads.
// It takes two cycles if DEEP, else R - 1, as the projections would.
module rm_project_checks #(
    parameter  int M    = 6,
    parameter  int R    = 3,
    parameter  int DEEP = 1,
    localparam int N    = 2 ** M
) (
    input  logic           clk_i,
    input  logic [  N-1:0] word_i,
    // Bit a * N + b is the check for masks a and b; bit 0 is the parity of the whole word.
    output logic [N*N-1:0] checks_o
);

  logic [N-1:0] syndrome_d, syndrome;
  logic [M*N-1:0] single_rows;
  logic [N*N-1:0] checks;

  rm_syndrome #(
      .M(M),
      .R(R)
  ) u_syndrome (
      .word_i,
      .syndrome_o(syndrome_d)
  );
  rm_delay #(
      .WIDTH (N),
      .CYCLES(DEEP)
  ) u_syndrome_delay (
      .clk_i,
      .data_i(syndrome_d),
      .data_o(syndrome)
  );

  // A check is linear in b, so the row for a mask a of one bit is a first-order codeword.
  for (genvar p = 0; p < M; p++) begin : g_row
    logic [M-1:0] slopes;
    for (genvar q = 0; q < M; q++) begin : g_slope
      assign slopes[q] = syndrome[2**p|2**q];
    end
    rm_fod_generator #(
        .M(M)
    ) u_row (
        .sign_i (1'b0),
        .index_i(slopes),
        .word_o (single_rows[p*N+:N])
    );
  end

  // It is linear in a too, so the other rows are sums of those.
  for (genvar a = 0; a < N; a++) begin : g_sum
    localparam int Top = rm_pkg::top_bit(a);
    logic [N-1:0] row;
    if (a == 0) begin : g_none
      assign row = '0;
      assign checks[N-1:0] = N'(syndrome[0]);
    end else begin : g_some
      assign row = g_sum[a-2**Top].row ^ single_rows[Top*N+:N];
      assign checks[a*N+:N] = row;
    end
  end

  logic unused_zeros;
  assign unused_zeros = |syndrome;

  rm_delay #(
      .WIDTH (N * N),
      .CYCLES(DEEP != 0 ? 1 : R - 1)
  ) u_checks (
      .clk_i,
      .data_i(checks),
      .data_o(checks_o)
  );

endmodule
