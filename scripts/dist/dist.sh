#!/usr/bin/env bash
# Writes the archives, the .deb and the Python wheel in dist/. `make dist` runs it once bin/rmfpga is built.
# The arguments go to `go build`, and $NATIVE_FLAGS are the flags that built bin/rmfpga.
set -euo pipefail
umask 022

go=${GO:-go}
notices=THIRD-PARTY-NOTICES.txt
native=$("$go" env GOHOSTOS)-$("$go" env GOHOSTARCH)
read -ra native_flags <<<"${NATIVE_FLAGS:-}"

if ! SOURCE_DATE_EPOCH=$(git log -1 --format=%ct); then
  echo "make dist names its files after the commit, so it needs a git clone." >&2
  exit 1
fi
export SOURCE_DATE_EPOCH

# In dpkg's order, 1.0.0~rc1 comes before 1.0.0, and 1.0.0+3.gabc1234 after it.
if tag=$(git describe --tags --match='v[0-9]*' 2>/dev/null); then
  version=$(sed -E 's/^v//; s/-([0-9]+)-g/+\1.g/; s/-/~/g' <<<"$tag")
else
  version=0.0.0+$(git rev-list --count HEAD).g$(git rev-parse --short HEAD)
fi
git diff --quiet HEAD || version+=.modified

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
out=$work/out
mkdir "$out"

# Each archive's program is built without cgo, so that it needs no library; that leaves out libusb.
# Only this machine's archive gets the C library.
archive() {
  local os=$1 arch=$2
  local name=rmfpga-$version-$os-$arch
  shift 2
  echo "Building $name"
  scripts/dist/manual.sh "$work/$name"
  CGO_ENABLED=0 GOOS=$os GOARCH=$arch "$go" build "$@" -o "$work/$name/" ./cmd/rmfpga
  CGO_ENABLED=0 GOOS=$os GOARCH=$arch scripts/dist/notices.sh >"$work/$name/$notices"
  if [[ $os == windows ]]; then
    (cd "$work" && zip -qrX "$out/$name.zip" "$name")
  else
    cp scripts/70-rmfpga.rules "$work/$name"
    if [[ $os-$arch == "$native" ]]; then scripts/dist/library.sh bin "$work/$name"; fi
    tar -C "$work" --sort=name --owner=0 --group=0 --numeric-owner --mtime="@$SOURCE_DATE_EPOCH" \
      -czf "$out/$name.tar.gz" "$name"
  fi
}

package() {
  local root=$work/debian/rmfpga arch libraries
  arch=$(dpkg --print-architecture)
  echo "Building rmfpga_${version}_$arch.deb"
  DESTDIR=$root PREFIX=/usr ZSH_FOLDER=vendor-completions scripts/dist/install.sh bin/rmfpga >/dev/null
  # Debian 12's udev owns /lib/udev, and dpkg must know a folder by one name.
  mkdir "$root/lib"
  mv "$root/usr/lib/udev" "$root/lib"
  scripts/dist/notices.sh "${native_flags[@]}" >"$root/usr/share/doc/rmfpga/$notices"

  mkdir "$root/DEBIAN"
  touch "$work/debian/control" # dpkg-shlibdeps expects a source package
  libraries=$(cd "$work" && dpkg-shlibdeps -O "$root/usr/bin/rmfpga")
  (cd "$root" && find lib usr -type f -exec md5sum {} + | LC_ALL=C sort -k 2 >DEBIAN/md5sums)
  sed '/^Depends: $/d' >"$root/DEBIAN/control" <<CONTROL
Package: rmfpga
Version: $version
Architecture: $arch
Maintainer: ${DEB_MAINTAINER:-rmfpga}
Installed-Size: $(du -sk "$root" | cut -f 1)
Depends: ${libraries#shlibs:Depends=}
Recommends: verilator (>= 5.006), g++, make
Suggests: yosys, python3-venv
Section: electronics
Priority: optional
Description: Reed-Muller decoder for FPGAs, and the tool that verifies it
 rmfpga holds a SystemVerilog decoder for Reed-Muller codes. It checks the
 decoder against a golden one, in a Verilator model or on a board, measures it,
 builds bitstreams, and exports it for other projects.
CONTROL
  dpkg-deb --root-owner-group -Zgzip -z6 --build "$root" "$out" >/dev/null
}

wheel() {
  echo "Building the Python wheel"
  python3 -m venv "$work/venv"
  "$work/venv/bin/pip" install --quiet --disable-pip-version-check --constraint scripts/python/bindings.txt hatchling
  GO=$go "$work/venv/bin/pip" wheel --quiet --disable-pip-version-check --no-deps --no-build-isolation \
    --wheel-dir "$out" bindings/python
}

archive linux amd64 "$@"
archive linux arm64 "$@"
archive windows amd64 "$@"
if command -v dpkg-deb >/dev/null; then package; else echo "Leaving out the .deb, which needs dpkg." >&2; fi
if [[ $("$go" env CGO_ENABLED) == 1 ]]; then wheel; else echo "Leaving out the wheel, which needs a C compiler." >&2; fi

(cd "$out" && sha256sum rmfpga* >SHA256SUMS)
mkdir -p dist
rm -f dist/rmfpga[-_]*
mv "$out"/* dist
ls dist/*
