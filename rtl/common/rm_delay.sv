`default_nettype wire

// Delays data by a fixed number of cycles; zero makes it a wire. It has no reset.
module rm_delay #(
    parameter int WIDTH  = 1,
    parameter int CYCLES = 1
) (
    input  logic             clk_i,
    input  logic [WIDTH-1:0] data_i,
    output logic [WIDTH-1:0] data_o
);
  /*verilator inline_module*/

  if (CYCLES == 0) begin : g_wire
    logic unused_clk;
    assign unused_clk = clk_i;
    assign data_o = data_i;
  end else if (CYCLES == 1) begin : g_register
    always_ff @(posedge clk_i) data_o <= data_i;
  end else begin : g_line
    logic [CYCLES*WIDTH-1:0] line_q;
    always_ff @(posedge clk_i) line_q <= {line_q[(CYCLES-1)*WIDTH-1:0], data_i};
    assign data_o = line_q[(CYCLES-1)*WIDTH+:WIDTH];
  end

endmodule
