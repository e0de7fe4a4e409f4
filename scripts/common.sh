# shellcheck shell=bash
# What the scripts share. Sourced, not run.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
target=$(cd "$root" && mkdir -p "${CARGO_TARGET_DIR:-target}" && cd "${CARGO_TARGET_DIR:-target}" && pwd)
PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin

# What the feature `native` needs.
native_packages=(g++ libclang-dev libcmph-dev)

# The methods that can't be built here. On ARM Linux the crate of PTHash does not compile.
unbuildable_methods=''
[[ $(uname -m) == x86_64 || $(uname -s) == Darwin ]] || unbuildable_methods=pthash

fail() {
  echo "error: $*" >&2
  exit 2
}

# Prints the comment at the top of the calling script.
usage() {
  sed -n '2,/^[^#]/s/^# \{0,1\}//p' "$0" >&2
  exit 2
}

# Sets $scratch to a folder that is removed at exit.
make_scratch() {
  scratch=$(mktemp -d)
  trap 'rm -rf "$scratch"' EXIT
}

# Builds $target/release/phfbench with every method.
build_native() {
  "$root/scripts/setup" "${native_packages[@]}" || return
  (cd "$root" && cargo build --release --locked --features native)
}

# Likewise, but without the native methods if their packages are missing and can't be installed.
build_what_can_be() {
  if ! (build_native); then
    echo "warning: PTHash, CHD, BDZ, BMZ, CHM and FCH can't be built here, so this runs the other methods." >&2
    echo "They need: ${native_packages[*]}" >&2
    "$root/scripts/setup"
    (cd "$root" && cargo build --release --locked)
  fi
}

# build_copy SOURCE BINARY: builds another source tree with the default methods.
#
# Cargo takes two copies of a workspace for the same one and tells them apart only by file times.
# So copies get a target folder of their own, and all their files count as new.
build_copy() {
  local folder=$target/copies
  if [ ! -d "$folder" ]; then
    mkdir -p "$folder"
    if [ -d "$target/release" ]; then cp -a "$target/release" "$folder/"; fi
  fi
  find "$1" -type f -exec touch {} +
  (cd "$1" && CARGO_TARGET_DIR=$folder cargo build --release --locked)
  cp "$folder/release/phfbench" "$2"
}

# Sets $base to the binary of a commit, which is built once for each compiler and its flags.
build_commit() {
  base=$target/base-$1-$( (rustc -vV && echo "${RUSTFLAGS:-}") | cksum | cut -d' ' -f1)
  [ ! -x "$base" ] || return 0
  mkdir "$scratch/base"
  git -C "$root" archive "$1" | tar -x -C "$scratch/base"
  PHFBENCH_COMMIT=$1 build_copy "$scratch/base" "$base"
}
