`default_nettype wire

// The first STAGES stages of a fast Hadamard transform, a cycle each, on 2**M signed numbers.
//
// That transforms each run of 2**STAGES numbers on its own: output u of a run is the sum of its
// inputs z, each negated if u & z has odd parity.
module rm_hadamard #(
    parameter  int M      = 4,
    parameter  int STAGES = 3,
    parameter  int WIDTH  = 5,
    localparam int N      = 2 ** M
) (
    input  logic                        clk_i,
    input  logic [         N*WIDTH-1:0] numbers_i,
    output logic [N*(WIDTH+STAGES)-1:0] sums_o
);

  for (genvar stage = 0; stage <= STAGES; stage++) begin : g_stage
    localparam int Width = WIDTH + stage;
    logic [N*Width-1:0] sums;

    if (stage == 0) begin : g_inputs
      assign sums = numbers_i;
    end else begin : g_butterflies
      localparam int Span = 2 ** (stage - 1);
      localparam int Narrow = Width - 1;
      logic [N*Narrow-1:0] last;

      function automatic logic [Width-1:0] butterfly(
          input logic [Narrow-1:0] a, input logic [Narrow-1:0] b, input logic subtract);
        if (subtract) butterfly = {a[Narrow-1], a} - {b[Narrow-1], b};
        else butterfly = {a[Narrow-1], a} + {b[Narrow-1], b};
      endfunction

      assign last = g_stage[stage-1].sums;

      always_ff @(posedge clk_i) begin
        for (int u = 0; u < N; u++) begin
          sums[u*Width+:Width] <= butterfly(last[(u&~Span)*Narrow+:Narrow],
                                            last[(u|Span)*Narrow+:Narrow], (u & Span) != 0);
        end
      end
    end
  end

  assign sums_o = g_stage[STAGES].sums;

endmodule
