`default_nettype wire

// The paper's generator unit: the codeword of RM(M,1) whose coordinate z is sign ^ parity(index & z).
// For M = 3, sign 0 and index 1 give 0 1 0 1 0 1 0 1. Combinational.
module rm_fod_generator #(
    parameter  int M = 4,
    localparam int N = 2 ** M
) (
    input  logic         sign_i,
    input  logic [M-1:0] index_i,
    output logic [N-1:0] word_o
);
  /*verilator inline_module*/

  localparam logic [M*N-1:0] Lower = (M * N)'(rm_pkg::lower_halves(M));

  always_comb begin
    word_o = {N{sign_i}};
    for (int b = 0; b < M; b++) word_o = word_o ^ {N{index_i[b]}} & ~Lower[b*N+:N];
  end

endmodule
