// What a device says of itself in reply to Identify (docs/protocol.md). It is a constant, and is
// written as a string is, with its first byte at the top.
module rm_identity #(
    parameter int CLOCK_HZ = 100_000_000,
    parameter int SIMULATED = 0,
    parameter logic [63:0] RTL_HASH = 64'd0,
    parameter int FRAME_BYTES = 8,
    localparam int Version = rm_design_pkg::PROTOCOL,
    localparam int Bytes = rm_link_pkg::identity_bytes(Version, rm_design_pkg::ENTRY_BYTES)
) (
    output logic [8*Bytes-1:0] identity_o
);
  localparam int WindowBytes = 2 ** rm_link_pkg::window_bits(rm_design_pkg::VALUE_BITS);

  // Numbers have their least significant byte first.
  logic [8*14-1:0] values, numbers;

  assign values[0+:16]  = 16'(WindowBytes);
  assign values[16+:32] = 32'(CLOCK_HZ);
  assign values[48+:64] = RTL_HASH;
  always_comb for (int i = 0; i < 14; i++) numbers[8*(13-i)+:8] = values[8*i+:8];

  if (Version < 3) begin : g_fixed
    logic [8*29-1:0] fields;
    logic unused_fields;

    // This layout is frozen. Version 1 ends with the hash.
    assign fields = {
      "RMFP",
      8'(Version),
      8'(rm_design_pkg::M),
      8'(rm_design_pkg::R),
      8'(rm_design_pkg::NMAX),
      3'b000,
      SIMULATED != 0,
      rm_design_pkg::INTERLEAVE != 0,
      rm_design_pkg::SHARE != 0,
      rm_design_pkg::FOD_ROM != 0,
      rm_design_pkg::TIE_SMALLEST != 0,
      8'(rm_design_pkg::LANES),
      numbers,
      8'(rm_design_pkg::DECODER),
      8'(rm_design_pkg::CORES),
      8'(rm_design_pkg::LLR_BITS),
      8'(rm_design_pkg::ACCEPT),
      8'(rm_design_pkg::AGREE)
    };
    assign identity_o = fields[8*29-1-:8*Bytes];
    assign unused_fields = ^{fields, FRAME_BYTES};
  end else begin : g_named
    localparam int ResultBytes = rm_result_pkg::result_bytes();

    assign identity_o = {
      {"RMFP", 8'(Version), numbers},
      {"decoder", 8'd0, 8'(rm_design_pkg::DECODER), 8'd0},
      {"simulated", 8'd0, 8'(SIMULATED != 0), 8'd0},
      {"cores", 8'd0, 8'(rm_design_pkg::CORES), 8'd0},
      {"frame_bytes", 8'd0, 8'(FRAME_BYTES), 8'(FRAME_BYTES / 256)},
      {"result_bytes", 8'd0, 8'(ResultBytes), 8'(ResultBytes / 256)},
      {"score_bytes", 8'd0, 8'(rm_link_pkg::score_bytes(Version)), 8'd0},
      rm_design_pkg::ENTRIES
    };
  end
endmodule
