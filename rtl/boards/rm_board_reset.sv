// rm_board_reset: a synchronous reset that holds while the clock is unlocked or the button is down.
module rm_board_reset (
    input  logic clk_i,
    input  logic locked_i,  // asynchronous
    input  logic button_i,  // asynchronous
    output logic rst_o
);
  (* ASYNC_REG = "TRUE" *) logic [2:0] request_q;

  // The device is in reset from configuration on, even if the clock has locked by then.
  initial {request_q, rst_o} = '1;

  // Loss of lock acts at once, because the clock may have stopped.
  always @(posedge clk_i or negedge locked_i) begin
    if (!locked_i) request_q <= '1;
    else request_q <= {request_q[1:0], button_i};
  end

  // The tools may copy this register to cover the chip, which they may not do to a synchroniser.
  always @(posedge clk_i) rst_o <= request_q[2];
endmodule
