// The design to build. rmfpga writes this file from its flags.
package rm_design_pkg;
  // verilator lint_off UNUSED

  // 0 is the hard decoder, 1 the soft one and 2 the ensemble decoder.
  localparam int DECODER = 0;

  // The parameters of rm_ipa_decoder, which says what each means.
  localparam int M = 6;
  localparam int R = 3;
  localparam int NMAX = 3;
  localparam int TIE_SMALLEST = 1;
  localparam int FOD_ROM = 1;
  localparam int LANES = 0;
  localparam int SHARE = 1;
  localparam int INTERLEAVE = 1;

  // Those that only other decoders have.
  localparam int LLR_BITS = 0;
  localparam int ACCEPT = 0;
  localparam int AGREE = 0;
  localparam int CHECKS = 0;
  localparam int REJECT = 0;

  // These follow from the parameters: the bits of a coordinate in a frame, and those of a message.
  localparam int VALUE_BITS = 1;
  localparam int MESSAGE_BITS = 42;

  // A device's cores, its protocol, and the most frames that a self-test has under way.
  localparam int CORES = 1;
  localparam int PROTOCOL = 1;
  localparam int FRAMES_IN_FLIGHT = 128;

  // The parameters as an identity of protocol 3 names them.
  localparam int ENTRY_BYTES = 43;
  localparam logic [8*ENTRY_BYTES-1:0] ENTRIES = {
    {"m", 8'd0, 8'(M), 8'(M / 256)},
    {"r", 8'd0, 8'(R), 8'(R / 256)},
    {"nmax", 8'd0, 8'(NMAX), 8'(NMAX / 256)},
    {"tie", 8'd0, 8'(TIE_SMALLEST), 8'(TIE_SMALLEST / 256)},
    {"fod", 8'd0, 8'(FOD_ROM), 8'(FOD_ROM / 256)},
    {"lanes", 8'd0, 8'(LANES), 8'(LANES / 256)},
    {"share", 8'd0, 8'(SHARE), 8'(SHARE / 256)}
  };

  // verilator lint_on UNUSED
endpackage
