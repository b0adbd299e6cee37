// 27 fresh planes of 2**M random bits a step, from one long linear-feedback shift register.
// Its length is a Mersenne exponent and its polynomial irreducible, so every state but zero lies on
// one cycle. No lag is shorter than a step, so each new bit is a single LUT.
module rm_random #(
    parameter  int M     = 6,
    localparam int WIDTH = 27 * 2 ** M
) (
    input  logic             clk_i,
    input  logic             clear_i,
    input  logic             step_i,
    input  logic             inject_i,  // mix key_i into this step
    input  logic [     63:0] key_i,
    output logic [WIDTH-1:0] bits_o
);
  function automatic logic [63:0] lags(input int m);
    case (m)
      4: lags = {16'd607, 16'd514, 16'd475, 16'd435};
      5: lags = {16'd1279, 16'd1182, 16'd1060, 16'd916};
      6: lags = {16'd2281, 16'd2108, 16'd1870, 16'd1760};
      7: lags = {16'd4423, 16'd4262, 16'd3697, 16'd3516};
      8: lags = {16'd9689, 16'd9133, 16'd7885, 16'd7104};
      default: lags = {16'd521, 16'd422, 16'd300, 16'd242};
    endcase
  endfunction
  localparam logic [63:0] LAGS = lags(M);
  localparam int LENGTH = 32'(LAGS[48+:16]);
  localparam int TAP_B = LENGTH - 32'(LAGS[32+:16]);
  localparam int TAP_C = LENGTH - 32'(LAGS[16+:16]);
  localparam int TAP_D = LENGTH - 32'(LAGS[0+:16]);

  logic [LENGTH-1:0] state_q;  // the oldest bit is bit 0

  assign bits_o = state_q[LENGTH-1-:WIDTH];

  // The 1 above the key keeps a key of zero from leaving the state at zero.
  always_ff @(posedge clk_i) begin
    if (clear_i) begin
      state_q <= LENGTH'(0);
    end else if (step_i) begin
      state_q <= {
        state_q[0+:WIDTH] ^ state_q[TAP_B+:WIDTH] ^ state_q[TAP_C+:WIDTH] ^ state_q[TAP_D+:WIDTH] ^
            WIDTH'({inject_i, key_i & {64{inject_i}}}),
        state_q[LENGTH-1:WIDTH]
      };
    end
  end
endmodule
