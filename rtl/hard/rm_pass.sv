`default_nettype wire

// One pass over RM(M,R), fully parallel: which bits of a word to flip. This is the body of the
// outer loop in the paper's Algorithm 5, and the three components of its Fig. 1.
//
// For RM(6,3), with shared nodes (rm_tree_pkg):
//
//   1 word of 64 bits -Proj-> 63 of 32 -Proj-> 651 of 16 -FOD-> 651 -Agg-> 63 -Agg-> 1
//
// Agg needs only y ^ y_hat (Algorithm 3, line 5), so what each decoder changed travels back up in
// place of the two words. Each vector here holds the nodes of one depth, node 0 lowest.
// Takes a word every cycle, never stalls, and answers after rm_timing_pkg::pass_cycles.
(* keep_hierarchy = "yes" *)
module rm_pass #(
    parameter  int M            = 4,
    parameter  int R            = 2,
    parameter  int TIE_SMALLEST = 1,
    parameter  int FOD_ROM      = 1,
    parameter  int SHARE        = 1,
    parameter  int DEEP         = 1,
    localparam int N            = 2 ** M
) (
    input  logic         clk_i,
    input  logic [N-1:0] word_i  /*verilator public_flat_rd*/,
    output logic [N-1:0] flips_o                                /*verilator public_flat_rd*/
);
  // With its ports kept as variables, all lanes share one piece of C++ in the model.
  /*verilator no_inline_module*/

  // R - 1 projections leave words of RM(FodM,1), each with a first-order decoder (FOD).
  localparam int FodM = M - R + 1;
  localparam int FodN = 2 ** FodM;
  localparam int Fods = rm_tree_pkg::node_count(M, R - 1, SHARE);
  localparam int FodInputBits = FOD_ROM != 0 ? FodN - FodM - 1 : FodN;

  logic [Fods*FodInputBits-1:0] fod_inputs;
  logic [Fods*FodN-1:0] fod_flips;

  // Step 1, Proj: lines 3 to 10. A table FOD needs only its word's syndrome, which is far cheaper
  // to get straight from the root.
  if (FOD_ROM != 0) begin : g_syndromes
    rm_project_syndromes #(
        .M(M),
        .R(R),
        .SHARE(SHARE),
        .DEEP(DEEP)
    ) u_project (
        .clk_i,
        .word_i,
        .syndromes_o(fod_inputs)
    );
  end else begin : g_words
    for (genvar depth = 0; depth < R; depth++) begin : g_down
      logic [rm_tree_pkg::node_count(M, depth, SHARE)*(N>>depth)-1:0] words;

      if (depth == 0) begin : g_root
        assign words = word_i;
      end else begin : g_level
        rm_project_level #(
            .M(M),
            .DEPTH(depth),
            .SHARE(SHARE)
        ) u_project (
            .clk_i,
            .parents_i(g_down[depth-1].words),
            .words_o  (words)
        );
      end
    end
    assign fod_inputs = g_down[R-1].words;
  end

  // Step 2, first-order decoding: lines 11 to 13.
  rm_fod_bank #(
      .M(FodM),
      .FODS(Fods),
      .TIE_SMALLEST(TIE_SMALLEST),
      .FOD_ROM(FOD_ROM),
      .DEEP(DEEP)
  ) u_decode (
      .clk_i,
      .inputs_i(fod_inputs),
      .flips_o (fod_flips)
  );

  // Step 3, Agg: lines 14 to 20, from the words of order 1 back up to the one of order R.
  for (genvar order = 1; order <= R; order++) begin : g_up
    localparam int Depth = R - order;
    logic [rm_tree_pkg::node_count(M, Depth, SHARE)*(N>>Depth)-1:0] flips;

    if (order == 1) begin : g_leaves
      assign flips = fod_flips;
    end else begin : g_level
      rm_aggregate_level #(
          .M(M),
          .DEPTH(Depth),
          .SHARE(SHARE),
          .DEEP(DEEP)
      ) u_aggregate (
          .clk_i,
          .children_i(g_up[order-1].flips),
          .flips_o(flips)
      );
    end
  end

  assign flips_o = g_up[R].flips;

endmodule
