// rm_uart_tx: 8N1 transmitter. One byte waits while another is sent, so bytes follow without a gap
// even if the source takes most of a byte's time to answer. ready_o and tx_o are registers.
module rm_uart_tx #(
    parameter int CLOCK_HZ = 100_000_000,
    parameter int BAUD     = 921_600
) (
    input  logic       clk_i,
    input  logic       rst_i,
    input  logic       valid_i,
    input  logic [7:0] data_i,
    output logic       ready_o,
    output logic       tx_o,
    output logic       idle_o
);

  localparam logic [3:0] BitsPerByte = 4'd10;

  logic [7:0] waiting_q, shift_q;
  logic [3:0] bits_left_q;
  logic sending, bit_ends;

  assign sending = bits_left_q != '0;
  assign idle_o  = !sending && ready_o;

  rm_uart_timer #(
      .CLOCK_HZ(CLOCK_HZ),
      .BAUD    (BAUD)
  ) u_timer (
      .clk_i,
      .run_i (sending),
      .tick_o(bit_ends)
  );

  always_ff @(posedge clk_i) begin
    if (ready_o) begin
      waiting_q <= data_i;
      ready_o   <= !valid_i;
    end

    if (!ready_o && (!sending || (bit_ends && bits_left_q == 4'd1))) begin
      {shift_q, tx_o} <= {waiting_q, 1'b0};
      bits_left_q <= BitsPerByte;
      ready_o <= 1'b1;
    end else if (sending && bit_ends) begin
      {shift_q, tx_o} <= {1'b1, shift_q};
      bits_left_q <= bits_left_q - 4'd1;
    end

    if (rst_i) begin
      bits_left_q <= '0;
      ready_o <= 1'b1;
      tx_o <= 1'b1;
    end
  end

endmodule
