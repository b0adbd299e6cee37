// A stand-in for the 7-series global clock buffer, for simulation.
module BUFG (
    input  logic I,
    output logic O
);
  assign O = I;
endmodule
