// The syndrome table of RM(M,1), for M up to 4, with two read ports of two cycles each.
// An entry is the lightest error pattern with that syndrome, and of those the smallest.
// It keeps only the coordinates set in STORED, packed from bit 0 up.
(* keep_hierarchy = "yes" *)
module rm_fod_table #(
    parameter  int M      = 4,
    parameter  int STORED = 2 ** (2 ** M) - 1,
    localparam int Checks = 2 ** M - M - 1,
    localparam int Width  = rm_pkg::weight(STORED)
) (
    input logic clk_i,
    input logic [Checks-1:0] syndrome_a_i  /*verilator public_flat_rd*/,
    input logic [Checks-1:0] syndrome_b_i  /*verilator public_flat_rd*/,
    output logic [Width-1:0] entry_a_o  /*verilator public_flat_rd*/,
    output logic [Width-1:0] entry_b_o  /*verilator public_flat_rd*/
);
  // With its ports kept as variables, all instances share one piece of C++ in the model.
  /*verilator no_inline_module*/

  localparam int N = 2 ** M;
  localparam logic [M*N-1:0] Lower = (M * N)'(rm_pkg::lower_halves(M));
  localparam logic [N-1:0] Checked = N'(rm_pkg::light_coordinates(M, M - 2));

  // The transform behind the checks is its own inverse, so it also turns a syndrome into a pattern.
  function automatic logic [N-1:0] any_pattern(input int syndrome);
    int rest;
    any_pattern = '0;
    rest = syndrome;
    for (int u = 0; u < N; u++) begin
      if (Checked[u]) begin
        any_pattern[u] = rest[0];
        rest = rest >> 1;
      end
    end
    for (int b = 0; b < M; b++) any_pattern = any_pattern ^ any_pattern >> 2 ** b & Lower[b*N+:N];
  endfunction

  // Adds each codeword in turn, in Gray code order, and keeps the lowest {weight, pattern}.
  function automatic logic [N-1:0] best_pattern(input logic [N-1:0] start);
    int pattern;
    int sums;
    int best;
    pattern = 32'(start);
    best = N + 1 << N;
    for (int step = 1; step <= 2 * N; step++) begin
      sums = pattern - (pattern >> 1 & 'h5555);
      sums = (sums & 'h3333) + (sums >> 2 & 'h3333);
      sums = ((sums + (sums >> 4) & 'h0f0f) % 255) << N | pattern;
      if (sums < best) best = sums;
      pattern = pattern ^ 32'(N'({{N{1'b1}}, Lower} >> N * $clog2(step & -step)));
    end
    best_pattern = best[N-1:0];
  endfunction

  function automatic logic [Width-1:0] entry(input int syndrome);
    logic [N-1:0] pattern;
    pattern = best_pattern(any_pattern(syndrome));
    entry   = '0;
    for (int z = N - 1; z >= 0; z--) if (STORED[z]) entry = {entry[Width-2:0], pattern[z]};
  endfunction

  logic [Width-1:0] entries[2**Checks];
  logic [Width-1:0] read_a_q, read_b_q;

  initial for (int s = 0; s < 2 ** Checks; s++) entries[s] = entry(s);

  // The second register is the block RAM's own, without which its output is slow.
  always_ff @(posedge clk_i) begin
    read_a_q  <= entries[syndrome_a_i];
    entry_a_o <= read_a_q;
  end

  always_ff @(posedge clk_i) begin
    read_b_q  <= entries[syndrome_b_i];
    entry_b_o <= read_b_q;
  end

endmodule
