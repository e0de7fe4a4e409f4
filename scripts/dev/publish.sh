# shellcheck shell=bash disable=SC2154
# `scripts/dev/run publish RUN NAME FIGURE...`: replaces results/NAME with the rows, the verdicts and the named
# figures of a finished run, as SVG. `plot` makes all the rest from those.
[ $# -ge 3 ] || usage
[[ $2 =~ ^[[:alnum:]][[:alnum:]-]*$ ]] || fail "NAME is \`$2\`, but may only have letters, digits and hyphens"
grep -qs '"unfinished": false' "$1/run.json" || fail "\`$1\` is not a finished run"

kept=(-name run.json)
for figure in "${@:3}"; do
  [ -f "$1/$figure.svg" ] || fail "\`$1\` has no $figure.svg"
  kept+=(-o -name "$figure.svg")
done
for name in measurements.csv turns.csv samples.csv loads.csv winners.csv bands.csv claims.csv findings.csv audit.csv; do
  kept+=(-o -name "$name")
done
mkdir "$scratch/run"
(cd "$1" && find . -type f \( "${kept[@]}" \) -exec cp --parents -t "$scratch/run" {} +)
rm -rf "${root:?}/results/$2"
mv "$scratch/run" "$root/results/$2"
