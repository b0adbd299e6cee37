// Command rmfpga verifies, measures and builds a Reed-Muller decoder for FPGAs.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/rmfpga/rmfpga/internal/fault"
)

func main() { os.Exit(run()) }

func run() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// The first signal lets the command save its report; a second one ends the process at once.
	context.AfterFunc(ctx, stop)

	err := execute(ctx, os.Args[1:])
	if err == nil {
		return fault.Pass
	}
	status := fault.ExitCode(err)
	// Ctrl-C also reaches the tools we run, whose complaints are then only its echo.
	if status == fault.Interrupted || ctx.Err() != nil && status != fault.Fail {
		fmt.Fprintln(os.Stderr, "rmfpga: interrupted")
		return fault.Interrupted
	}
	fmt.Fprintln(os.Stderr, "rmfpga:", err)
	return status
}
