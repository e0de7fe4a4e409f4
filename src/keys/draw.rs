//! Taking some of a file's keys at random.

use super::SharedFile;
use super::arena::{Writer, records};
use anyhow::{Result, ensure};
use phf_blocks::mix::remix;

/// `count` keys of the arena, in a random order. The same seed with a smaller count gives the
/// first of them.
pub fn draw(arena: &[u8], count: u64, seed: u64) -> Result<SharedFile> {
    let total = records(arena).len() as u64;
    ensure!(count <= total, "--n {count} is too many: there are only {total} distinct keys");
    // No two positions have the same.
    let lot = |position: u64| remix(remix(position, 0), seed);
    let mut lots: Vec<u64> = (0..total).map(lot).collect();
    let last_lot = *lots.select_nth_unstable(count as usize - 1).1;
    drop(lots);
    let mut drawn = Vec::with_capacity(count as usize);
    for (key, lot) in records(arena).zip((0..).map(lot)) {
        if lot <= last_lot {
            drawn.push((lot, key));
        }
    }
    drawn.sort_unstable_by_key(|&(lot, _)| lot);
    Writer::copy(drawn.into_iter().map(|(_, key)| key))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::keys::{integers, map};

    #[test]
    fn a_draw_is_spread_over_the_file_and_begins_with_every_smaller_one() {
        let keys: Vec<_> = (0..10_000u64).map(u64::to_le_bytes).collect();
        let file = Writer::copy(keys.iter().map(|key| &key[..])).unwrap();
        let arena = map(file.file()).unwrap();
        let drawn =
            |count, seed| integers(&map(draw(&arena, count, seed).unwrap().file()).unwrap());
        let some = drawn(1000, 1);
        assert!((450..550).contains(&some.iter().filter(|&&key| key < 5000).count()));
        assert!(drawn(10_000, 1).starts_with(&some) && drawn(1000, 2) != some);
    }
}
