// rm_arty_top: the device on an Arty A7.
module rm_arty_top #(
    parameter logic [63:0] RTL_HASH      = 64'd0,
    parameter int          BAUD          = 921_600,
    // CLOCK_HZ must equal the oscillator's rate * CLOCK_MUL / (CLOCK_IN_DIV * CLOCK_OUT_DIV).
    parameter int          CLOCK_HZ      = 100_000_000,
    parameter int          CLOCK_IN_DIV  = 1,
    parameter int          CLOCK_MUL     = 12,
    parameter int          CLOCK_OUT_DIV = 12
) (
    input  logic       clk_i,      // 100 MHz
    input  logic       button_ni,
    input  logic       uart_rx_i,
    output logic       uart_tx_o,
    output logic [3:0] led_o
);
  logic clk, locked, rst;
  logic unused_active, unused_idle;

  rm_xilinx_clock #(
      .INPUT_MHZ(100),
      .IN_DIV(CLOCK_IN_DIV),
      .MUL(CLOCK_MUL),
      .OUT_DIV(CLOCK_OUT_DIV)
  ) u_clock (
      .clk_i,
      .clk_o(clk),
      .locked_o(locked)
  );

  rm_board_reset u_reset (
      .clk_i(clk),
      .locked_i(locked),
      .button_i(~button_ni),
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
      .status_o        (led_o)
  );
endmodule
