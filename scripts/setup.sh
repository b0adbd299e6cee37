#!/usr/bin/env bash
# Installs the Debian packages that a make target needs; elsewhere, says what to install.
# Usage: scripts/setup.sh GROUP...   (groups: model, synth, usb, dist, test)
set -euo pipefail

# Each row: group, a command that succeeds when the need is met, the package, its Debian 12 version.
needs=(
  "model|command -v verilator|verilator|5.006"
  "model|command -v g++|g++|4:12.2.0"
  "synth|command -v yosys|yosys|0.23"
  "usb|command -v pkg-config|pkg-config|1.8.1"
  "usb|pkg-config --exists libusb-1.0|libusb-1.0-0-dev|2:1.0.26"
  "usb|test -d /usr/share/gocode/src/github.com/google/gousb -o ! -f /etc/debian_version|golang-github-google-gousb-dev|1.1.1"
  "dist|python3 -c 'import ensurepip'|python3-venv|3.11.2"
  "dist|command -v zip|zip|3.0"
  "dist|command -v unzip|unzip|6.0"
  "dist|test -x /usr/bin/dpkg-shlibdeps -o ! -f /etc/debian_version|dpkg-dev|1.21"
  "test|command -v iverilog|iverilog|11.0"
  "test|command -v tclsh|tcl|8.6.13"
  "test|command -v parallel|parallel|20221122"
  "test|command -v shellcheck|shellcheck|0.9.0"
  "test|command -v ccache|ccache|4.8+really4.7.5"
  "test|python3 -c 'import ctypes, sysconfig; ctypes.CDLL(sysconfig.get_config_var(\"INSTSONAME\"))'|libpython3.11|3.11.2"
  "synth|python3 -c 'import ensurepip'|python3-venv|3.11.2"
)

# Other releases carry other versions, so the pins hold on Debian 12 alone.
pinned=false
if grep -qs '^12\.' /etc/debian_version; then pinned=true; fi

missing=()
for need in "${needs[@]}"; do
  IFS='|' read -r group probe package version <<<"$need"
  if [[ " $* " != *" $group "* ]] || bash -c "$probe" >/dev/null 2>&1; then continue; fi
  if $pinned; then package+="=$version*"; fi
  missing+=("$package")
done
if ((${#missing[@]} == 0)); then exit 0; fi

as_root=()
if ((EUID != 0)); then as_root=(sudo); fi
if ! command -v apt-get >/dev/null || { ((EUID != 0)) && ! command -v sudo >/dev/null; }; then
  echo "Install these (Debian's names; Verilator 5.006 or later), then run make again: ${missing[*]}" >&2
  exit 1
fi
echo "Installing ${missing[*]}" >&2
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
  apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
