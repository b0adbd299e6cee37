#!/usr/bin/env bash
# Prints the share of Go statements that ran, by package, and fails if the total is too low.
# Generated code is left out, since its thousands of straight-line statements would flatter the figure.
# Usage: scripts/coverage-go.sh PROFILE LEAST_PERCENT
set -euo pipefail

awk -v least="$2" '
  # Each test binary lists every block: "file:position statements count".
  NR > 1 && $1 !~ /_gen(_[a-z0-9]+)?\.go:/ { size[$1] = $2; if ($3 > 0) ran[$1] = 1 }
  END {
    for (block in size) {
      package = block
      sub(/\/[^\/]*$/, "", package)
      sub(/^github.com\/rmfpga\/rmfpga\//, "", package)
      all[package] += size[block]; total += size[block]
      if (block in ran) { hit[package] += size[block]; covered += size[block] }
    }
    for (package in all) printf "%-30s %5.1f%% of %d\n", package, 100 * hit[package] / all[package], all[package] | "sort"
    close("sort")
    percent = total ? 100 * covered / total : 0
    printf "Go statements: %d of %d ran, %.1f%%; at least %s%% must\n", covered, total, percent, least
    exit percent < least
  }' "$1"
