// A stand-in for the 7-series differential input buffer, for simulation.
module IBUFDS (
    input  logic I,
    input  logic IB,
    output logic O
);
  assign O = I && !IB;
endmodule
