// Command rmfpga verifies, measures and builds a Reed-Muller decoder for FPGAs.
package main

import (
	"os"

	"github.com/rmfpga/rmfpga/internal/system/exit"
)

func main() {
	ctx, process := exit.Watch()
	root := newRootCommand()
	root.SetOut(process.Stdout)
	root.SetErr(process.Stderr)
	os.Exit(process.End(execute(ctx, root, os.Args[1:])))
}
