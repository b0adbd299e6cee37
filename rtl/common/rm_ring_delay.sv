`default_nettype wire

// Delays wide data by a fixed number of cycles. Data that is inside at a reset comes out garbled.
//
// A delay is a ring in LUT memory, where each address is read just as it is written again. With
// Yosys that takes half the LUTs of shift registers on a Xilinx part, and it saves the flip-flops
// on an ECP5. A wide ring of more than 32 addresses would take a LUT or more for each bit, so it
// goes in block memory. For a few bits, rm_delay is smaller, since it has no counter.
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
  end else if (CYCLES <= 33 || WIDTH < 128) begin : g_lut_ring
    localparam int Depth = CYCLES - 1;  // the register at the output is the last cycle
    localparam int AddressBits = $clog2(Depth);

    (* ram_style = "distributed" *) logic [WIDTH-1:0] ring[2**AddressBits];
    logic [AddressBits-1:0] address_q;

    always_ff @(posedge clk_i) begin
      data_o <= ring[address_q];
      ring[address_q] <= data_i;
      address_q <= rst_i || address_q == AddressBits'(Depth - 1) ? '0 : address_q + 1'b1;
    end
  end else begin : g_block_ring
    localparam int Lead = CYCLES - 2;  // block memory is slow, so a second register follows its own
    localparam int AddressBits = $clog2(Lead + 1);

    (* ram_style = "block", no_rw_check *) logic [WIDTH-1:0] ring[2**AddressBits];
    logic [AddressBits-1:0] read_address_q, write_address_q;
    logic [WIDTH-1:0] read_q;

    always_ff @(posedge clk_i) begin
      ring[write_address_q] <= data_i;
      read_q <= ring[read_address_q];
      data_o <= read_q;
      write_address_q <= rst_i ? AddressBits'(Lead) : write_address_q + 1'b1;
      read_address_q <= rst_i ? '0 : read_address_q + 1'b1;
    end
  end

endmodule
