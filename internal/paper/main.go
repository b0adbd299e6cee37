// Command paper reproduces the results of arXiv 2012.00581, and rewrites the pictures and tables of
// docs/paper.md. `make paper` runs it from the top of the checkout.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"

	"github.com/rmfpga/rmfpga/internal/connect"
	"github.com/rmfpga/rmfpga/internal/design"
	"github.com/rmfpga/rmfpga/internal/fault"
	"github.com/rmfpga/rmfpga/internal/progress"
	"github.com/rmfpga/rmfpga/internal/sweep"
	"github.com/rmfpga/rmfpga/internal/target"
)

func main() {
	docs := flag.String("docs", "docs", "the `folder` that holds paper.md")
	only := flag.String("only", "", "redo one `part`: curves or throughput")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, *docs, *only)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "paper:", err)
		os.Exit(fault.ExitCode(err))
	}
}

func run(ctx context.Context, docs, only string) error {
	page := pageIn(docs)
	if only != "" && only != "curves" && only != "throughput" {
		return fault.Usagef("there is no part %q: use curves or throughput", only)
	}
	if _, err := os.Stat(string(page)); err != nil {
		return fault.Usagef("%w: run this from the top of the checkout", err)
	}
	if only != "throughput" {
		if err := redraw(ctx, docs, fullEffort, progress.New(os.Stderr)); err != nil {
			return err
		}
	}
	if only == "curves" {
		return nil
	}
	table, err := throughputTable(ctx, target.Options{
		Options: connect.Options{CacheDir: os.Getenv("RMFPGA_CACHE_DIR"), Log: os.Stderr},
		Request: design.Request{Name: design.Paper},
	})
	if err != nil {
		return err
	}
	fmt.Print(table)
	return page.replace(map[string]string{"throughput": table})
}

func pageIn(docs string) page { return page(filepath.Join(docs, "paper.md")) }

func redraw(ctx context.Context, docs string, effort map[int]sweep.Limits, status *progress.Line) error {
	results, err := measureCurves(ctx, effort, status)
	if err != nil {
		return err
	}
	return errors.Join(results.draw(filepath.Join(docs, "images")), pageIn(docs).replace(results.tables()))
}

// fullEffort gives the limits of each point, by m.
var fullEffort = map[int]sweep.Limits{
	6: {Errors: 10_000, Frames: 5_000_000},
	7: {Errors: 2000, Frames: 2_000_000},
}
