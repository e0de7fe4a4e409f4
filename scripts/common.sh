# shellcheck shell=bash
# What the scripts share. Sourced, not run.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
target=$(cd "$root" && mkdir -p "${CARGO_TARGET_DIR:-target}" && cd "${CARGO_TARGET_DIR:-target}" && pwd)
PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin

# What the feature `native` needs.
native_packages=(g++ libclang-dev libcmph-dev pkg-config)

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

# From here on, builds are for a processor that valgrind can run, in a folder of their own.
build_for_counting() {
  [[ $target != */counting ]] || return 0
  target=$target/counting
  mkdir -p "$target"
  export CARGO_TARGET_DIR=$target RUSTC_WRAPPER=$root/scripts/rustc-for-counting
  # CXXFLAGS is for the earlier revisions that scripts/regress builds.
  export RUSTFLAGS='-C target-cpu=generic' CXXFLAGS=-DNDEBUG
  if [ "$(uname -m)" = x86_64 ]; then
    local level=x86-64-v3
    grep -qsw avx2 /proc/cpuinfo || level=x86-64
    RUSTFLAGS="-C target-cpu=$level" CXXFLAGS="-march=$level -DNDEBUG"
  fi
}

# Sets $python_tools to a folder with python, ruff and mypy. Playwright only drives a browser that is there.
install_python_tools() {
  "$root/scripts/setup" python3 python3-venv
  python3 -m venv "$target/python"
  python_tools=$target/python/bin
  "$python_tools/pip" install --quiet --disable-pip-version-check ruff==0.17.8 mypy==2.5.0 playwright==1.66.1
}

# Copies the working tree's sources into a new folder.
copy_sources() {
  mkdir "$1"
  cp -a "$root"/{.cargo,Cargo.toml,Cargo.lock,build.rs,README.md,LICENSE-*,competitors,crates,plans,src} "$1"
}

# build_copy SOURCE BINARY: builds another source tree, after `build_native`.
#
# Cargo takes two copies of a workspace for the same one and tells them apart only by file times. So
# this starts from the working tree's build, and the files that differ count as new.
build_copy() {
  local file
  while IFS= read -r -d '' file; do
    if cmp -s "$1/$file" "$root/$file"; then touch -r "$root/$file" "$1/$file"; else touch "$1/$file"; fi
  done < <(cd "$1" && find . -type f -print0)
  mkdir "$1/target"
  cp -a "$target/release" "$1/target/"
  (cd "$1" && CARGO_TARGET_DIR=$1/target cargo build --release --features native) || return
  cp "$1/target/release/phfbench" "$2"
  rm -r "${1:?}/target"
}

# Sets $base to the binary of a commit, which is built once for each compiler and its flags.
build_commit() {
  base=$target/base-$1-$( (rustc -vV && echo "${RUSTFLAGS:-}") | cksum | cut -d' ' -f1)
  [ ! -x "$base" ] || return 0
  mkdir "$scratch/base"
  git -C "$root" archive "$1" | tar -x -C "$scratch/base"
  PHFBENCH_COMMIT=$1 build_copy "$scratch/base" "$base"
}

# A SPEC for each method of a binary: its defaults, but for FCH's, which take minutes to count. The standard
# library's map is seeded at random, so its counts differ from run to run.
methods_of() {
  "$1" list | sed -n 's/^\([a-z]*\): .*, available$/\1/p' | sed '/^stdhashmap$/d; s/^fch$/fch:c=8/'
}

# count BINARY FOLDER [SPEC...]: without a SPEC, every method.
count() {
  local specs=("${@:3}")
  [ $# -gt 2 ] || mapfile -t specs < <(methods_of "$1")
  # A row that is not ok is for a comparison to judge.
  "$1" run --count --n "${KEYS:-100k}" --no-figures --out "$2" "${specs[@]}" >/dev/null || [ $? -eq 1 ]
}

# Sets $specs to the arguments before the first flag, and $flags to the rest.
split_arguments() {
  specs=()
  while [[ $# -gt 0 && $1 != -* ]]; do
    specs+=("$1")
    shift
  done
  flags=("$@")
}

# judge_counts OLD_BINARY NEW_BINARY: counts $specs with both, and exits as `compare $flags` does.
judge_counts() {
  count "$1" "$scratch/old" "${specs[@]}"
  count "$2" "$scratch/new" "${specs[@]}"
  "$2" compare "$scratch/old" "$scratch/new" --require-verdict "${flags[@]}" || exit $?
}
