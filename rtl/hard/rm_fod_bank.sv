`default_nettype wire

// The first-order decoders (FODs) of a pass, side by side: the paper's Algorithm 5, lines 11 to 13.
// Each gives the bits in which its word differs from the nearest codeword of RM(M,1). A table FOD
// takes the word's syndrome, and an FHT FOD the word itself.
module rm_fod_bank #(
    parameter  int M            = 3,
    parameter  int FODS         = 15,
    parameter  int TIE_SMALLEST = 1,
    parameter  int FOD_ROM      = 1,
    parameter  int DEEP         = 1,
    localparam int N            = 2 ** M,
    localparam int InputBits    = FOD_ROM != 0 ? N - M - 1 : N
) (
    input  logic                      clk_i,
    input  logic [FODS*InputBits-1:0] inputs_i,
    output logic [        FODS*N-1:0] flips_o
);
  /*verilator inline_module*/

  // A table serves two FODs. Their number is odd, so half of the last table is idle.
  wire [N-1:0] flips[FODS+FOD_ROM];

  if (FOD_ROM != 0) begin : g_tables
    for (genvar fod = 0; fod < FODS; fod += 2) begin : g_pair
      logic [InputBits-1:0] second_syndrome;

      if (fod + 1 < FODS) begin : g_both
        assign second_syndrome = inputs_i[(fod+1)*InputBits+:InputBits];
      end else begin : g_last
        assign second_syndrome = '0;
      end

      rm_fod_rom #(
          .M(M)
      ) u_fod (
          .clk_i,
          .syndrome_a_i(inputs_i[fod*InputBits+:InputBits]),
          .syndrome_b_i(second_syndrome),
          .flips_a_o(flips[fod]),
          .flips_b_o(flips[fod+1])
      );
    end
  end else begin : g_transforms
    for (genvar fod = 0; fod < FODS; fod++) begin : g_fod
      rm_fod_fht #(
          .M(M),
          .TIE_SMALLEST(TIE_SMALLEST),
          .DEEP(DEEP)
      ) u_fod (
          .clk_i,
          .word_i (inputs_i[fod*N+:N]),
          .flips_o(flips[fod])
      );
    end
  end

  // With an assign for each FOD, Verilator would copy the whole vector once for each.
  always_comb for (int fod = 0; fod < FODS; fod++) flips_o[fod*N+:N] = flips[fod];

endmodule
