// The constants of the packet protocol, which docs/protocol.md specifies.
package rm_link_pkg;
  // SLIP framing.
  localparam logic [7:0] End = 8'hC0;
  localparam logic [7:0] Escape = 8'hDB;
  localparam logic [7:0] EscapedEnd = 8'hDC;
  localparam logic [7:0] EscapedEscape = 8'hDD;

  // Kinds of request.
  localparam logic [6:0] Identify = 7'd1;
  localparam logic [6:0] Open = 7'd2;
  localparam logic [6:0] Echo = 7'd3;
  localparam logic [6:0] Decode = 7'd4;
  localparam logic [6:0] Start = 7'd5;
  localparam logic [6:0] Poll = 7'd6;
  localparam logic [6:0] Stop = 7'd7;
  // Version 2 adds these, and a core's address after the header.
  localparam logic [6:0] Table = 7'd8;
  localparam logic [6:0] Go = 7'd9;
  localparam logic [6:0] Finish = 7'd10;
  localparam logic [7:0] EveryCore = 8'hFF;

  // Statuses of a reply.
  localparam logic [2:0] Ok = 3'd0;
  localparam logic [2:0] Running = 3'd1;
  localparam logic [2:0] NoSession = 3'd2;
  localparam logic [2:0] Malformed = 3'd3;
  localparam logic [2:0] Busy = 3'd4;
  localparam logic [2:0] Stalled = 3'd5;
  localparam logic [2:0] Spurious = 3'd6;

  // Sizes of the records, in bytes.
  localparam int EntryBytes = 4;
  localparam int SettingsBytes = 28;
  localparam int TimingBytes = 24;

  // Version 3 adds the count of lost frames to the score.
  function automatic int score_bytes(input int version);
    score_bytes = version < 3 ? 48 : 56;
  endfunction

  // In version 3 the entries of the decoder's parameters follow 92 bytes of the device's own.
  function automatic int identity_bytes(input int version, input int entry_bytes);
    identity_bytes = version == 1 ? 24 : version == 2 ? 29 : 92 + entry_bytes;
  endfunction

  // The device buffers 2 to this power bytes of requests. Frames of values are several times as
  // long as frames of bits, and a request should still hold many.
  function automatic int window_bits(input int value_bits);
    window_bits = value_bits > 1 ? 14 : 12;
  endfunction
endpackage
