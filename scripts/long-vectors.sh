#!/usr/bin/env bash
# Sends each vector file to the model of the design that its first row describes, and requires that
# every row was held to the file's answer. `make long-soft-vectors` and `make long-ensemble-vectors` run it.
# Usage: scripts/long-vectors.sh REPORT_FOLDER DESIGN FILE...
set -euo pipefail

reports=$1
design=$2
shift 2
: "${1:?name at least one vector file}"
for file in "$@"; do
  { IFS=, read -ra columns && IFS=, read -ra cells; } <"$file"
  flags=()
  for i in "${!columns[@]}"; do
    case ${columns[i]} in
    m | r) flags+=("-${columns[i]}" "${cells[i]}") ;;
    llr_bits | lanes | nmax | accept | agree | checks | reject) flags+=("--${columns[i]/_/-}" "${cells[i]}") ;;
    esac
  done
  report=$reports/$design-$(basename "$file" .csv).json
  bin/rmfpga verify --design "$design" "${flags[@]}" --vectors "$file" --failures "$reports/failures.csv" --json "$report"
  rows=$(($(grep -c . "$file") - 1))
  if ! grep -qE "\"rows_with_decoded\": $rows,?$" "$report"; then
    echo "Not all $rows rows of $file were checked: see $report" >&2
    exit 1
  fi
done
