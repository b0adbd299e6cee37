#!/usr/bin/env bash
# Clones HEAD, installs it and packs it, and deletes the clone. Then each way of installing must name
# the commit and pass `rmfpga verify` for a user who is not root, with spaces in every path.
# The C and Python examples must run on what was installed. It installs the .deb on this machine for a moment. The arguments go to verify.
set -euo pipefail
umask 022

verify_flags=("$@")
commit=$(git rev-parse HEAD)
arch=$(dpkg --print-architecture)
if ((EUID == 0)); then
  as_root=() as_user=(setpriv --reuid=nobody --regid=nogroup --clear-groups)
else
  as_root=(sudo) as_user=()
fi

fail() {
  echo "FAIL: $*" >&2
  exit 1
}

if dpkg --status rmfpga >/dev/null 2>&1; then fail "remove the rmfpga package first: this check would replace it"; fi

work=$(mktemp -d "/tmp/rmfpga check.XXXXXX")
chmod 755 "$work"
installed=false
clean_up() {
  if $installed; then "${as_root[@]}" dpkg --purge rmfpga; fi
  rm -rf "$work"
}
trap clean_up EXIT

# Runs a copy of rmfpga as a new user would: in an empty home, with no settings and no cached model.
try() {
  local program=$1 home
  echo "== $program"
  home=$(mktemp -d "$work/a home.XXXXXX")
  if ((EUID == 0)); then chown nobody "$home"; fi
  local run=("${as_user[@]}" env -i -C "$home" "HOME=$home" PATH=/usr/local/bin:/usr/bin:/bin)
  [[ $("${run[@]}" id -u) != 0 ]] || fail "the user is root"
  "${run[@]}" "$program" --version | tee "$work/version"
  grep -qx "commit *$commit" "$work/version" || fail "$program does not name the commit $commit"
  "${run[@]}" "$program" verify "${verify_flags[@]}" | tee "$work/verify"
  grep -q '^PASS' "$work/verify" || fail "$program did not pass"
}

# Builds the C example with the given flags, outside the checkout, and runs it.
try_c() {
  cp bindings/c/example/decode.c "$work"
  (cd "$work" && cc -o decode decode.c "$@" -lrmfpga && ./decode) | grep 'message is right' || fail "the C example failed"
}

try_c_below() { try_c -I "$1/include" -L "$1/lib" -Wl,-rpath,"$1/lib"; }

# Takes a PATH and what pip is to install.
try_python() {
  echo "== pip install $2"
  PATH=$1 "$work/venv/bin/pip" install --quiet --disable-pip-version-check --force-reinstall --no-deps "$2"
  cp bindings/python/examples/link.py "$work"
  rm -f "$work/link.png"
  (cd "$work" && PATH=$1 venv/bin/python link.py link.png) | grep '^14 dB: 0.00' || fail "the Python example failed"
  [[ -s $work/link.png ]] || fail "the Python example drew nothing"
}

git clone --quiet "file://$PWD" "$work/a clone"
git -C "$work/a clone" checkout --quiet --detach "$commit"
make -C "$work/a clone" install dist DESTDIR= PREFIX="$work/a prefix"
mv "$work/a clone/dist" "$work"
python3 -m venv "$work/venv"
"$work/venv/bin/pip" install --quiet --disable-pip-version-check --constraint scripts/python/bindings.txt matplotlib
try_python "$PATH" "$work/a clone/bindings/python"
try_python "$PATH" "git+file://${PWD// /%20}@$commit#subdirectory=bindings/python"
rm -rf "$work/a clone"
(cd "$work/dist" && sha256sum --quiet --check SHA256SUMS)

try_python /nonexistent "$work"/dist/*.whl

try "$work/a prefix/bin/rmfpga"
try_c_below "$work/a prefix"
make uninstall DESTDIR= PREFIX="$work/a prefix"
[[ -z $(find "$work/a prefix" -type f) ]] || fail "make uninstall left files behind"

mkdir "$work/unpacked"
for file in "$work"/dist/*.tar.gz; do tar -C "$work/unpacked" -xf "$file"; done
unzip -q -d "$work/unpacked" "$work"/dist/*.zip
for folder in "$work"/unpacked/*; do
  grep -qa "$commit" "$folder"/rmfpga* || fail "$folder does not hold the commit"
  grep -q spf13/cobra "$folder/THIRD-PARTY-NOTICES.txt" || fail "$folder has no notices"
done
try "$work"/unpacked/*-linux-"$arch"/rmfpga
try_c_below "$work"/unpacked/*-linux-"$arch"
[[ $(find "$work/unpacked" -name 'librmfpga*' | wc -l) == 1 ]] || fail "an archive for another machine holds this one's library"

installed=true
"${as_root[@]}" dpkg --install "$work"/dist/*.deb
dpkg --status rmfpga
for file in /lib/udev/rules.d/70-rmfpga.rules /usr/share/bash-completion/completions/rmfpga \
  /usr/share/zsh/vendor-completions/_rmfpga /usr/share/fish/vendor_completions.d/rmfpga.fish; do
  [[ -s $file ]] || fail "the package did not install $file"
done
try /usr/bin/rmfpga
try_c

echo "PASS: the clone, the archive and the .deb of $commit each verify, and the examples run"
