// Decoders behind the packet protocol of docs/protocol.md, each with its self-test and counters.
// Boards and the model share this module, and rm_design_pkg chooses its decoder.
//
//   rx -> window -> packet_rx -+- hop -+- hop -+
//                              |       |       |
//                            core 0  core 1  core 2
//                              |       |       |
//             tx <- packet_tx -+- hop -+- hop -+
module rm_device #(
    // These are only reported to the host.
    parameter int CLOCK_HZ = 100_000_000,
    parameter int SIMULATED = 0,
    parameter logic [63:0] RTL_HASH = 64'd0
) (
    input logic clk_i,
    // A board ties this to clk_i. A simulator may leave out the edges before which rst_i and
    // decoder_active_o are both low, and so pay nothing for the decoder while bytes trickle in.
    input logic decoder_clk_i,
    input logic rst_i,  // four cycles or more

    // A host that keeps to the window never finds rx_ready_o low.
    input  logic       rx_valid_i,
    input  logic [7:0] rx_data_i,
    output logic       rx_ready_o,

    output logic       tx_valid_o,
    output logic [7:0] tx_data_o,
    input  logic       tx_ready_i,

    // These two gather from every core at once. They are for a simulator, and a board drops them.
    output logic       decoder_active_o,
    output logic       idle_o,            // no output will change until a byte arrives
    // 0: a session is open. 1: toggles with each request. 2: a decoder is at work.
    // 3: a packet was damaged, or a decoder broke its handshake, in this session.
    output logic [3:0] status_o
);
  localparam int Cores = rm_design_pkg::CORES;

  if (Cores < 1 || Cores > 254) begin : g_bad_cores
    $error("rm_device: CORES must be 1 to 254");
  end

  // The chain, with a slice for each core: see rm_core_hop.
  logic [Cores-1:0] rst, hold, reply_valid, reply_ready, mark, active, busy;
  logic [11*Cores-1:0] request;
  logic [ 9*Cores-1:0] reply_beat;
  logic [ 4*Cores-1:0] status;
  logic line_valid, line_ready, line_empty, tx_idle;
  logic [7:0] line_data;

  assign rst[0] = rst_i;
  assign status_o = status[3:0];
  assign decoder_active_o = |active;
  assign idle_o = line_empty && line_ready && busy == '0 && tx_idle;

  rm_fifo #(
      .ADDRESS_BITS(rm_link_pkg::window_bits(rm_design_pkg::VALUE_BITS))
  ) u_window (
      .clk_i,
      .rst_i,
      .in_valid_i(rx_valid_i),
      .in_ready_o(rx_ready_o),
      .in_data_i(rx_data_i),
      .out_valid_o(line_valid),
      .out_ready_i(line_ready),
      .out_data_o(line_data),
      .empty_o(line_empty)
  );

  rm_packet_rx u_packet_rx (
      .clk_i,
      .rst_i,
      .in_valid_i(line_valid),
      .in_ready_o(line_ready),
      .in_data_i(line_data),
      .byte_valid_o(request[10]),
      .byte_o(request[9:2]),
      .end_o(request[1]),
      .intact_o(request[0]),
      .hold_i(hold[0])
  );

  rm_packet_tx u_packet_tx (
      .clk_i,
      .rst_i,
      .in_valid_i(reply_valid[0]),
      .in_ready_o(reply_ready[0]),
      .in_data_i(reply_beat[7:0]),
      .in_end_i(reply_beat[8]),
      .mark_i(mark[0]),
      .out_valid_o(tx_valid_o),
      .out_ready_i(tx_ready_i),
      .out_data_o(tx_data_o),
      .idle_o(tx_idle)
  );

  for (genvar c = 0; c < Cores; c++) begin : g_core
    logic core_hold, core_valid, core_mark, running;
    logic [8:0] core_beat;
    logic [3:0] core_status;

    assign busy[c] = running || status[4*c+2];

    rm_core #(
        .CLOCK_HZ (CLOCK_HZ),
        .SIMULATED(SIMULATED),
        .RTL_HASH (RTL_HASH)
    ) u_core (
        .clk_i,
        .decoder_clk_i,
        .rst_i(rst[c]),
        .core_i(8'(c)),
        .byte_valid_i(request[11*c+10]),
        .byte_i(request[11*c+2+:8]),
        .end_i(request[11*c+1]),
        .intact_i(request[11*c]),
        .hold_o(core_hold),
        .reply_valid_o(core_valid),
        .reply_ready_i(reply_ready[c]),
        .reply_byte_o(core_beat[7:0]),
        .reply_end_o(core_beat[8]),
        .mark_o(core_mark),
        .decoder_active_o(active[c]),
        .running_o(running),
        .status_o(core_status)
    );

    if (c == Cores - 1) begin : g_last
      assign {hold[c], reply_valid[c], mark[c]} = {core_hold, core_valid, core_mark};
      assign reply_beat[9*c+:9] = core_beat;
      assign status[4*c+:4] = core_status;
    end else begin : g_hop
      rm_core_hop u_hop (
          .clk_i,
          .rst_i(rst[c]),
          .request_i(request[11*c+:11]),
          .next_rst_o(rst[c+1]),
          .next_request_o(request[11*(c+1)+:11]),
          .core_hold_i(core_hold),
          .core_valid_i(core_valid),
          .core_beat_i(core_beat),
          .core_mark_i(core_mark),
          .core_status_i(core_status),
          .next_hold_i(hold[c+1]),
          .next_valid_i(reply_valid[c+1]),
          .next_ready_o(reply_ready[c+1]),
          .next_beat_i(reply_beat[9*(c+1)+:9]),
          .next_mark_i(mark[c+1]),
          .next_status_i(status[4*(c+1)+:4]),
          .hold_o(hold[c]),
          .valid_o(reply_valid[c]),
          .ready_i(reply_ready[c]),
          .beat_o(reply_beat[9*c+:9]),
          .mark_o(mark[c]),
          .status_o(status[4*c+:4])
      );
    end
  end
endmodule
