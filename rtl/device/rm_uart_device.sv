// rm_uart_device: rm_device behind an 8N1 UART, which is what each board top instantiates.
// There is no flow control: the host's window never overfills rm_device's input FIFO. A byte
// without its stop bit is dropped, and the packet's CRC then has the host send it again.
module rm_uart_device #(
    parameter int          CLOCK_HZ  = 100_000_000,
    parameter int          SIMULATED = 0,
    parameter logic [63:0] RTL_HASH  = 64'd0,
    parameter int          BAUD      = 921_600       // at most a quarter of CLOCK_HZ
) (
    input  logic       clk_i,
    input  logic       decoder_clk_i,     // clk_i on a board; see rm_device
    input  logic       rst_i,
    input  logic       uart_rx_i,         // asynchronous
    output logic       uart_tx_o,
    output logic       decoder_active_o,
    output logic       idle_o,            // nothing will change until uart_rx_i falls
    output logic [3:0] status_o
);

  logic rx_valid, rx_idle, tx_valid, tx_ready, tx_idle, device_idle;
  logic unused_rx_ready, unused_framing_error;
  logic [7:0] rx_data, tx_data;

  assign idle_o = rx_idle && device_idle && tx_idle;

  rm_uart_rx #(
      .CLOCK_HZ(CLOCK_HZ),
      .BAUD    (BAUD)
  ) u_rx (
      .clk_i,
      .rst_i,
      .rx_i           (uart_rx_i),
      .valid_o        (rx_valid),
      .data_o         (rx_data),
      .framing_error_o(unused_framing_error),
      .idle_o         (rx_idle)
  );

  rm_device #(
      .CLOCK_HZ (CLOCK_HZ),
      .SIMULATED(SIMULATED),
      .RTL_HASH (RTL_HASH)
  ) u_device (
      .clk_i,
      .decoder_clk_i,
      .rst_i,
      .rx_valid_i(rx_valid),
      .rx_data_i (rx_data),
      .rx_ready_o(unused_rx_ready),
      .tx_valid_o(tx_valid),
      .tx_data_o (tx_data),
      .tx_ready_i(tx_ready),
      .decoder_active_o,
      .idle_o    (device_idle),
      .status_o
  );

  rm_uart_tx #(
      .CLOCK_HZ(CLOCK_HZ),
      .BAUD    (BAUD)
  ) u_tx (
      .clk_i,
      .rst_i,
      .valid_i(tx_valid),
      .data_i (tx_data),
      .ready_o(tx_ready),
      .tx_o   (uart_tx_o),
      .idle_o (tx_idle)
  );

endmodule
