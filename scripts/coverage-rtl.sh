#!/usr/bin/env bash
# Runs tests and verify on models that count lines, lists the lines that never ran, and fails if too
# few did. Run it through `make coverage-rtl`.
# Usage: scripts/coverage-rtl.sh FOLDER LEAST_PERCENT
set -euo pipefail

rm -rf "$1"
mkdir -p "$1"
counts=$(cd "$1" && pwd)
export RMFPGA_TEST_ALL=1 RMFPGA_TEST_COVERAGE=$counts RMFPGA_CACHE_DIR=${RMFPGA_CACHE_DIR:-$PWD/build/cache}

"${GO:-go}" test -count 1 ./host -run 'TestRTLRefuses|TestRTLIgnores|RandomBytes|SelfTestMatches|ErrorLimit|Snapshot'
"${GO:-go}" test -count 1 ./internal/fpga/model -run 'PassThePins|WrongBaud'
for design in '-m 5 -r 2' '-m 5 -r 2 --lanes 4 --fod fht' '--design soft -m 4 -r 2 --cores 2' \
  '--design ensemble -m 5 -r 2 --checks 1'; do
  # shellcheck disable=SC2086 # each design is several flags
  bin/rmfpga verify $design --failures "$counts/failures.csv" >/dev/null
done

# These tests put a stand-in under the decoder's file name, whose lines are not the decoder's.
RMFPGA_TEST_COVERAGE=$counts/stand-in "${GO:-go}" test -count 1 ./host -run 'BrokenDecoder'
grep -hv rm_ipa_decoder.sv "$counts"/stand-in/*.dat >"$counts/stand-in.dat"

# A function that sets a localparam runs inside the compiler, where nothing counts its lines.
constant_lines() {
  awk '
    NR == FNR { if (/localparam/) open = 1; if (open) constants = constants $0; if (/;/) open = 0; next }
    /^ *function / && match($0, /[a-z_0-9]+\(/) { inside = index(constants, substr($0, RSTART, RLENGTH)) }
    inside { print FILENAME ":" FNR }
    /endfunction/ { inside = 0 }' "$1" "$1"
}
for file in rtl/{common,hard,loop,soft,ensemble,design,link,selftest,device}/*.sv; do constant_lines "$file"; done >"$counts/constant-lines"

# A point is a block or one arm of a branch: C '^Akey^Bvalue...' count. It ran if it did in any
# instance of any design, and a line ran if every point on it did.
awk -v least="$2" '
  FILENAME ~ /constant-lines$/ { constant[$0] = 1 }
  /^C / {
    split("", field)
    pairs = split($0, pair, "\001")
    for (i = 2; i <= pairs; i++) { split(pair[i], part, "\002"); field[part[1]] = part[2] }
    point = field["f"] " " field["l"] " " field["n"] " " field["o"]
    file[point] = field["f"]; spans[point] = field["l"] "," field["S"]; count[point] += $NF
  }
  END {
    for (point in count) {
      for (i = split(spans[point], span, ","); i > 0; i--) {
        if (split(span[i], ends, "-") == 0) continue
        for (n = ends[1] + 0; n <= (span[i] ~ /-/ ? ends[2] : ends[1]) + 0; n++) missed[file[point] ":" n] += !count[point]
      }
    }
    for (line in missed) {
      if (line in constant) { left_out++; continue }
      total++
      if (missed[line]) print "never ran: " line | "sort -V"; else covered++
    }
    close("sort -V")
    percent = total ? 100 * covered / total : 0
    printf "RTL lines: %d of %d ran, %.1f%%; at least %s%% must\n", covered, total, percent, least
    printf "Left out: %d lines of functions that compute constants\n", left_out
    exit percent < least
  }' "$counts/constant-lines" "$counts"/*.dat
