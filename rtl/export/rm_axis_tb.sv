// Holds rm_axis_decoder and rm_axis_encoder to the golden vectors. It prints a line that starts
// with PASS, or ends in $fatal. The vectors are in rm_vectors.txt, or where +vectors=FILE says.
module rm_axis_tb;

  localparam int N = 2 ** rm_design_pkg::M;
  localparam int K = rm_pkg::dimension(rm_design_pkg::M, rm_design_pkg::R);
  localparam int WordField = (N + 7) / 8 * 8;
  localparam int MessageField = (K + 7) / 8 * 8;
  localparam int ResultWidth = 9 + WordField + MessageField;
  localparam int MaxFrames = 2 ** 16;
  // Above the latency of any design: a pass takes at most N steps and its pipeline.
  localparam int Patience = (rm_design_pkg::NMAX + 2) * (N + 100);

  logic [MessageField-1:0] messages[MaxFrames];
  logic [WordField-1:0] codewords[MaxFrames];
  logic [WordField-1:0] received_words[MaxFrames];
  logic [ResultWidth-1:0] results[MaxFrames];  // {TUSER, TDATA}
  int frames = 1;

  task automatic read_vectors;
    string path;
    int file, fields, schema, m, r;
    logic [8*100-1:0] unused_header;
    logic [K-1:0] message, decoded_message;
    logic [N-1:0] sent, received, decoded;
    logic codeword;
    logic [7:0] iterations;

    if (!$value$plusargs("vectors=%s", path)) path = "rm_vectors.txt";
    file = $fopen(path, "r");
    if (file == 0) $fatal(1, "FAIL: cannot open %s: name the vectors with +vectors=FILE", path);
    fields = $fscanf(file, "# schema %d, RM(%d,%d), %d frames ", schema, m, r, frames);
    if (fields != 4 || schema != 1 || frames < 1 || frames >= MaxFrames) begin
      $fatal(1, "FAIL: %s does not start as the vectors of rmfpga export do", path);
    end
    if (m != rm_design_pkg::M || r != rm_design_pkg::R) begin
      $fatal(1, "FAIL: %s is for RM(%0d,%0d): export again to change the design", path, m, r);
    end
    fields = $fgets(unused_header, file);
    for (int i = 0; i < frames; i++) begin
      fields = $fscanf(file, " 0x%h 0x%h 0x%h", message, sent, received);
      fields += $fscanf(file, " 0x%h 0x%h %d %d", decoded, decoded_message, codeword, iterations);
      if (fields != 7) $fatal(1, "FAIL: %s:%0d is missing or damaged", path, i + 3);
      // Input padding is set, since the wrappers must ignore it.
      messages[i] = '1;
      messages[i][K-1:0] = message;
      received_words[i] = '1;
      received_words[i][N-1:0] = received;
      codewords[i] = WordField'(sent);
      results[i] = {iterations, codeword, WordField'(decoded), MessageField'(decoded_message)};
    end
    $fclose(file);
  endtask

  logic aclk = 1'b0;
  logic aresetn = 1'b0;

  initial forever #5 aclk = !aclk;

  int decoder_sent, decoder_received;
  logic decoder_in_valid, decoder_in_ready, decoder_in_last;
  logic decoder_out_valid, decoder_out_ready, decoder_out_last;
  logic [  WordField-1:0] decoder_in;
  logic [ResultWidth-1:0] decoder_out;

  rm_axis_decoder u_decoder (
      .aclk,
      .aresetn,
      .s_axis_tvalid(decoder_in_valid),
      .s_axis_tready(decoder_in_ready),
      .s_axis_tdata (decoder_in),
      .s_axis_tlast (decoder_in_last),
      .m_axis_tvalid(decoder_out_valid),
      .m_axis_tready(decoder_out_ready),
      .m_axis_tdata (decoder_out[ResultWidth-10:0]),
      .m_axis_tuser (decoder_out[ResultWidth-1-:9]),
      .m_axis_tlast (decoder_out_last)
  );

  rm_axis_exerciser #(
      .NAME("decoder"),
      .IN_WIDTH(WordField),
      .OUT_WIDTH(ResultWidth),
      .PATIENCE(Patience)
  ) u_decoder_exerciser (
      .clk_i(aclk),
      .rst_ni(aresetn),
      .frames_i(frames),
      .sent_o(decoder_sent),
      .frame_i(received_words[decoder_sent%MaxFrames]),
      .received_o(decoder_received),
      .expected_i(results[decoder_received%MaxFrames]),
      .in_valid_o(decoder_in_valid),
      .in_ready_i(decoder_in_ready),
      .in_data_o(decoder_in),
      .in_last_o(decoder_in_last),
      .out_valid_i(decoder_out_valid),
      .out_ready_o(decoder_out_ready),
      .out_data_i(decoder_out),
      .out_last_i(decoder_out_last)
  );

  int encoder_sent, encoder_received;
  logic encoder_in_valid, encoder_in_ready, encoder_in_last;
  logic encoder_out_valid, encoder_out_ready, encoder_out_last;
  logic [MessageField-1:0] encoder_in;
  logic [WordField-1:0] encoder_out;

  rm_axis_encoder u_encoder (
      .aclk,
      .aresetn,
      .s_axis_tvalid(encoder_in_valid),
      .s_axis_tready(encoder_in_ready),
      .s_axis_tdata (encoder_in),
      .s_axis_tlast (encoder_in_last),
      .m_axis_tvalid(encoder_out_valid),
      .m_axis_tready(encoder_out_ready),
      .m_axis_tdata (encoder_out),
      .m_axis_tlast (encoder_out_last)
  );

  rm_axis_exerciser #(
      .NAME("encoder"),
      .IN_WIDTH(MessageField),
      .OUT_WIDTH(WordField)
  ) u_encoder_exerciser (
      .clk_i(aclk),
      .rst_ni(aresetn),
      .frames_i(frames),
      .sent_o(encoder_sent),
      .frame_i(messages[encoder_sent%MaxFrames]),
      .received_o(encoder_received),
      .expected_i(codewords[encoder_received%MaxFrames]),
      .in_valid_o(encoder_in_valid),
      .in_ready_i(encoder_in_ready),
      .in_data_o(encoder_in),
      .in_last_o(encoder_in_last),
      .out_valid_i(encoder_out_valid),
      .out_ready_o(encoder_out_ready),
      .out_data_i(encoder_out),
      .out_last_i(encoder_out_last)
  );

  task automatic reset_for_one_cycle;
    aresetn = 1'b0;
    @(negedge aclk);
    aresetn = 1'b1;
  endtask

  initial begin
    read_vectors();
    @(posedge aclk);
    reset_for_one_cycle();
    // A second reset must drop the frames that are then in flight.
    while (decoder_received <= frames / 32) @(negedge aclk);
    reset_for_one_cycle();
    while (decoder_received < frames || encoder_received < frames) @(negedge aclk);
    // Time for a surplus result to show.
    repeat (Patience) @(negedge aclk);
    $display("PASS: RM(%0d,%0d), %0d frames decoded and encoded as the vectors say",
             rm_design_pkg::M, rm_design_pkg::R, frames);
    $finish;
  end

endmodule
