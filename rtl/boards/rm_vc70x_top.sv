// rm_vc70x_top: the device on a VC709 or a VC707, which differ only in their constraints.
module rm_vc70x_top #(
    parameter logic [63:0] RTL_HASH      = 64'd0,
    parameter int          BAUD          = 921_600,
    // CLOCK_HZ must equal the oscillator's rate * CLOCK_MUL / (CLOCK_IN_DIV * CLOCK_OUT_DIV).
    parameter int          CLOCK_HZ      = 150_000_000,
    parameter int          CLOCK_IN_DIV  = 1,
    parameter int          CLOCK_MUL     = 6,
    parameter int          CLOCK_OUT_DIV = 8
) (
    input  logic       clk_p_i,      // 200 MHz
    input  logic       clk_n_i,
    input  logic       button_i,
    input  logic       uart_rx_i,
    output logic       uart_tx_o,
    output logic       uart_cts_no,
    output logic [7:0] led_o
);
  logic oscillator, clk, locked, rst;
  logic unused_active, unused_idle;

  IBUFDS u_oscillator (
      .I (clk_p_i),
      .IB(clk_n_i),
      .O (oscillator)
  );

  rm_xilinx_clock #(
      .INPUT_MHZ(200),
      .IN_DIV(CLOCK_IN_DIV),
      .MUL(CLOCK_MUL),
      .OUT_DIV(CLOCK_OUT_DIV)
  ) u_clock (
      .clk_i(oscillator),
      .clk_o(clk),
      .locked_o(locked)
  );

  rm_board_reset u_reset (
      .clk_i(clk),
      .locked_i(locked),
      .button_i(button_i),
      .rst_o(rst)
  );

  rm_uart_device #(
      .CLOCK_HZ(CLOCK_HZ),
      .SIMULATED(0),
      .RTL_HASH(RTL_HASH),
      .BAUD(BAUD)
  ) u_device (
      .clk_i           (clk),
      .decoder_clk_i   (clk),
      .rst_i           (rst),
      .uart_rx_i,
      .uart_tx_o,
      .decoder_active_o(unused_active),
      .idle_o          (unused_idle),
      .status_o        (led_o[3:0])
  );

  // The host may always send: the protocol's window keeps it from overflowing the device.
  assign uart_cts_no = 1'b0;
  assign led_o[7:4]  = {~uart_tx_o, ~uart_rx_i, rst, locked};
endmodule
