# shellcheck shell=bash disable=SC2154
# `scripts/dev/run install`: installs HEAD in three ways, and has each binary sweep and draw outside the
# checkout: from git with and without --locked, and from the crates that `cargo package` makes.
cd "$scratch" || exit
export CARGO_TARGET_DIR=$target/install

# check NAME FLAGS_OF_CARGO_INSTALL...
check() {
  cargo install --quiet --root "$1" "${@:2}"
  "$1/bin/phfbench" sweep --n 2k --methods phastr,bbhash --out "$1/run" >"$1/log" 2>&1 || fail "$1: $(tail "$1/log")"
  for file in pareto.csv construction.png query.svg report.html; do
    [ -s "$1/run/$file" ] || fail "$1: the sweep left no $file"
  done
  echo "$1: installed, swept and drew"
}

check git-locked --git "file://$root" --locked phfbench
check git --git "file://$root" phfbench

git clone --quiet "$root" source
rm -f "$CARGO_TARGET_DIR"/package/*.crate
# Installing below verifies the packages.
(cd source && cargo package --quiet --workspace --no-verify)
mkdir crates
patches=()
for archive in "$CARGO_TARGET_DIR"/package/*.crate; do
  tar -xzf "$archive" -C crates
  crate=$(basename "$archive" .crate)
  case ${crate%-*} in
    phfbench) binary_crate=crates/$crate ;;
    *) patches+=(--config "patch.crates-io.${crate%-*}.path='$scratch/crates/$crate'") ;;
  esac
done
check packages --path "$binary_crate" "${patches[@]}"
