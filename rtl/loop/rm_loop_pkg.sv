`default_nettype wire

// Constants of the retry loop: the field in which a frame is rotated, and the loop's timing.
// All functions but negate_if run at elaboration only.
package rm_loop_pkg;

  localparam int MaxM = 8;
  localparam int MaxN = 2 ** MaxM;

  // Negates a number of up to 16 bits, by inverting every bit above its lowest 1. A minus sign
  // would do the same, but Yosys spends a carry chain and twice the LUTs on it.
  function automatic logic [15:0] negate_if(input logic negate, input logic [15:0] number);
    logic [15:0] above;
    above = number << 1 | number << 2;
    above = above | above << 2;
    above = above | above << 4;
    above = above | above << 8;
    negate_if = number ^ (above & {16{negate}});
  endfunction

  // A coordinate is an element of GF(2**m), with bit i the coefficient of alpha**i.
  // Alpha is a root of this primitive polynomial, so its powers are all the coordinates but 0.
  function automatic int polynomial(input int m);
    case (m)
      2: polynomial = 7;
      3: polynomial = 11;
      4: polynomial = 19;
      5: polynomial = 37;
      6: polynomial = 67;
      7: polynomial = 131;
      default: polynomial = 285;
    endcase
  endfunction

  function automatic int times_alpha(input int m, input int z);
    times_alpha = 2 * z < 2 ** m ? 2 * z : (2 * z) ^ polynomial(m);
  endfunction

  // A table whose entry z, of MaxM bits, is alpha**power times z. The power may be negative.
  function automatic logic [MaxN*MaxM-1:0] products(input int m, input int power);
    int n, z, product;
    n = 2 ** m;
    products = '0;
    product = 1;
    for (int i = (power % (n - 1) + n - 1) % (n - 1); i > 0; i--) begin
      product = times_alpha(m, product);
    end
    z = 1;
    for (int i = 1; i < n; i++) begin
      products[z*MaxM+:MaxM] = product[MaxM-1:0];
      z = times_alpha(m, z);
      product = times_alpha(m, product);
    end
  endfunction

  function automatic int common_factor(input int a, input int b);
    common_factor = 1;
    for (int factor = 2; factor <= b; factor++) begin
      if (a % factor == 0 && b % factor == 0) common_factor = factor;
    end
  endfunction

  // The first power of alpha, from least up, that shares no factor with 2**m - 1. Rotations by such
  // a power take the longest to repeat.
  function automatic int stride_from(input int m, input int least);
    stride_from = least;
    while (common_factor(stride_from, 2 ** m - 1) != 1) stride_from = stride_from + 1;
  endfunction

  // From a pass's word to its cost: the choice of the magnitudes that count, and their sum.
  function automatic int check_cycles(input int m);
    check_cycles = 1 + m;
  endfunction

  // From one pass of a frame to its next. The entry takes one cycle, and the verdict two.
  function automatic int loop_cycles(input int m, input int pass_cycles);
    loop_cycles = 1 + pass_cycles + check_cycles(m) + 2;
  endfunction

endpackage
