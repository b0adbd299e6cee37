`default_nettype wire

// Admission: decides in each cycle whether a new frame may enter, and whether a pass starts.
//
// Every new frame needs a place in the result buffer. Beyond that, it yields to the frame that has
// come back from the pass, whenever both want the same thing:
//
//   New frame    Goes to             Yields to a frame that
//   a codeword   the result buffer   is done
//   any other    the pass            goes again
module rm_admission #(
    parameter int INTERLEAVE = 1  // 0 lets only one frame at a time into the loop
) (
    input logic clk_i,
    input logic rst_i,

    input  logic in_valid_i,
    output logic in_ready_o,
    input  logic in_codeword_i,

    input logic has_room_i,    // in the result buffer
    input logic pass_free_i,
    input logic returning_i,   // a frame leaves the pass now, and will be back in the next cycle
    input logic back_again_i,
    input logic back_done_i,

    output logic accept_o,  // a new frame enters
    output logic bypass_o,  // and goes straight to the result buffer
    output logic start_o    // a frame, new or not, starts a pass
);

  typedef enum logic {
    Open,     // the loop can take another frame
    Occupied  // the one frame that is allowed is in the pass
  } loop_e;

  loop_e loop_q;
  logic may_start, may_bypass;

  assign may_start = pass_free_i && !back_again_i && loop_q == Open;
  assign may_bypass = !back_done_i;
  assign in_ready_o = has_room_i && (in_codeword_i ? may_bypass : may_start);

  assign accept_o = in_valid_i && in_ready_o;
  assign bypass_o = accept_o && in_codeword_i;
  assign start_o = back_again_i && pass_free_i || accept_o && !in_codeword_i;

  always_ff @(posedge clk_i) begin
    if (rst_i || INTERLEAVE != 0) loop_q <= Open;
    else if (start_o) loop_q <= Occupied;
    else if (returning_i) loop_q <= Open;
  end

endmodule
