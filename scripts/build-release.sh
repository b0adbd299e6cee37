#!/usr/bin/env bash
# Unpacks a release from git's history into FOLDER, and builds its program there as FOLDER/rmfpga.
# Usage: scripts/build-release.sh COMMIT FOLDER
set -euo pipefail

if ! git cat-file -e "$1^{commit}" 2>/dev/null; then
  echo "This needs commit $1: clone the whole history, or run git fetch --unshallow." >&2
  exit 1
fi
mkdir -p "$2"
git archive "$1" | tar -x -C "$2"
"${GO:-go}" build -C "$2" -buildvcs=false -o rmfpga ./cmd/rmfpga
