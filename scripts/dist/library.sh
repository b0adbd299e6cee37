#!/usr/bin/env bash
# Copies the C library, its header and the DPI sources below a prefix. It does nothing if no library was built.
# Usage, from the top of the checkout: library.sh BUILT_IN PREFIX
set -euo pipefail
shopt -s nullglob

for library in "$1"/librmfpga.*; do
  mkdir -p "$2/lib" "$2/include" "$2/share/rmfpga/dpi"
  install -m 644 "$library" "$2/lib"
  install -m 644 bindings/c/rmfpga.h "$2/include"
  install -m 644 bindings/dpi/*.sv "$2/share/rmfpga/dpi"
done
