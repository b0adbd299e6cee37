`default_nettype wire

// Puts a word back in the order in which it was received, by undoing its rotations by STRIDE. Each
// cycle undoes as many as one base-4 digit of rotations_i says, since a LUT can choose among four.
module rm_loop_unrotate #(
    parameter int M = 6,
    parameter int STRIDE = 4,
    parameter int ROTATIONS_WIDTH = 5,  // at most 8
    parameter int CYCLES = 9,  // from a word to its result; at least one for each digit
    localparam int N = 2 ** M
) (
    input  logic                       clk_i,
    input  logic                       rst_i,
    input  logic [              N-1:0] word_i,
    input  logic [ROTATIONS_WIDTH-1:0] rotations_i,
    output logic [              N-1:0] word_o
);

  localparam int Digits = (ROTATIONS_WIDTH + 1) / 2;

  for (genvar digit = 0; digit <= Digits; digit++) begin : g_digit
    logic [N-1:0] word;
    logic [  7:0] rotations;  // those that are left, in units of 4**digit

    if (digit == 0) begin : g_rotated
      assign word = word_i;
      assign rotations = 8'(rotations_i);
    end else begin : g_undo
      logic [4*N-1:0] choices;

      for (genvar i = 0; i < 4; i++) begin : g_choice
        rm_loop_rotate #(
            .M(M),
            .POWER(-STRIDE * i * 4 ** (digit - 1))
        ) u_rotate (
            .items_i(g_digit[digit-1].word),
            .items_o(choices[i*N+:N])
        );
      end

      always_ff @(posedge clk_i) begin
        case (g_digit[digit-1].rotations[1:0])
          2'd0: word <= choices[0+:N];
          2'd1: word <= choices[N+:N];
          2'd2: word <= choices[2*N+:N];
          default: word <= choices[3*N+:N];
        endcase
        rotations <= g_digit[digit-1].rotations >> 2;
      end
    end
  end

  logic unused_rotations;
  assign unused_rotations = |g_digit[Digits].rotations;

  rm_ring_delay #(
      .WIDTH (N),
      .CYCLES(CYCLES - Digits)
  ) u_word (
      .clk_i,
      .rst_i,
      .data_i(g_digit[Digits].word),
      .data_o(word_o)
  );

endmodule
