// The bit-exact model of the decoders, for test benches. Link the simulation with librmfpga.
// rmfpga.h describes each function. The arrays here hold one frame, of the longest code.
package rmfpga_dpi_pkg;

  localparam int MaxN = 1024;

  typedef real llrs_t[MaxN];
  typedef byte unsigned bits_t[MaxN];

  typedef struct packed {
    bit [MaxN-1:0] word;
    bit [MaxN-1:0] message;
    bit codeword;
    int iterations;
    bit trusted;
    int cost;
    int total;
  } result_t;

  import "DPI-C" function chandle rmfpga_open(input string settings);
  import "DPI-C" function void rmfpga_close(input chandle decoder);
  import "DPI-C" function string rmfpga_error();
  import "DPI-C" function int rmfpga_get(input chandle decoder, input string name);
  import "DPI-C" function int rmfpga_encode(
    input chandle decoder,
    input longint unsigned frames,
    input bits_t messages,
    output bits_t words
  );
  import "DPI-C" function int rmfpga_decode(
    input chandle decoder,
    input longint unsigned frames,
    input llrs_t llrs,
    input real gain,
    input int passes[1],
    output bits_t words,
    output bits_t messages,
    output int results[8]
  );

  // The functions below end the simulation if the library refuses a call.

  // Takes settings such as "design=ensemble m=6 r=3 checks=1".
  function automatic chandle open_decoder(input string settings);
    open_decoder = rmfpga_open(settings);
    if (open_decoder == null) $fatal(1, "rmfpga: %s", rmfpga_error());
  endfunction

  // Bit j of the message, and coordinate j of the word, are at index j.
  function automatic bit [MaxN-1:0] encode(input chandle decoder, input bit [MaxN-1:0] message);
    bits_t message_bits, word_bits;
    foreach (message_bits[j]) message_bits[j] = 8'(message[j]);
    if (rmfpga_encode(decoder, 1, message_bits, word_bits) != 0)
      $fatal(1, "rmfpga: %s", rmfpga_error());
    return pack(word_bits, rmfpga_get(decoder, "n"));
  endfunction

  // A gain of 1 decodes as the RTL does, and one of 0 scales the frame first. passes is a limit, or 0.
  function automatic void decode(input chandle decoder, input llrs_t llrs, input real gain,
                                 input int passes, output result_t result);
    bits_t word_bits, message_bits;
    int limit[1], fields[8];
    limit[0] = passes;
    if (rmfpga_decode(decoder, 1, llrs, gain, limit, word_bits, message_bits, fields) != 0)
      $fatal(1, "rmfpga: %s", rmfpga_error());
    result.word = pack(word_bits, rmfpga_get(decoder, "n"));
    result.message = pack(message_bits, rmfpga_get(decoder, "k"));
    result.codeword = fields[0] != 0;
    result.iterations = fields[1];
    result.trusted = fields[2] != 0;
    result.cost = fields[3];
    result.total = fields[4];
  endfunction

  function automatic bit [MaxN-1:0] pack(input bits_t bits, input int length);
    pack = '0;
    for (int j = 0; j < length; j++) pack[j] = bits[j] != 0;
  endfunction

endpackage
