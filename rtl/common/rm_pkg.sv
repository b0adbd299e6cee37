`default_nettype wire

// Constants of a Reed-Muller code RM(m,r): length 2**m, order r. Coordinate z is bit z of a word.
// These functions run at elaboration only.
package rm_pkg;

  localparam int MaxM = 8;
  localparam int MaxN = 2 ** MaxM;

  function automatic int weight(input int value);
    weight = 0;
    for (int rest = value; rest != 0; rest = rest & (rest - 1)) weight = weight + 1;
  endfunction

  // The position of the highest set bit.
  function automatic int top_bit(input int value);
    top_bit = $clog2(value + 1) - 1;
  endfunction

  // The width of a register that holds 0..largest.
  function automatic int width_for(input int largest);
    width_for = largest < 1 ? 1 : $clog2(largest + 1);
  endfunction

  // The message length k: how many m-bit masks have at most r bits set.
  function automatic int dimension(input int m, input int r);
    int binomial;
    dimension = 0;
    binomial  = 1;
    for (int i = 0; i <= r; i++) begin
      dimension = dimension + binomial;
      binomial  = binomial * (m - i) / (i + 1);
    end
  endfunction

  // The place of a mask among those with at most r bits set, in increasing order.
  function automatic int mask_rank(input int mask, input int r);
    int spare;
    mask_rank = 0;
    spare = r;
    for (int b = top_bit(mask); b >= 0; b--) begin
      if (mask[b]) begin
        mask_rank = mask_rank + dimension(b, spare);
        spare = spare - 1;
      end
    end
  endfunction

  // The word that is 1 at the coordinates with at most r bits set.
  function automatic logic [MaxN-1:0] light_coordinates(input int m, input int r);
    light_coordinates = '0;
    for (int z = 0; z < 2 ** m; z++) light_coordinates[z] = weight(z) <= r;
  endfunction

  // m words of 2**m bits. Word b is 1 at the coordinates whose bit b is clear. With these, moving
  // coordinates about takes a few whole-word operations: the same wires, but a far faster model.
  function automatic logic [MaxM*MaxN-1:0] lower_halves(input int m);
    logic [MaxM*MaxN-1:0] half;
    lower_halves = '0;
    half = '0;
    half = ~(~half << 2 ** (m - 1));
    for (int b = m - 1; b >= 0; b--) begin
      lower_halves = lower_halves << 2 ** m | half;
      half = half ^ half << 2 ** b / 2;
    end
  endfunction

endpackage
