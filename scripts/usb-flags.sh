#!/usr/bin/env bash
# Prints the go flags that build USB support, or nothing where it cannot be built.
# Run it from the top of the checkout. go.mod and go.sum are left as they are.
set -euo pipefail

go=${GO:-go}
module=github.com/google/gousb
debian_copy=/usr/share/gocode/src/$module
dir=build/usb

if ! pkg-config --exists libusb-1.0 2>/dev/null || [[ $("$go" env CGO_ENABLED) != 1 ]]; then
  exit 0
fi

# The copies are replaced whole, since a go command of another make may be reading them.
mkdir -p "$dir"
work=$(mktemp -d "$dir/new.XXXXXX")
trap 'rm -rf "$work"' EXIT
cp go.mod go.sum "$work"
if [[ -d $debian_copy ]]; then
  "$go" mod edit -replace "$module=$debian_copy" "$work/go.mod"
elif ! "$go" mod download -modfile "$work/go.mod" "$module"; then
  echo "Building without USB support, since $module could not be fetched." >&2
  exit 0
fi
mv "$work/go.mod" "$work/go.sum" "$dir"
echo "-tags=usb -modfile=$dir/go.mod"
