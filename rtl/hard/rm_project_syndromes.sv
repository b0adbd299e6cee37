`default_nettype wire

// All R - 1 levels of projection at once, for table FODs: the syndrome of every first-order word,
// without the words themselves. rm_project_checks works out each distinct parity check once, and
// this module only wires each FOD to its own. It takes two cycles if DEEP, else R - 1.
module rm_project_syndromes #(
    parameter  int M      = 4,
    parameter  int R      = 2,
    parameter  int SHARE  = 1,
    parameter  int DEEP   = 1,
    localparam int N      = 2 ** M,
    localparam int FodM   = M - R + 1,
    localparam int Checks = 2 ** FodM - FodM - 1,
    localparam int Fods   = rm_tree_pkg::node_count(M, R - 1, SHARE)
) (
    input  logic                   clk_i,
    input  logic [          N-1:0] word_i,
    output logic [Fods*Checks-1:0] syndromes_o
);
  /*verilator inline_module*/

  localparam int EntryBits = rm_tree_pkg::EntryBits;
  localparam int RowBits = Checks * EntryBits;

  // A row for each FOD, with the place of each of its checks.
  function automatic logic [Fods*RowBits-1:0] place_table(input int fods);
    place_table = 0;
    for (int fod = 0; fod < fods; fod++) begin
      place_table[fod*RowBits+:RowBits] = RowBits'(rm_tree_pkg::check_places(M, R - 1, SHARE, fod));
    end
  endfunction

  localparam logic [Fods*RowBits-1:0] Places = place_table(Fods);

  logic [N*N-1:0] checks;
  logic unused_checks;

  rm_project_checks #(
      .M(M),
      .R(R),
      .DEEP(DEEP)
  ) u_checks (
      .clk_i,
      .word_i,
      .checks_o(checks)
  );
  assign unused_checks = |checks;

  for (genvar fod = 0; fod < Fods; fod++) begin : g_fod
    localparam logic [RowBits-1:0] Row = Places[fod*RowBits+:RowBits];
    logic [Checks-1:0] syndrome;

    for (genvar c = 0; c < Checks; c++) begin : g_check
      assign syndrome[c] = checks[Row[c*EntryBits+:2*M]];
    end
    assign syndromes_o[fod*Checks+:Checks] = syndrome;
  end

endmodule
