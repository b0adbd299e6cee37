#!/usr/bin/env bash
# Installs the program, its shell completions, the udev rule and the manual below $DESTDIR$PREFIX, and the
# C library with its header and the DPI sources if the library lies beside the program.
# Usage, from the top of the checkout: install.sh PROGRAM | --remove
set -euo pipefail
umask 022

# Some shells leave the tilde of PREFIX=~/.local as it is.
root=${DESTDIR:-}${PREFIX/#\~/$HOME}
program=$root/bin/rmfpga
rule=$root/lib/udev/rules.d/70-rmfpga.rules
manual=$root/share/doc/rmfpga
bash_completion=$root/share/bash-completion/completions/rmfpga
zsh_completion=$root/share/zsh/${ZSH_FOLDER:-site-functions}/_rmfpga
fish_completion=$root/share/fish/vendor_completions.d/rmfpga.fish

if [[ $1 == --remove ]]; then
  rm -f "$program" "$rule" "$bash_completion" "$zsh_completion" "$fish_completion"
  rm -rf "$manual" "$root/share/rmfpga" "$root"/lib/librmfpga.* "$root/include/rmfpga.h"
  exit 0
fi
if [[ ! -x $1 ]]; then
  echo "There is no $1, and Go is not on the PATH: run make first, without sudo." >&2
  exit 1
fi
if ! mkdir -p "$root/bin" || [[ ! -w $root/bin ]]; then
  echo "Cannot write in $root: use sudo, or choose a folder, as in make install PREFIX=~/.local" >&2
  exit 1
fi

# Writes standard input to a file. The install of macOS has no -D.
put() {
  mkdir -p "$(dirname "$1")"
  cat >"$1"
}

install -m 755 "$1" "$program"
"$1" completion bash | put "$bash_completion"
"$1" completion zsh | put "$zsh_completion"
"$1" completion fish | put "$fish_completion"
if [[ $(uname) == Linux ]]; then put "$rule" <scripts/70-rmfpga.rules; fi
scripts/dist/manual.sh "$manual"
scripts/dist/library.sh "$(dirname "$1")" "$root"
echo "Installed $program"
