`default_nettype wire

// Recirculation: carries each frame alongside the pass, has rm_verdict judge it when its flips
// arrive, and then holds it until it goes round again or to the result buffer.
//
// Frames come back at least STEPS cycles apart and wait less than that for the pass to be free,
// so one register is enough to hold them.
module rm_recirculation #(
    parameter  int M           = 6,
    parameter  int R           = 3,
    parameter  int NMAX        = 3,
    parameter  int SHORTCUT    = 1,                       // see rm_verdict
    parameter  int STEPS       = 1,
    parameter  int PASS_CYCLES = 11,
    parameter  int TAG_WIDTH   = 7,
    localparam int N           = 2 ** M,
    localparam int CountWidth  = rm_pkg::width_for(NMAX)
) (
    input logic clk_i,
    input logic rst_i,

    // A frame in its last step at the pass's input, and PASS_CYCLES later its flips.
    input logic                  enter_i,
    input logic [         N-1:0] word_i,
    input logic [CountWidth-1:0] iteration_i,
    input logic [ TAG_WIDTH-1:0] tag_i,
    input logic [         N-1:0] flips_i,

    input  logic pass_free_i,  // takes the frame that goes again
    output logic returning_o,  // the next cycle brings another frame back

    // The frame that is back.
    output logic                  again_o,
    output logic                  done_o,
    output logic [         N-1:0] word_o,
    output logic                  codeword_o,
    output logic [CountWidth-1:0] iteration_o,
    output logic [ TAG_WIDTH-1:0] tag_o
);

  localparam int VerdictCycles = 2 * SHORTCUT;
  localparam int LoopCycles = PASS_CYCLES + VerdictCycles;

  // A state has a bit of its own, so that what depends on it comes straight from a flip-flop.
  typedef enum logic [1:0] {
    Empty = 2'b00,
    Again = 2'b01,  // waits for the pass
    Done  = 2'b10   // leaves for the result buffer at once
  } back_e;

  back_e back_q;
  logic [LoopCycles-1:0] in_loop_q;  // which stages hold a frame
  logic [N-1:0] passed_word, judged_word;
  logic [CountWidth-1:0] passed_iteration, judged_iteration;
  logic [TAG_WIDTH-1:0] judged_tag;
  logic judged_codeword, judged_done;

  rm_delay #(
      .WIDTH (N + CountWidth),
      .CYCLES(PASS_CYCLES)
  ) u_frame (
      .clk_i,
      .data_i({word_i, iteration_i}),
      .data_o({passed_word, passed_iteration})
  );
  rm_delay #(
      .WIDTH (TAG_WIDTH),
      .CYCLES(LoopCycles)
  ) u_tag (
      .clk_i,
      .data_i(tag_i),
      .data_o(judged_tag)
  );

  rm_verdict #(
      .M(M),
      .R(R),
      .NMAX(NMAX),
      .SHORTCUT(SHORTCUT)
  ) u_verdict (
      .clk_i,
      .word_i(passed_word),
      .flips_i,
      .iteration_i(passed_iteration),
      .word_o(judged_word),
      .codeword_o(judged_codeword),
      .done_o(judged_done),
      .iteration_o(judged_iteration)
  );

  assign returning_o = in_loop_q[LoopCycles-1];
  assign {done_o, again_o} = back_q;

  always_ff @(posedge clk_i) begin
    in_loop_q <= LoopCycles'({in_loop_q, enter_i});

    if (returning_o) back_q <= judged_done ? Done : Again;
    else if (again_o && !pass_free_i) back_q <= Again;
    else back_q <= Empty;

    // With one step no frame ever waits, so these need no enable.
    if (returning_o || STEPS == 1) begin
      word_o <= judged_word;
      codeword_o <= judged_codeword;
      iteration_o <= judged_iteration;
      tag_o <= judged_tag;
    end

    if (rst_i) begin
      in_loop_q <= '0;
      back_q <= Empty;
    end
  end

endmodule
