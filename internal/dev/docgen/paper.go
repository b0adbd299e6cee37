package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/measure/sweep"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/system/progress"
	"github.com/rmfpga/rmfpga/rm"
)

func runPaper(ctx context.Context, docs, only string) error {
	page := pageIn(docs)
	if only != "" && only != "curves" && only != "throughput" {
		return exit.Usagef("there is no part %q: use curves or throughput", only)
	}
	if _, err := os.Stat(string(page)); err != nil {
		return exit.Usagef("%w: run this from the top of the checkout", err)
	}
	if only != "throughput" {
		if err := redraw(ctx, docs, fullEffort, progress.New(os.Stderr)); err != nil {
			return err
		}
	}
	if only == "curves" {
		return nil
	}
	table, err := throughputTable(ctx, host.Target{
		Settings: rm.Settings{"design": rm.Paper}, CacheDir: os.Getenv("RMFPGA_CACHE_DIR"), Log: os.Stderr,
	})
	if err != nil {
		return err
	}
	fmt.Print(table)
	return page.replace(map[string]string{"throughput": table})
}

func pageIn(docs string) page { return page(filepath.Join(docs, "decoder.md")) }

func redraw(ctx context.Context, docs string, effort map[int]sweep.Limits, status *progress.Line) error {
	results, err := measurePaper(ctx, effort, status)
	if err != nil {
		return err
	}
	return errors.Join(results.draw(filepath.Join(docs, "images")), results.write(docs))
}

// fullEffort gives the limits of each point, by m.
var fullEffort = map[int]sweep.Limits{
	6: {Errors: 10_000, Frames: 5_000_000},
	7: {Errors: 2000, Frames: 2_000_000},
}
