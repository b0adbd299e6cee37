// Toggles clk_i of a bench, built with --prefix Vbench, until it calls $finish.
#include "Vbench.h"
#include "verilated.h"
#if VM_COVERAGE
#include "verilated_cov.h"
#endif

int main(int argc, char** argv) {
  VerilatedContext context;
  context.threads(1);
  context.randReset(2);
  context.randSeed(1);
  context.commandArgs(argc, argv);
  Vbench bench{&context};
  for (bench.clk_i = 0; !context.gotFinish(); bench.clk_i = !bench.clk_i) bench.eval();
  bench.final();
#if VM_COVERAGE
  context.coveragep()->write("coverage.dat");
#endif
}
