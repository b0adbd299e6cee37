#!/usr/bin/env bash
# Builds a release from git's history, and runs it against today's program, both ways.
# Run it through `make compat`.
# Usage: scripts/compat.sh COMMIT FOLDER
set -euo pipefail

go=${GO:-go}
top=$PWD
new=$top/bin/rmfpga
export RMFPGA_CACHE_DIR=${RMFPGA_CACHE_DIR:-$top/build/cache}
echo "Release $1"
rm -rf "$2"
scripts/build-release.sh "$1" "$2/release"
cd "$2"
old=$PWD/release/rmfpga

# Takes the exit status that a command must give, and the command. Its output is left in ./output.
expect() {
  local want=$1 got=0
  shift
  "$@" >output 2>&1 || got=$?
  if ((got != want)); then fail "$* ended with status $got, not $want"; fi
}

fail() {
  cat output
  echo "FAIL: $1"
  exit 1
}

server=
stop_serving() {
  if [[ $server ]] && kill "$server"; then wait "$server" || true; fi
  server=
}
trap stop_serving EXIT

# Takes a program and the flags of its sim command, and sets port.
serve() {
  stop_serving
  rm -f ready
  mkfifo ready
  "$1" sim "${@:2}" >ready 2>output &
  server=$!
  read -r _ port <ready || fail "$* did not start"
}

# Tells whether the release can make the design that the flags describe.
is_released() { "$old" build --board vc709 --dry-run --out probe "$@" >/dev/null 2>&1; }

# Takes the name of the host, old or new, and the flags of a sweep's channel.
drive() {
  local host=$1
  expect 0 "${!host}" verify --port "$port"
  expect 0 "${!host}" bench --port "$port" --frames 2000 --json "bench-$host.json"
  expect 0 "${!host}" doctor --port "$port"
  expect 0 "${!host}" sweep --port "$port" "${@:2}" --frames 3000 --errors 0 --format csv
  # Later releases may add columns, and may correct the intervals.
  awk -F , '/,frame_errors,/ { for (i = 1; i <= NF; i++) if ($i ~ /^(frames|frame_errors|bit_errors)$/) kept[++n] = i; next }
    n && NF > 10 { print $kept[1], $kept[2], $kept[3] }' output >"counts-$host"
}

for design in '-m 5 -r 2' '-m 4 -r 2 --design paper' '-m 4 -r 2 --lanes 4' '-m 4 -r 2 --cores 2' \
  '-m 4 -r 2 --design soft' '-m 4 -r 2 --design ensemble'; do
  read -ra flags <<<"$design"
  serve "$new" "${flags[@]}"
  if ! is_released "${flags[@]}"; then
    expect 3 "$old" verify --port "$port"
    grep -q 'protocol' output || fail "the released host does not blame the protocol"
    echo "ok: the released host says that the protocol differs: $design"
    continue
  fi
  channel=(--p 0.05)
  if [[ $design =~ soft|ensemble ]]; then channel=(--ebn0 2); fi
  drive old "${channel[@]}"
  serve "$old" "${flags[@]}"
  drive new "${channel[@]}"
  if ! [[ -s counts-old ]] || ! cmp -s counts-old counts-new; then fail "the devices count differently: $(cat counts-*)"; fi
  expect 0 "$new" bench --port "$port" --baseline bench-old.json
  expect 0 "$new" verify --port "$port" --frames 100 --rtl release
  if grep -q 'other RTL' output; then fail "a released device is not known by its own sources"; fi
  echo "ok: each host drives the other's device: $design"
done
serve "$new" -m 4 -r 2 --pty tty
drive old --p 0.05
serve "$old" -m 4 -r 2 --pty tty
drive new --p 0.05
stop_serving
echo "ok: each host drives the other's device through the UART"

# Notes on standard error are for people, and may change.
same_output() {
  "$old" "$@" >old-stdout 2>output || fail "the release refuses $*"
  "$new" "$@" >new-stdout 2>output || fail "rmfpga $* is now refused"
  cmp -s old-stdout new-stdout || fail "rmfpga $* prints something else than it did"
}
shopt -s nullglob
for vectors in release/rm/testdata/{,soft/}rm-m*.csv; do
  [[ $vectors =~ rm-m([0-9])-r([0-9]) ]]
  flags=(-m "${BASH_REMATCH[1]}" -r "${BASH_REMATCH[2]}")
  others=(--algo rpa --tie first)
  if [[ $vectors == */soft/* ]]; then flags+=(--design soft) others=(--llr-bits 8 --nmax 5); fi
  same_output decode "${flags[@]}" "$vectors"
  same_output decode "${flags[@]}" "${others[@]}" --format csv "$vectors"
done
echo "ok: decode prints what it did"

for design in fast soft ensemble; do
  flags=(-m 4 -r 2 --design "$design")
  is_released "${flags[@]}" || continue
  expect 0 "$old" export "${flags[@]}" --out "old-$design"
  expect 0 "$new" export "${flags[@]}" --out "new-$design"
  cp "old-$design"/tb/* "new-$design/tb"
  expect 0 sh "new-$design/run.sh"
  grep -q '^PASS' output || fail "the bench gave no verdict"
  expect 0 "$new" verify "${flags[@]}" --rtl "old-$design"
  expect 0 "$new" export "${flags[@]}" --out "old-$design" --force
  twice=$(grep -rhoE '^(module|package) \w+' "old-$design/rtl" | sort | uniq -d)
  [[ -z $twice ]] || fail "an export over the released one declares twice: $twice"
  echo "ok: the released bench passes on today's export, and the released export on today's suite: $design"
done

mkdir examples
for example in release/{rm,link,host,host/hosttest,verify}/*example_test.go; do
  grep -q '/internal/' "$example" && continue
  folder=examples/$(dirname "${example#release/}")
  mkdir -p "$folder"
  cp "$example" "$folder"
done
(cd examples && "$go" mod init example.com/examples 2>/dev/null && "$go" work init . "$top")
expect 0 "$go" test -C examples ./...
echo "ok: the released examples pass on today's packages"
