// rm_ulx3s_top: the device on a ULX3S.
module rm_ulx3s_top #(
    parameter logic [63:0] RTL_HASH      = 64'd0,
    parameter int          BAUD          = 921_600,
    // CLOCK_HZ must equal the oscillator's rate * CLOCK_MUL / (CLOCK_IN_DIV * CLOCK_OUT_DIV).
    parameter int          CLOCK_HZ      = 50_000_000,
    parameter int          CLOCK_IN_DIV  = 1,
    parameter int          CLOCK_MUL     = 24,
    parameter int          CLOCK_OUT_DIV = 12
) (
    input  logic       clk_i,      // 25 MHz
    input  logic       button_i,
    input  logic       uart_rx_i,
    output logic       uart_tx_o,
    output logic [7:0] led_o,

    // The ESP32's stock firmware may load a bitstream of its own if its GPIO0 is low. That pin
    // moved in v3.1.6, to where the constraints pull it up.
    output logic wifi_gpio0_o,
    input  logic wifi_gpio0_v316_i
);
  logic clk, locked, rst;
  logic unused_active, unused_idle, unused_wifi;

  assign wifi_gpio0_o = 1'b1;
  assign unused_wifi  = wifi_gpio0_v316_i;

  rm_ecp5_clock #(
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

  assign led_o[7:4] = {~uart_tx_o, ~uart_rx_i, rst, locked};
endmodule
