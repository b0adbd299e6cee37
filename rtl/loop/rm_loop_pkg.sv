`default_nettype wire

// Constants of the retry loop: the field in which a frame is rotated, and the loop's timing.
// All functions but negate_if run at elaboration only.
package rm_loop_pkg;

  localparam int MaxM = 8;
  localparam int MaxN = 2 ** MaxM;

  // Negates a number of up to 9 bits, by inverting every bit above its lowest 1. A minus sign would
  // do the same, but Yosys spends a carry chain and twice the LUTs on it.
  function automatic logic [8:0] negate_if(input logic negate, input logic [8:0] number);
    logic [8:0] above;
    above = number << 1 | number << 2;
    above = above | above << 2;
    above = above | above << 4;
    negate_if = number ^ (above & {9{negate}});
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

  // A table whose entry z, of MaxM bits, is alpha**power times z. The power may be negative.
  function automatic logic [MaxN*MaxM-1:0] products(input int m, input int power);
    int n, modulus, z, product;
    n = 2 ** m;
    modulus = polynomial(m);
    products = '0;
    product = 1;
    for (int i = (power % (n - 1) + n - 1) % (n - 1); i > 0; i--) begin
      product = 2 * product < n ? 2 * product : (2 * product) ^ modulus;
    end
    z = 1;
    for (int i = 1; i < n; i++) begin
      products[z*MaxM+:MaxM] = product[MaxM-1:0];
      z = 2 * z < n ? 2 * z : (2 * z) ^ modulus;
      product = 2 * product < n ? 2 * product : (2 * product) ^ modulus;
    end
  endfunction

  // rm_loop_check: the choice of the magnitudes that count, and their sum.
  function automatic int check_cycles(input int m);
    check_cycles = 1 + m;
  endfunction

endpackage
