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
  localparam int Checks = FOD_ROM != 0 ? FodN - FodM - 1 : 1;
  localparam int Edges = rm_tree_pkg::edges_above(M, R - 1, SHARE);

  // The wiring is tabulated first, since Yosys is very slow to call functions from long generate
  // loops. A depth's entries start at edges_above, and node numbers count within their depth.

  function automatic logic [16*(Edges+255)-1:0] all_children(input int levels);
    int at;
    int nodes;
    all_children = 0;
    at = 0;
    for (int depth = 0; depth < levels; depth++) begin
      nodes = rm_tree_pkg::node_count(M, depth, SHARE);
      for (int node = 0; node < nodes; node++) begin
        all_children[16*at+:16*255] = rm_tree_pkg::children_of(M, depth, SHARE, node);
        at = at + (N >> depth) - 1;
      end
    end
  endfunction

  function automatic logic [24*Edges+23:0] all_origins(input int levels);
    int at;
    int nodes;
    all_origins = 0;
    for (int depth = 1; depth <= levels; depth++) begin
      at = rm_tree_pkg::edges_above(M, depth - 1, SHARE);
      nodes = rm_tree_pkg::node_count(M, depth, SHARE);
      for (int node = 0; node < nodes; node++) begin
        all_origins[24*(at+node)+:24] = rm_tree_pkg::origin_of(M, depth, SHARE, node);
      end
    end
  endfunction

  function automatic logic [16*Checks*Fods-1:0] all_places(input int fods);
    all_places = 0;
    for (int fod = 0; fod < fods; fod++) begin
      all_places[16*Checks*fod+:16*Checks] = (16 * Checks)
          '(rm_tree_pkg::check_places(M, R - 1, SHARE, fod));
    end
  endfunction

  localparam logic [16*(Edges+255)-1:0] Children = all_children(R - 1);
  localparam logic [24*Edges+23:0] Origins = all_origins(FOD_ROM != 0 ? 0 : R - 1);
  localparam logic [16*Checks*Fods-1:0] AllPlaces = all_places(FOD_ROM != 0 ? Fods : 0);

  // One more than the FODs, whose number is odd, for the idle half of the last table.
  wire [FodN-1:0] fod_flips[Fods+FOD_ROM];

  if (FOD_ROM != 0) begin : g_rom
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
      localparam logic [16*Checks-1:0] Places = AllPlaces[16*Checks*fod+:16*Checks];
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
        localparam int First = rm_tree_pkg::edges_above(M, depth - 1, SHARE);
        for (genvar node = 0; node < Nodes; node++) begin : g_node
          localparam int Origin = 32'(Origins[24*(First+node)+:24]);
          rm_project #(
              .M(M - depth + 1)
          ) u_project (
              .clk_i,
              .word_i(g_down[depth-1].words[Origin>>8]),
              .direction_i(Origin[M-depth:0]),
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
    localparam int First = rm_tree_pkg::edges_above(M, Depth, SHARE);
    wire [Length-1:0] flips[Nodes];

    for (genvar node = 0; node < Nodes; node++) begin : g_node
      if (order == 1) begin : g_leaf
        assign flips[node] = fod_flips[node];
      end else begin : g_aggregated
        localparam int Row = 16 * (Length - 1);
        localparam logic [Row-1:0] Own = Children[16*First+Row*node+:Row];
        logic [(Length-1)*Length/2-1:0] changes;
        for (genvar i = 1; i < Length; i++) begin : g_direction
          localparam int Child = 32'(Own[16*(i-1)+:16]);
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
