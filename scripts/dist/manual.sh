#!/usr/bin/env bash
# Copies the top-level pages and docs/ to a folder.
# Usage, from the top of the checkout: manual.sh FOLDER
set -euo pipefail
shopt -s nullglob

mkdir -p "$1"
cp -R ./*.md docs "$1"
chmod -R u=rwX,go=rX "$1"
