// rm_uart_rx: 8N1 receiver. Samples each bit once, at its middle, and looks for the next start bit
// from the middle of the stop bit, so a sender that runs fast needs no gap between bytes.
// There is no back-pressure: data_o holds a byte only while valid_o is high, for one clock.
module rm_uart_rx #(
    parameter int CLOCK_HZ = 100_000_000,
    parameter int BAUD     = 921_600
) (
    input  logic       clk_i,
    input  logic       rst_i,
    input  logic       rx_i,             // asynchronous
    output logic       valid_o,
    output logic [7:0] data_o,
    output logic       framing_error_o,  // one clock for each byte that lacks its stop bit
    output logic       idle_o
);

  localparam logic [3:0] StartBit = 4'd10, StopBit = 4'd1;

  (* ASYNC_REG = "TRUE" *) logic [1:0] synchroniser_q;
  logic level, last_level_q, sample;
  logic [3:0] bits_left_q;

  assign level  = synchroniser_q[1];
  assign idle_o = bits_left_q == '0 && !valid_o && {last_level_q, synchroniser_q} == '1;

  rm_uart_timer #(
      .CLOCK_HZ  (CLOCK_HZ),
      .BAUD      (BAUD),
      .HALF_FIRST(1)
  ) u_timer (
      .clk_i,
      .run_i (bits_left_q != '0),
      .tick_o(sample)
  );

  always_ff @(posedge clk_i) begin
    synchroniser_q <= {synchroniser_q[0], rx_i};
    last_level_q <= level;
    valid_o <= 1'b0;
    framing_error_o <= 1'b0;

    if (bits_left_q == '0) begin
      // An edge, not a level: a line held low (a break) starts one byte, not a stream of them.
      if (last_level_q && !level) bits_left_q <= StartBit;
    end else if (sample) begin
      bits_left_q <= bits_left_q - 4'd1;
      if (bits_left_q == StopBit) begin
        valid_o <= level;
        framing_error_o <= !level;
      end else begin
        data_o <= {level, data_o[7:1]};
      end
      // A start bit that has ended by its middle was a glitch.
      if (bits_left_q == StartBit && level) bits_left_q <= '0;
    end

    if (rst_i) begin
      bits_left_q <= '0;
      valid_o <= 1'b0;
      framing_error_o <= 1'b0;
    end
  end

endmodule
