#!/usr/bin/env bash
# Runs the pinned golangci-lint with these arguments, building it on first use.
set -euo pipefail

version=v2.15.0
dir=$(cd "$(dirname "$0")/.." && pwd)/build/golangci-lint-$version

if [[ ! -x $dir/golangci-lint ]]; then
  echo "Building golangci-lint $version (once)" >&2
  GOFLAGS='' GOBIN=$dir "${GO:-go}" install "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$version"
fi
exec "$dir/golangci-lint" "$@"
