// A decoder's result for one frame. A device holds it as the record that goes on the line
// (docs/protocol.md), and these give the bit at which each field starts.
// They are functions because Yosys 0.23 lets no constant of a package use another package.
package rm_result_pkg;
  localparam int IterationsAt = 0;
  localparam int WordAt = IterationsAt + 8;

  function automatic int next_byte(input int position);
    next_byte = (position + 7) / 8 * 8;
  endfunction

  function automatic int message_at();
    message_at = next_byte(WordAt + 2 ** rm_design_pkg::M);
  endfunction

  function automatic int codeword_at();
    codeword_at = message_at() + rm_design_pkg::MESSAGE_BITS;
  endfunction

  // Before protocol 3 the record ends with the codeword flag, and every codeword is trusted.
  function automatic int trusted_at();
    trusted_at = rm_design_pkg::PROTOCOL < 3 ? codeword_at() : next_byte(codeword_at() + 1);
  endfunction

  function automatic int cost_at();
    cost_at = next_byte(trusted_at() + 1);
  endfunction

  function automatic int total_at();
    total_at = cost_at() + 16;
  endfunction

  function automatic int result_bytes();
    result_bytes = (rm_design_pkg::PROTOCOL < 3 ? cost_at() : total_at() + 16) / 8;
  endfunction
endpackage
