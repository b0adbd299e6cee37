`default_nettype wire

// Delays wide data by a fixed number of cycles. Data that is inside at a reset comes out garbled.
//
// A long delay is a ring in LUT memory, where each place is read just as it is written again. That
// takes half the LUTs of shift registers on a Xilinx part, and saves the flip-flops on an ECP5.
// For a few bits, rm_delay is smaller, since it has no counter.
module rm_ring_delay #(
    parameter int WIDTH  = 64,
    parameter int CYCLES = 8
) (
    input  logic             clk_i,
    input  logic             rst_i,
    input  logic [WIDTH-1:0] data_i,
    output logic [WIDTH-1:0] data_o
);

  if (CYCLES < 3) begin : g_registers
    logic unused_rst;
    assign unused_rst = rst_i;

    rm_delay #(
        .WIDTH (WIDTH),
        .CYCLES(CYCLES)
    ) u_delay (
        .clk_i,
        .data_i,
        .data_o
    );
  end else begin : g_ring
    localparam int Places = CYCLES - 1;  // the register at the output is the last cycle
    localparam int PlaceWidth = $clog2(Places);

    (* ram_style = "distributed" *) logic [WIDTH-1:0] ring[2**PlaceWidth];
    logic [PlaceWidth-1:0] place_q;

    always_ff @(posedge clk_i) begin
      data_o <= ring[place_q];
      ring[place_q] <= data_i;
      place_q <= rst_i || place_q == PlaceWidth'(Places - 1) ? '0 : place_q + 1'b1;
    end
  end

endmodule
