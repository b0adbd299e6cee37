// rm_uart_tb: the UART against a host whose bit period is independent of the clock.
// Prints PASS, or stops at the first fault.
`timescale 1ns / 1ps
module rm_uart_tb #(
    parameter int CLOCK_HZ  = 25_000_000,
    parameter int BAUD      = 921_600,
    parameter int HOST_BAUD = BAUD,
    parameter int BYTES     = 256
);

  localparam real ClockNs = 1e9 / CLOCK_HZ, BitNs = 1e9 / BAUD, HostBitNs = 1e9 / HOST_BAUD;

  logic clk = 1'b0, rst = 1'b1, rx = 1'b1, tx_valid = 1'b0;
  logic rx_valid, framing_error, rx_idle, tx_ready, tx, tx_idle;
  logic [7:0] rx_data;
  int received = 0, framing_errors = 0, taken = 0;

  // Every value in turn, starting with the two that have no edge among their data bits.
  function automatic logic [7:0] pattern(input int index);
    pattern = 8'(-index);
  endfunction

  rm_uart_rx #(
      .CLOCK_HZ(CLOCK_HZ),
      .BAUD    (BAUD)
  ) u_rx (
      .clk_i          (clk),
      .rst_i          (rst),
      .rx_i           (rx),
      .valid_o        (rx_valid),
      .data_o         (rx_data),
      .framing_error_o(framing_error),
      .idle_o         (rx_idle)
  );

  rm_uart_tx #(
      .CLOCK_HZ(CLOCK_HZ),
      .BAUD    (BAUD)
  ) u_tx (
      .clk_i  (clk),
      .rst_i  (rst),
      .valid_i(tx_valid),
      .data_i (pattern(taken)),
      .ready_o(tx_ready),
      .tx_o   (tx),
      .idle_o (tx_idle)
  );

  initial forever #(ClockNs / 2) clk = !clk;

  always @(posedge clk) begin
    if (!rst) begin
      if (rx_valid !== 1'b0) begin
        if (rx_data !== pattern(received)) $fatal(1, "byte %0d arrived as %h", received, rx_data);
        received <= received + 1;
      end
      if (framing_error !== 1'b0) framing_errors <= framing_errors + 1;
      if (tx_valid && tx_ready) begin
        taken <= taken + 1;
        if (taken == BYTES - 1) tx_valid <= 1'b0;
      end
    end
  end

  task automatic hold(input logic level, input real bits);
    rx = level;
    #(bits * HostBitNs);
  endtask

  task automatic send(input logic [7:0] value);
    hold(1'b0, 1);
    for (int i = 0; i < 8; i++) hold(value[i], 1);
    hold(1'b1, 1);
  endtask

  task automatic test_receiver;
    for (int i = 0; i < BYTES; i++) send(pattern(i));
    hold(1'b1, 2);
    if (received != BYTES || framing_errors != 0)
      $fatal(1, "a gapless burst gave %0d bytes, %0d framing errors", received, framing_errors);

    hold(1'b0, 0.2);
    hold(1'b1, 12);
    if (received != BYTES || framing_errors != 0) $fatal(1, "a glitch was taken for a byte");

    hold(1'b0, 35);
    hold(1'b1, 1);
    send(pattern(BYTES));
    hold(1'b1, 2);
    if (received != BYTES + 1 || framing_errors != 1) $fatal(1, "a break upset the receiver");
  endtask

  task automatic test_transmitter;
    logic [9:0] bits;
    real first_start, burst_bits;
    for (int i = 0; i < BYTES; i++) begin
      @(negedge tx);
      if (i == 0) first_start = $realtime;
      burst_bits = ($realtime - first_start) / BitNs;
      for (int b = 0; b < 10; b++) #(b == 0 ? HostBitNs / 2 : HostBitNs) bits[b] = tx;
      if (bits !== {1'b1, pattern(i), 1'b0}) $fatal(1, "byte %0d left as %b", i, bits);
    end
    if (burst_bits > 10.01 * (BYTES - 1) || burst_bits < 9.99 * (BYTES - 1))
      $fatal(1, "%0d bytes took %f bit periods", BYTES - 1, burst_bits);
  endtask

  initial begin
    repeat (4) @(negedge clk);
    rst = 1'b0;
    tx_valid = 1'b1;
    fork
      test_receiver;
      test_transmitter;
    join
    if (rx_idle !== 1'b1 || tx_idle !== 1'b1 || tx !== 1'b1) $fatal(1, "not idle at the end");
    $display("PASS");
    $finish;
  end

  initial #((BYTES + 10) * 12 * BitNs) $fatal(1, "timed out");

endmodule
