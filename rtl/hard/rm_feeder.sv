`default_nettype wire

// Holds a frame at the pass's input for STEPS cycles, and counts them. The next frame may start
// during the last step, so that the pass has no idle cycle. With STEPS = 3:
//
//   start_i   1     0         0         1         0
//   state     Idle  Stepping  Stepping  LastStep  Stepping
//   step_o    -     0         1         2         0
module rm_feeder #(
    parameter  int WIDTH      = 8,
    parameter  int STEPS      = 1,
    parameter  int REGISTERED = 1,                            // 0 is only wires; STEPS must be 1
    localparam int StepWidth  = rm_pkg::width_for(STEPS - 1)
) (
    input logic clk_i,
    input logic rst_i,

    output logic             free_o,
    input  logic             start_i,  // only while free_o
    input  logic [WIDTH-1:0] frame_i,

    output logic [    WIDTH-1:0] frame_o,
    output logic [StepWidth-1:0] step_o,
    output logic                 first_step_o,
    output logic                 last_step_o
);

  // A state has a bit of its own, so that what depends on it comes straight from a flip-flop.
  typedef enum logic [1:0] {
    Idle     = 2'b00,
    Stepping = 2'b01,
    LastStep = 2'b10
  } state_e;

  if (REGISTERED == 0) begin : g_direct
    logic unused_inputs;
    assign unused_inputs = clk_i | rst_i;
    assign free_o = 1'b1;
    assign frame_o = frame_i;
    assign step_o = '0;
    assign first_step_o = start_i;
    assign last_step_o = start_i;
  end else begin : g_held
    state_e state_q;
    logic   stepping;

    assign {last_step_o, stepping} = state_q;
    assign free_o = STEPS == 1 || !stepping;

    always_ff @(posedge clk_i) begin
      first_step_o <= start_i;
      if (free_o) begin
        frame_o <= frame_i;
        step_o  <= '0;
        if (!start_i) state_q <= Idle;
        else state_q <= STEPS == 1 ? LastStep : Stepping;
      end else begin
        step_o <= step_o + 1'b1;
        if (step_o == StepWidth'(STEPS - 2)) state_q <= LastStep;
      end
      if (rst_i) begin
        first_step_o <= 1'b0;
        state_q <= Idle;
      end
    end
  end

endmodule
