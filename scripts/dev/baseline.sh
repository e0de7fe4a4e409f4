# shellcheck shell=bash disable=SC2154
# `scripts/dev/run baseline`: checks every method against results/baseline, or stores a new baseline.
[[ $* == check || $* == update ]] || usage

specs=(
  sichash 'sichash:w=32' 'sichash:b=200,metadata=compact' 'sichash:placement=matching'
  'sichash:placement=paper' 'sichash:placement=greedy'
  'sichash:alpha=0.97,p1=0.45,p2=0.31,minimal=true' 'sichash:alpha=0.9768,p1=0.49,p2=0.22'
  pthash 'pthash:encoder=dd,minimal=true' 'pthash:encoder=pc' 'pthash:encoder=cc,partition=50000' chd 'chd:minimal=true'
  bdz 'bdz:minimal=false' bmz chm bbhash recsplit 'recsplit:leaf=5,b=2000' 'recsplit:leaf=5,search=paper' wbpm
  ptrhash 'ptrhash:variant=compact' 'ptrhash:remap=cacheline' phast phastplus phastr fmph fmphgo
  'phastplus:minimal=false,wrap=3,bucket_size=6,prehash=true' 'ptrhash:parts=many,remap=ef'
  rustphf rustphf:algorithm=ptrhash bbhash:prehash=false consensus 'consensus:k=256,epsilon=0.1,layout=query' consensus:alpha=0.85 hashmap
)

"$root/scripts/setup" valgrind
build_for_counting
find_or_build
cd "$scratch" || exit
# A method that is not named above comes with its defaults.
for method in $(methods_of "$phfbench"); do
  [[ " ${specs[*]} " == *" ${method%:*}"[\ :]* ]] || specs+=("$method")
done

stored=$root/results/baseline
# SicHash and RecSplit work in segments of 100 000 keys, so this still takes two.
KEYS=120k count "$phfbench" baseline "${specs[@]}"
if [ "$1" = update ]; then
  cp baseline/{measurements.csv,run.json} "$stored/"
  echo "Stored a new baseline in results/baseline; commit it."
  exit
fi

"$phfbench" compare "$stored" baseline >comparison || true
if grep -q '^Inconclusive' comparison; then
  echo "The stored counts are from another compiler or system, so this counts the commit that stored them."
  [ "$(git -C "$root" rev-parse --is-shallow-repository)" = false ] ||
    fail "that takes the git history; run \`git fetch --unshallow\`, or \`scripts/dev/run baseline update\` on the base"
  build_commit "$(git -C "$root" log -1 --format=%h -- results/baseline)"
  KEYS=120k count "$base" recounted "${specs[@]}"
  stored=recounted
fi
if ! "$phfbench" compare --list --require-verdict "$stored" baseline | tee comparison || grep -q '^Missing' comparison; then
  echo "If this change is intended, run: scripts/dev/run baseline update" >&2
  exit 1
fi
