// Sends codewords, and then bursts of noise, through an exported ensemble decoder with a scoreboard on
// its ports. +fault=F spoils what the scoreboard sees of one result, in the way numbered F.
module scoreboard_tb (
    input logic clk_i
);
  localparam int N = 32, K = 11, Frames = 1500;
  localparam int Period = rm_design_pkg::PERIOD;
  localparam string Settings = "design=ensemble m=5 r=2 checks=1 nmax=31 accept=4 agree=3";

  chandle model;
  int fault, cycle = 0, sent = 0, cut = 0, checked, mismatches, in_flight;
  logic valid = 0, ready, done, unused_last, spoiled = 0, spoil;
  logic [8*N-1:0] values;
  logic [N+15:0] data, seen_data;
  logic [55:0] user, seen_user;

  initial begin
    model = rmfpga_dpi_pkg::open_decoder(Settings);
    if ($value$plusargs("fault=%d", fault) == 0) fault = 0;
  end

  function automatic logic [8*N-1:0] frame(input int noise);
    bit [N-1:0] word = N'(rmfpga_dpi_pkg::encode(model, 1024'($urandom)));
    for (int z = 0; z < N; z++)
      frame[8*z+:8] = 8'((word[z] ? -6 : 6) + int'($urandom % (2 * noise + 1)) - noise);
  endfunction

  always @(posedge clk_i) begin
    cycle <= cycle + 1;
    if (valid && ready) sent <= sent + 1;
    if (!valid || ready) begin
      valid  <= cycle > 4 && cycle % 2 == 0 && sent < Frames;
      values <= frame(sent % 500 < 250 ? 7 : 20);
    end
    if (done && user[10]) cut <= cut + 1;
    if (spoil) spoiled <= 1;
    if (sent == Frames && in_flight == 0 || cycle == 100_000) begin
      $display("checked %0d, mismatches %0d, cut short %0d", checked, mismatches, cut);
      $finish;
    end
  end

  // Fault 7 hides that a frame was cut short, and fault 8 claims it of one that was not.
  assign spoil = done && !spoiled && checked > 100 && user[10] == (fault == 7);
  always_comb begin
    {seen_data, seen_user} = {data, user};
    if (spoil)
      case (fault)
        1: seen_data[16+N-1] = !data[16+N-1];
        2: seen_data[K-1] = !data[K-1];
        3: seen_user[1] = !user[1];
        4: seen_user[9] = !user[9];
        5: seen_user[16] = !user[16];
        6: seen_user[32] = !user[32];
        7, 8: seen_user[10] = !user[10];
        default: ;
      endcase
  end

  rm_axis_ensemble_decoder u_decoder (
      .aclk(clk_i),
      .aresetn(cycle > 2),
      .s_axis_tvalid(valid),
      .s_axis_tready(ready),
      .s_axis_tdata(values),
      .s_axis_tuser(8'(sent)),
      .s_axis_tlast(1'b0),
      .m_axis_tvalid(done),
      .m_axis_tready(1'b1),
      .m_axis_tdata(data),
      .m_axis_tuser(user),
      .m_axis_tlast(unused_last)
  );

  rmfpga_scoreboard #(
      .SETTINGS(Settings),
      .N(N),
      .K(K),
      .PERIOD(Period)
  ) u_scoreboard (
      .clk_i,
      .rst_i(cycle <= 2),
      .in_transfer_i(valid && ready),
      .in_values_i(values),
      .out_transfer_i(done),
      .out_word_i(seen_data[16+:N]),
      .out_message_i(seen_data[K-1:0]),
      .out_codeword_i(seen_user[0]),
      .out_iterations_i(seen_user[8:1]),
      .out_trusted_i(seen_user[9]),
      .out_cost_i(seen_user[31:16]),
      .out_total_i(seen_user[47:32]),
      .out_cut_short_i(seen_user[10]),
      .checked_o(checked),
      .mismatches_o(mismatches),
      .in_flight_o(in_flight)
  );

  logic unused_padding;
  assign unused_padding = ^{seen_data[15:K], seen_user[55:48], seen_user[15:11]};
endmodule
