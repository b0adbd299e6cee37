`default_nettype wire

// Counts VOTES votes at each of WIDTH coordinates, in rm_timing_pkg::count_cycles.
// The totals are sliced, as in rm_sliced_add. The votes 'b011, 'b110 and 'b010 total 1, 3 and 1, so
// plane 0 is 'b111 and plane 1 is 'b010.
//
// It works as long addition does. Column c adds up all bits of weight 2**c, keeps one for plane c,
// and hands its carries to the next two columns.
module rm_count #(
    parameter  int WIDTH  = 64,
    parameter  int VOTES  = 63,
    parameter  int DEEP   = 1,
    localparam int Planes = rm_pkg::width_for(VOTES)
) (
    input  logic                    clk_i,
    input  logic [ VOTES*WIDTH-1:0] votes_i,
    output logic [Planes*WIDTH-1:0] count_o
);
  /*verilator inline_module*/

  for (genvar c = 0; c < Planes; c++) begin : g_column
    localparam int Height = rm_timing_pkg::column_height(VOTES, c);
    localparam int NextHeight = rm_timing_pkg::column_height(VOTES, c + 1);
    localparam int Counters = rm_timing_pkg::counters_for(Height);
    localparam int Cycles = rm_timing_pkg::column_cycles(VOTES, c, DEEP);

    logic [Height*WIDTH-1:0] bits;
    logic [WIDTH-1:0] ones;
    logic [Counters*WIDTH-1:0] twos, fours_d, fours;
    logic [NextHeight*WIDTH-1:0] next_d, next;
    logic [(c+1)*WIDTH-1:0] count_d, count;

    if (c == 0) begin : g_first
      assign bits = votes_i;
      assign next_d = twos;
      assign count_d = ones;
    end else begin : g_later
      assign bits = g_column[c-1].next;
      assign next_d = {twos, g_column[c-1].fours};
      assign count_d = {ones, g_column[c-1].count};
    end

    rm_count_column #(
        .WIDTH (WIDTH),
        .HEIGHT(Height)
    ) u_column (
        .bits_i (bits),
        .ones_o (ones),
        .twos_o (twos),
        .fours_o(fours_d)
    );

    rm_delay #(
        .WIDTH (NextHeight * WIDTH),
        .CYCLES(Cycles)
    ) u_next (
        .clk_i,
        .data_i(next_d),
        .data_o(next)
    );
    rm_delay #(
        .WIDTH (Counters * WIDTH),
        .CYCLES(Cycles)
    ) u_fours (
        .clk_i,
        .data_i(fours_d),
        .data_o(fours)
    );
    rm_delay #(
        .WIDTH ((c + 1) * WIDTH),
        .CYCLES(Cycles)
    ) u_count (
        .clk_i,
        .data_i(count_d),
        .data_o(count)
    );
  end

  // The total fits its planes, so the last column carries nothing.
  logic unused_carries;
  assign unused_carries = |{g_column[Planes-1].next, g_column[Planes-1].fours};
  assign count_o = g_column[Planes-1].count;

endmodule
