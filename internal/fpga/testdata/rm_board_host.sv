// All that surrounds the FPGA on a board: the oscillator, the reset button and the host's UART.
// It plays script.hex, and prints "NAME byte XX" for what it receives and "NAME leds X" at pauses.
module rm_board_host #(
    parameter string NAME      = "",
    parameter real   INPUT_MHZ = 100.0,
    parameter int    BAUD      = 921_600
) (
    output logic       clk_o,
    output logic       pressed_o,
    output logic       tx_o,
    input  logic       rx_i,
    input  logic [3:0] led_i,
    output logic       done_o
);
  localparam real BitNs = 1.0e9 / BAUD;
  // The script's words other than bytes.
  localparam logic [11:0] AwaitReply = 12'h100, Press = 12'h200, Finish = 12'h300;

  logic [11:0] script[256];
  logic [9:0] sending;
  logic [7:0] received;
  int delimiters = 0;

  initial begin
    clk_o = 1'b0;
    forever #(500.0 / INPUT_MHZ) clk_o = !clk_o;
  end

  initial begin
    {pressed_o, tx_o, done_o} = 3'b010;
    $readmemh("script.hex", script);
    #(4 * BitNs);
    for (int i = 0; script[i] != Finish; i++) begin
      if (script[i] == AwaitReply) begin
        wait (delimiters == 2);
        delimiters = 0;
        $display("%s leds %h", NAME, led_i);
      end else if (script[i] == Press) begin
        pressed_o = 1'b1;
        #(BitNs) pressed_o = 1'b0;
        #(BitNs);
      end else begin
        sending = {1'b1, script[i][7:0], 1'b0};
        repeat (10) begin
          tx_o = sending[0];
          #(BitNs) sending = sending >> 1;
        end
      end
    end
    done_o = 1'b1;
  end

  initial begin
    #(4 * BitNs);
    forever begin
      @(negedge rx_i) #(BitNs / 2);
      repeat (8) #(BitNs) received = {rx_i, received[7:1]};
      #(BitNs) if (!rx_i) $fatal(1, "%s sent no stop bit", NAME);
      $display("%s byte %h", NAME, received);
      if (received == 8'hc0) delimiters++;
    end
  end
endmodule
