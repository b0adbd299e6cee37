// Command figures measures the designs in docs/figures.md and rewrites that page's tables.
// `make figures` runs it from the top of the checkout.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"regexp"

	"github.com/rmfpga/rmfpga/internal/source"
)

const (
	pageFile    = "docs/figures.md"
	resultsFile = "docs/figures.json"
)

func main() {
	only := flag.String("only", "", "run only the commands that match this `REGEXP`")
	flag.Parse()
	if err := regenerate(*only); err != nil {
		fmt.Fprintln(os.Stderr, "figures:", err)
		os.Exit(1)
	}
}

func regenerate(only string) error {
	wanted, err := regexp.Compile(only)
	if err != nil {
		return err
	}
	rtl, err := source.Load("")
	if err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	u := updater{
		pageFile: pageFile, resultsFile: resultsFile, rtlHash: fmt.Sprintf("%016x", rtl.Hash()),
		measure: func(command string) (result, error) { return runCommand(ctx, "bin/rmfpga", command) },
	}
	return u.update(wanted)
}
