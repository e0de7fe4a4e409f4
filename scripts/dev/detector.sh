# shellcheck shell=bash disable=SC2154
# `scripts/dev/run detector`: shows what counting catches, with a busy loop beside it. The working tree is
# compared with a second build of itself, with a copy that has a changed comment, and with a copy that has
# five faults. In that copy all else must count as before. Then the faults are timed.
#
# ROUNDS sets how often each copy is counted (20).
"$root/scripts/setup" valgrind python3
build_for_counting
build_native
cd "$scratch" || exit
cp "$target/release/phfbench" plain
count ./plain counts-plain

# edit COPY FILE SED_COMMAND
edit() {
  sed -i "$3" "$1/$2"
  ! cmp -s "$1/$2" "$root/$2" || fail "the place to edit has moved in $2"
}

for copy in again comment faults; do copy_sources "$copy"; done
# The line that is added makes Cargo compile each of our crates again.
find again -name lib.rs -exec sh -c 'for file; do echo >>"$file"; done' - {} +
edit comment crates/sichash/src/function.rs '1i // A changed comment.'

in_get='/fn get[(<]/a'
edit faults competitors/ours/src/function/sichash.rs '/fn construct(/a \
for key in keys { std::hint::black_box(phf_blocks::Key::hash64(key, 1)); }'
edit faults competitors/sux/src/function.rs '0,/fn get(/s/inline(always)/inline(never)/'
edit faults competitors/phf/src/function.rs "$in_get"' \
if K::bytes(&key)[1] % 2 == 0 { std::hint::black_box(0); }'
edit faults competitors/boomphf/src/function.rs "$in_get"' \
static mut TABLE: [u8; 1 << 26] = [1; 1 << 26]; static mut PLACE: usize = 0; \
unsafe { PLACE = (PLACE + 4160) % (1 << 26); (&raw const TABLE[PLACE]).read_volatile() };'
nops=$(python3 -B "$dev/detector.py" three-percent counts-plain wbpm)
edit faults crates/wbpm/src/function.rs "$in_get"' \
unsafe { std::arch::asm!(".rept '"$nops"'", "nop", ".endr", options(nomem, nostack, preserves_flags)) };'
for copy in again comment faults; do build_copy "$scratch/$copy" "$scratch/$copy.bin"; done

nice sh -c 'while [ -e plain ] && [ ! -e counted ]; do :; done' &
count_rounds() {
  for round in $(seq "${ROUNDS:-20}"); do
    count "./$1.bin" "counts-$1-$round"
    ./plain compare counts-plain "counts-$1-$round" --format json >"$1-$round.json" || [ $? -eq 1 ]
  done
}
# Side by side, the copies disturb each other too.
counters=()
for copy in again comment faults; do
  count_rounds "$copy" &
  counters+=($!)
done
for counter in "${counters[@]}"; do wait "$counter"; done
touch counted

./plain duel ./plain ./faults.bin sichash phastr rustphf bbhash wbpm --n 100k --rounds 40 --format json >times.json ||
  [ $? -eq 1 ]
python3 -B "$dev/detector.py" judge
