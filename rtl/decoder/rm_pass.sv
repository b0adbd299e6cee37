// One pass of projection-aggregation over RM(M,R), fully parallel: which bits of a word to flip.
// R - 1 levels of projection lead to the first-order decoders (FODs), and as many levels of
// aggregation lead back. Only what each decoder changed travels up, never the words.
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

  localparam int FodM = M - R + 1;
  localparam int FodN = 2 ** FodM;
  localparam int Fods = rm_tree_pkg::node_count(M, R - 1, SHARE);

  // One more than the FODs, whose number is odd, for the idle half of the last table.
  wire [FodN-1:0] fod_flips[Fods+FOD_ROM];

  if (FOD_ROM != 0) begin : g_rom
    localparam int Checks = FodN - FodM - 1;

    logic [N*N-1:0] checks;
    wire [Checks-1:0] syndromes[Fods+1];
    logic unused_checks;

    rm_project_checks #(
        .M(M),
        .R(R),
        .DEEP(DEEP)
    ) u_project (
        .clk_i,
        .word_i,
        .checks_o(checks)
    );
    assign unused_checks = |checks;

    for (genvar fod = 0; fod < Fods; fod++) begin : g_syndrome
      localparam int Path = rm_tree_pkg::path_of(M, R - 1, SHARE, fod);
      localparam logic [175:0] Places = rm_tree_pkg::check_places(M, R - 1, Path);
      logic [Checks-1:0] syndrome;
      for (genvar c = 0; c < Checks; c++) begin : g_check
        assign syndrome[c] = checks[Places[16*c+:2*M]];
      end
      assign syndromes[fod] = syndrome;
    end
    assign syndromes[Fods] = '0;

    for (genvar fod = 0; fod < Fods; fod += 2) begin : g_fod
      rm_fod_rom #(
          .M(FodM)
      ) u_fod (
          .clk_i,
          .syndrome_a_i(syndromes[fod]),
          .syndrome_b_i(syndromes[fod+1]),
          .flips_a_o(fod_flips[fod]),
          .flips_b_o(fod_flips[fod+1])
      );
    end
  end else begin : g_fht
    for (genvar depth = 0; depth < R; depth++) begin : g_down
      localparam int Nodes = rm_tree_pkg::node_count(M, depth, SHARE);
      wire [(N>>depth)-1:0] words[Nodes];

      if (depth == 0) begin : g_root
        assign words[0] = word_i;
      end else begin : g_projected
        for (genvar node = 0; node < Nodes; node++) begin : g_node
          localparam int Path = rm_tree_pkg::path_of(M, depth, SHARE, node);
          localparam int Parent = rm_tree_pkg::node_of(M, depth - 1, SHARE, Path);
          localparam int Direction = rm_tree_pkg::direction_at(Path, depth - 1);
          rm_project #(
              .M(M - depth + 1)
          ) u_project (
              .clk_i,
              .word_i(g_down[depth-1].words[Parent]),
              .direction_i(Direction[M-depth:0]),
              .projection_o(words[node])
          );
        end
      end
    end

    for (genvar fod = 0; fod < Fods; fod++) begin : g_fod
      rm_fod_fht #(
          .M(FodM),
          .TIE_SMALLEST(TIE_SMALLEST),
          .DEEP(DEEP)
      ) u_fod (
          .clk_i,
          .word_i (g_down[R-1].words[fod]),
          .flips_o(fod_flips[fod])
      );
    end
  end

  for (genvar order = 1; order <= R; order++) begin : g_up
    localparam int Depth = R - order;
    localparam int Nodes = rm_tree_pkg::node_count(M, Depth, SHARE);
    localparam int Length = N >> Depth;
    wire [Length-1:0] flips[Nodes];

    for (genvar node = 0; node < Nodes; node++) begin : g_node
      if (order == 1) begin : g_leaf
        assign flips[node] = fod_flips[node];
      end else begin : g_aggregated
        localparam int Path = rm_tree_pkg::path_of(M, Depth, SHARE, node);
        logic [(Length-1)*Length/2-1:0] changes;
        for (genvar i = 1; i < Length; i++) begin : g_direction
          localparam int Child = rm_tree_pkg::child_of(M, Depth, SHARE, Path, i);
          assign changes[(i-1)*Length/2+:Length/2] = g_up[order-1].flips[Child];
        end
        rm_aggregate #(
            .M(M - Depth),
            .DEEP(DEEP)
        ) u_aggregate (
            .clk_i,
            .changes_i(changes),
            .flips_o  (flips[node])
        );
      end
    end
  end

  assign flips_o = g_up[R].flips[0];

endmodule
