#!/usr/bin/env bash
# Records what a release shipped, offered and wrote, as the samples that cmd/rmfpga/released_*_test.go
# hold later code to. Run it from the top of the checkout, and list the commit in
# internal/fpga/rtl/release/release.go. A sample that is already there is never replaced.
# Usage: scripts/record-release.sh COMMIT
set -euo pipefail

commit=$1
top=$PWD
apidiff=$("${GO:-go}" tool -n apidiff)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
scripts/build-release.sh "$commit" "$work/release"
rmfpga=$work/release/rmfpga
archive=internal/fpga/rtl/release/$commit.zip
[[ -f $archive ]] || git archive --format=zip -9 -o "$archive" "$commit" rtl constraints
mkdir "$work/samples" "$work/exports"
cd "$work/samples"

for package in rm link host host/hosttest verify; do
  if [[ -d ../release/$package ]]; then
    (cd ../release && GOFLAGS=-trimpath "$apidiff" -w "../samples/${package//\//-}.api" "./$package")
  fi
done

for command in verify bench encode decode sweep 'sweep merge' 'sweep plot' sim synth build program export doctor; do
  read -ra words <<<"$command"
  help=$("$rmfpga" "${words[@]}" --help)
  if [[ $help == *"Usage:"?"  rmfpga $command "* ]]; then
    echo "rmfpga $command"
    grep -E '^ +(-., )?--' <<<"$help" | tr -s ' '
  fi
done >flags.txt

small=(-m 4 -r 2)
"$rmfpga" build "${small[@]}" --board vc709 --dry-run --out ../build --json bitstream.json

# NAME.json is a sweep saved part of the way. NAME.csv is its end, once resumed with NAME.flags.
record_sweep() {
  local name=$1 part whole
  read -ra part <<<"$2"
  read -ra whole <<<"$3"
  "$rmfpga" sweep --seed 5 "${@:4}" "${part[@]}" --json "$name.json" >/dev/null
  cp "$name.json" ../resumed.json
  "$rmfpga" sweep --seed 5 "${@:4}" "${whole[@]}" --resume ../resumed.json --format csv >"$name.csv"
  echo "${whole[*]}" >"$name.flags"
}
record_sweep sweep-errors '--errors 20' '--errors 300' -m 5 -r 2 --p 0.04,0.1
record_sweep sweep-weights '--errors 0 --frames 1500' '--frames 9000' -m 5 -r 3 --errors 0 --weight 2,3 --algo rpa --tie first
record_sweep sweep-device '--frames 1500 --board sim' '--frames 4000 --board sim' "${small[@]}" --errors 0 --p 0.05

shard=(--seed 5 -m 5 -r 2 --p 0.08 --errors 0 --frames 200000)
"$rmfpga" sweep "${shard[@]}" --shard 1/2 --json sweep-shard.json >/dev/null
"$rmfpga" sweep "${shard[@]}" --format csv >sweep-shard.csv

# The paper's design is the fast one with other parameters, so it needs no samples of its own.
for design in $(grep -m 1 -oP -- '--design \K\S+' flags.txt | tr '|' '\n' | grep -vx paper); do
  flags=("${small[@]}" --design "$design")
  "$rmfpga" export "${flags[@]}" --out "../exports/$design"
  "$rmfpga" verify "${flags[@]}" --frames 100 --json "verify-$design.json" --junit "verify-$design.xml" >/dev/null
  "$rmfpga" bench "${flags[@]}" --frames 2000 --seed 5 --json "bench-$design.json" >/dev/null
  if [[ $design == fast ]]; then
    awk 'BEGIN { for (i = 1; i <= 1600; i++) printf "%d%s", sin(i * i) < -0.7, i % 16 ? "" : "\n" }' >"frames-$design.txt"
  else
    awk 'BEGIN { for (i = 1; i <= 1600; i++) printf "%.3f%s", 1 + 1.6 * sin(i * i), i % 16 ? " " : "\n" }' >"frames-$design.txt"
    record_sweep "sweep-$design" '--errors 20' '--errors 300' -m 5 -r 2 --design "$design" --ebn0 1,3
    record_sweep "sweep-$design-device" '--frames 1500 --board sim' '--frames 4000 --board sim' "${flags[@]}" --errors 0 --ebn0 2
  fi
  "$rmfpga" decode "${flags[@]}" --format csv "frames-$design.txt" >"decode-$design.csv"
done
(cd ../exports && zip -q -9 -X -r ../samples/exports.zip .)

samples=$top/cmd/rmfpga/testdata/released/$commit
mkdir -p "$samples"
for sample in *; do
  [[ -e $samples/$sample ]] || cp "$sample" "$samples"
done
