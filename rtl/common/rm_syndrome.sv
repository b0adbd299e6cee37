`default_nettype wire

// The parity checks of RM(M,R). Combinational; all are zero exactly for a codeword.
// Bit u is the parity of the coordinates z with z & u == u, for each u of fewer than M - R bits.
// The other bits are constant zeros.
module rm_syndrome #(
    parameter  int M = 6,
    parameter  int R = 3,
    localparam int N = 2 ** M
) (
    input  logic [N-1:0] word_i,
    output logic [N-1:0] syndrome_o
);

  localparam logic [N-1:0] Checks = N'(rm_pkg::light_coordinates(M, M - R - 1));

  logic [N-1:0] parities;

  rm_transform #(
      .M(M),
      .SUPERSETS(1)
  ) u_transform (
      .word_i,
      .word_o(parities)
  );

  assign syndrome_o = parities & Checks;

endmodule
