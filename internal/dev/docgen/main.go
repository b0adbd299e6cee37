// Command docgen measures what the manual quotes, and rewrites its tables and pictures. The make
// targets of the same names run it from the top of the checkout:
//
//	docgen paper [curves|throughput]    what docs/decoder.md reproduces of arXiv 2012.00581
//	docgen figures [REGEXP]             docs/figures.md, or only its commands that match
//	docgen soft-defaults [M,R]          docs/data/soft-defaults.csv, or the row of one code
//	docgen ensemble-defaults [M,R]      the same for the ensemble decoder
//	docgen curves [draw]                docs/data/curves.csv and the tables and pictures of it, or only those
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"strings"

	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/system/progress"
)

func main() {
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, flag.Arg(0), flag.Arg(1))
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "docgen:", err)
		os.Exit(exit.Status(err))
	}
}

func run(ctx context.Context, page, only string) error {
	switch page {
	case "paper":
		return runPaper(ctx, "docs", only)
	case "soft-defaults", "ensemble-defaults":
		return measureDefaults(ctx, "docs", strings.TrimSuffix(page, "-defaults"), only)
	case "curves":
		if only != "draw" {
			if err := measureCurves(ctx, "docs", progress.New(os.Stderr)); err != nil {
				return err
			}
		}
		return drawCurves("docs")
	case "figures":
		return regenerate(ctx, only)
	}
	return exit.Usagef("there is no page %q: use paper, figures, soft-defaults, ensemble-defaults or curves", page)
}
