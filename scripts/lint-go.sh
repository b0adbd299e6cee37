#!/usr/bin/env bash
# Runs the pinned golangci-lint over all Go code, building it on first use.
set -euo pipefail
cd "$(dirname "$0")/.."

go=${GO:-go}
version=v2.15.0
dir=$PWD/build/golangci-lint-$version
lint=$dir/golangci-lint
gousb=github.com/google/gousb
debian_gousb=/usr/share/gocode/src/$gousb

if [[ ! -x $lint ]]; then
  echo "Building golangci-lint $version (once)" >&2
  GOBIN=$dir "$go" install "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$version"
fi

"$lint" run ./...
(cd internal/kernel/gen && "$lint" run ./...)

# The linter cannot take the -modfile of usb-flags.sh, so a workspace points it to gousb.
if [[ ! -d $debian_gousb ]]; then
  echo "The USB driver is not linted, since Debian's gousb is not installed." >&2
  exit 0
fi
export GOWORK=$dir/go.work
rm -f "$GOWORK"
"$go" work init "$PWD"
"$go" work edit -replace "$gousb=$debian_gousb"
"$lint" run --build-tags usb ./link/... ./cmd/...
