// The constants of the packet protocol, which docs/protocol.md specifies.
package rm_link_pkg;
  localparam logic [7:0] VERSION = 8'd1;

  // SLIP framing.
  localparam logic [7:0] END = 8'hC0;
  localparam logic [7:0] ESCAPE = 8'hDB;
  localparam logic [7:0] ESCAPED_END = 8'hDC;
  localparam logic [7:0] ESCAPED_ESCAPE = 8'hDD;

  // Kinds of request.
  localparam logic [6:0] IDENTIFY = 7'd1;
  localparam logic [6:0] OPEN = 7'd2;
  localparam logic [6:0] ECHO = 7'd3;
  localparam logic [6:0] DECODE = 7'd4;
  localparam logic [6:0] START = 7'd5;
  localparam logic [6:0] POLL = 7'd6;
  localparam logic [6:0] STOP = 7'd7;

  // Statuses of a reply.
  localparam logic [2:0] OK = 3'd0;
  localparam logic [2:0] RUNNING = 3'd1;
  localparam logic [2:0] NO_SESSION = 3'd2;
  localparam logic [2:0] MALFORMED = 3'd3;
  localparam logic [2:0] BUSY = 3'd4;
  localparam logic [2:0] STALLED = 3'd5;
  localparam logic [2:0] SPURIOUS = 3'd6;

  // Sizes of the records, in bytes.
  localparam int IDENTITY_BYTES = 24;
  localparam int SETTINGS_BYTES = 28;
  localparam int TIMING_BYTES = 24;
  localparam int SCORE_BYTES = 48;
endpackage
