`default_nettype wire

// Adds up TERMS rows of numbers, column by column, in a tree of adders that takes
// $clog2(TERMS) cycles. Nothing overflows, since each level is a bit wider than the last.
module rm_loop_sum #(
    parameter  int TERMS   = 64,
    parameter  int COLUMNS = 1,
    parameter  int WIDTH   = 4,
    parameter  int SIGNED  = 0,
    localparam int Levels  = $clog2(TERMS)
) (
    input  logic                              clk_i,
    input  logic [   TERMS*COLUMNS*WIDTH-1:0] terms_i,  // row after row
    output logic [COLUMNS*(WIDTH+Levels)-1:0] sums_o
);

  // How many numbers are left after some levels.
  function automatic int numbers(input int level);
    numbers = COLUMNS * ((TERMS - 1) / 2 ** level + 1);
  endfunction

  for (genvar level = 0; level <= Levels; level++) begin : g_level
    localparam int Width = WIDTH + level;
    localparam int Count = numbers(level);
    logic [Count*Width-1:0] sums;

    if (level == 0) begin : g_terms
      logic unused_clk;
      assign unused_clk = clk_i;
      assign sums = terms_i;
    end else begin : g_add
      // The upper rows are added to the lower ones. An odd row out just waits.
      localparam int Pairs = numbers(level - 1) - Count;
      localparam int Narrow = Width - 1;
      logic [Count*Narrow-1:0] lower;
      logic [Pairs*Narrow-1:0] upper;

      function automatic logic [Width-1:0] widen(input logic [Narrow-1:0] number);
        widen = {SIGNED != 0 && number[Narrow-1], number};
      endfunction

      assign {upper, lower} = g_level[level-1].sums;

      always_ff @(posedge clk_i) begin
        for (int i = 0; i < Pairs; i++) begin
          sums[i*Width+:Width] <= widen(lower[i*Narrow+:Narrow]) + widen(upper[i*Narrow+:Narrow]);
        end
        for (int i = Pairs; i < Count; i++) sums[i*Width+:Width] <= widen(lower[i*Narrow+:Narrow]);
      end
    end
  end

  assign sums_o = g_level[Levels].sums;

endmodule
