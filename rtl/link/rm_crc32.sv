// The CRC-32 of Ethernet, a byte a cycle. A sender appends the complement of crc_o.
module rm_crc32 (
    input  logic        clk_i,
    input  logic        clear_i,
    input  logic        valid_i,
    input  logic [ 7:0] data_i,
    output logic [31:0] crc_o
);
  localparam logic [31:0] Polynomial = 32'hEDB88320;

  // What each bit of a byte adds to the CRC. Summing these is shallower than eight shifts in a row.
  function automatic logic [8*32-1:0] bit_remainders(input logic [31:0] polynomial);
    logic [31:0] remainder;
    remainder = polynomial;
    for (int i = 7; i >= 0; i--) begin
      bit_remainders[32*i+:32] = remainder;
      remainder = (remainder >> 1) ^ (remainder[0] ? polynomial : 32'b0);
    end
  endfunction
  localparam logic [8*32-1:0] Remainders = bit_remainders(Polynomial);

  function automatic logic [31:0] byte_remainder(input logic [7:0] value);
    byte_remainder = '0;
    for (int i = 0; i < 8; i++) byte_remainder ^= {32{value[i]}} & Remainders[32*i+:32];
  endfunction

  always_ff @(posedge clk_i) begin
    if (clear_i) crc_o <= '1;
    else if (valid_i) crc_o <= (crc_o >> 8) ^ byte_remainder(crc_o[7:0] ^ data_i);
  end
endmodule
