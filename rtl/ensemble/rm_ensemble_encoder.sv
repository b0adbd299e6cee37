`default_nettype wire

// Encodes a message as a codeword of RM(M,R) that passes the checks of rm_ensemble_decoder.
// Combinational. With no checks, it is rm_encoder.
//
// CHECKS * M rows of the generator are check rows, and the message selects among the others, in
// order. Each selected row brings in the check rows that cancel its sums.
module rm_ensemble_encoder #(
    parameter  int M      = 6,
    parameter  int R      = 3,
    parameter  int CHECKS = 0,
    localparam int N      = 2 ** M,
    localparam int K      = rm_ensemble_pkg::message_bits(M, R, CHECKS)
) (
    input  logic [K-1:0] message_i,
    output logic [N-1:0] word_o
);

  if (M < 2 || M > rm_ensemble_pkg::MaxM) begin : g_bad_m
    $error("rm_ensemble_encoder: M must be 2 to 8");
  end else if (R < 1 || R >= M) begin : g_bad_r
    $error("rm_ensemble_encoder: R must be 1 to M - 1");
  end else if (!rm_ensemble_pkg::has_checks(M, R, CHECKS)) begin : g_bad_checks
    $error("rm_ensemble_encoder: CHECKS must be 0 to 2, and no more than the code has");
  end else begin : g_encoder
    localparam int Rows = rm_pkg::dimension(M, R);
    localparam int RowBits = rm_ensemble_pkg::MaxM;
    localparam int SetBits = rm_ensemble_pkg::MaxSumBits;
    localparam logic [Rows*32-1:0] Roles = (Rows * 32)'(rm_ensemble_pkg::row_roles(M, R, CHECKS));
    localparam logic [K*RowBits-1:0] MessageRows = (K * RowBits)'(rm_ensemble_pkg::message_rows(
        M, R, CHECKS
    ));

    logic [Rows-1:0] selected;
    logic [SetBits-1:0] check_rows;

    always_comb begin
      selected   = '0;
      check_rows = '0;
      for (int j = 0; j < K; j++) selected[32'(MessageRows[j*RowBits+:RowBits])] = message_i[j];
      for (int row = 0; row < Rows; row++) begin
        check_rows = check_rows ^ Roles[row*32+:SetBits] & {SetBits{selected[row]}};
      end
      for (int row = 0; row < Rows; row++) begin
        if (Roles[row*32+SetBits]) selected[row] = |(check_rows & Roles[row*32+:SetBits]);
      end
    end

    rm_encoder #(
        .M(M),
        .R(R)
    ) u_encoder (
        .message_i(selected),
        .word_o
    );
  end

endmodule
