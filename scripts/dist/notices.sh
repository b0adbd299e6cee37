#!/usr/bin/env bash
# Prints the licences and notices of all that is compiled into rmfpga, and fails if a module has none.
# Usage, from the top of the checkout, with the environment of the build: notices.sh [GO FLAG]...
set -euo pipefail
shopt -s nullglob

go=${GO:-go}

# Prints a heading and those of the files that exist.
section() {
  local title=$1 file found=false
  shift
  for file; do
    [[ -f $file ]] || continue
    found=true
    printf '\n======== %s: %s\n\n' "$title" "${file##*/}"
    # FreeType's licence is in Latin-1.
    if iconv -f UTF-8 -t UTF-8 "$file" >/dev/null 2>&1; then cat "$file"; else iconv -f LATIN1 -t UTF-8 "$file"; fi
  done
  if ! $found; then
    echo "Found no licence of $title, so it may not be distributed." >&2
    exit 1
  fi
}

cat <<'TEXT'
rmfpga contains the software and fonts below, unmodified. These terms cover them, not rmfpga itself.
The source of each Go module is at its path and version.

This software is based in part on the work of the FreeType Team. Freetype-Go is used under the
FreeType License.
TEXT

goroot=$("$go" env GOROOT)
goversion=$("$go" env GOVERSION)
# Distributions move Go's licence out of its root.
section "Go ${goversion#go}" "$goroot"/{LICENSE,PATENTS,../LICENSE} \
  "/usr/share/doc/golang-$(cut -d. -f1,2 <<<"${goversion#go}")-go/copyright"

modules=$("$go" list "$@" -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}} {{.Dir}}{{end}}{{end}}' \
  ./cmd/rmfpga | LC_ALL=C sort -u)
while read -r module version dir; do
  case $dir in
    /usr/share/gocode/src/github.com/google/gousb)
      files=(/usr/share/doc/golang-github-google-gousb-dev/copyright /usr/share/common-licenses/Apache-2.0)
      ;;
    *) files=("$dir"/{LICEN[CS]E*,COPYING*,NOTICE*,PATENTS*,licenses/ftl.txt,THIRD_PARTY_LICENSES/*}) ;;
  esac
  section "$module $version" "${files[@]}"
done <<<"$modules"
