//! Keys outside the set that look like those in it, and the lookups of a whole table.

use super::arena::Writer;
use super::{Format, SharedFile, below, map, mean_length, queries, records};
use anyhow::{Result, ensure};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use std::collections::{BTreeSet, HashSet};

/// Enough to show a false positive in 2¹⁶ now and then.
const MOST: u64 = 200_000;

/// Long keys give fewer.
const MOST_BYTES: u64 = 64 << 20;

/// How many further keys to generate, of `spare` possible ones. The last would take long to find.
pub fn to_generate(spare: f64) -> Result<u64> {
    ensure!(spare >= 1.0, "--table needs absent keys, and --n leaves none that are possible");
    Ok(MOST.min((spare / 2.0).ceil() as u64))
}

/// The keys that stay, and the last `count`, which were generated to be absent.
pub fn split(arena: &[u8], count: u64) -> Result<[SharedFile; 2]> {
    let present = records(arena).len() - count as usize;
    Ok([Writer::copy(records(arena).take(present))?, Writer::copy(records(arena).skip(present))?])
}

/// A way to make another key from a real one. Each leaves more choice than the one before.
#[derive(Clone, Copy)]
enum Change {
    /// So many bytes come from the same places of other keys, which keeps length and alphabet.
    Borrow(usize),
    /// One byte is random.
    Replace,
    /// All are.
    Scramble,
    /// Two random bytes follow.
    Extend,
}

impl Change {
    fn apply(self, key: &mut Vec<u8>, models: &[&[u8]], random: &mut Xoshiro256PlusPlus) {
        let length = key.len() as u64;
        match self {
            Self::Borrow(bytes) => {
                for _ in 0..bytes.min(key.len()) {
                    let place = below(random, length) as usize;
                    let donor = models[below(random, models.len() as u64) as usize];
                    key[place] = donor.get(place).or(donor.last()).copied().unwrap_or(key[place]);
                }
            }
            Self::Replace if length > 0 => {
                key[below(random, length) as usize] = random.next_u64() as u8
            }
            Self::Replace | Self::Scramble => random.fill_bytes(key),
            Self::Extend => key.extend((random.next_u64() as u16).to_le_bytes()),
        }
    }
}

/// Distinct keys that are made from those of the `arena`, and are none of them.
pub fn derive(arena: &[u8], format: Format, seed: u64) -> Result<SharedFile> {
    let wanted = MOST.min(MOST_BYTES / mean_length(arena).max(1) as u64);
    let models = map(queries(arena, records(arena).len() as u64, wanted, !seed)?.file())?;
    let models: Vec<&[u8]> = records(&models).collect();
    let mut changes = vec![Change::Borrow(1), Change::Borrow(4), Change::Replace, Change::Scramble];
    changes.extend((format == Format::Lines).then_some(Change::Extend));
    let mut random = Xoshiro256PlusPlus::seed_from_u64(!seed);
    let mut absent = BTreeSet::new();
    for change in changes {
        // Fewer would still show the usual rates, and wilder keys would be less like the real ones.
        if absent.len() as u64 >= wanted / 2 {
            break;
        }
        let mut candidates = HashSet::new();
        for model in &models[absent.len()..] {
            let mut key = model.to_vec();
            change.apply(&mut key, &models, &mut random);
            candidates.insert(key);
        }
        for key in records(arena) {
            candidates.remove(key);
        }
        absent.extend(candidates);
    }
    ensure!(
        !absent.is_empty(),
        "--table needs absent keys, and these keys leave none that are possible"
    );
    Writer::copy(absent.iter().map(Vec::as_slice))
}

/// The `queries`, of which a random `share` is replaced by absent keys.
pub fn lookups(queries: &[u8], absent: &[u8], share: f64, seed: u64) -> Result<SharedFile> {
    let absent: Vec<_> = records(absent).collect();
    let mut random = Xoshiro256PlusPlus::seed_from_u64(!seed);
    random.jump();
    Writer::copy(records(queries).map(|key| match below(&mut random, 1 << 32) as f64 {
        draw if draw < share * 2f64.powi(32) => {
            absent[below(&mut random, absent.len() as u64) as usize]
        }
        _ => key,
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn arena(lengths: impl Iterator<Item = usize>) -> memmap2::Mmap {
        let keys: Vec<_> = lengths.map(|length| vec![1; length]).collect();
        map(Writer::copy(keys.iter().map(Vec::as_slice)).unwrap().file()).unwrap()
    }

    fn derived(keys: &[Vec<u8>], format: Format) -> Result<Vec<Vec<u8>>> {
        let arena = map(Writer::copy(keys.iter().map(Vec::as_slice))?.file())?;
        let absent = map(derive(&arena, format, 1)?.file())?;
        Ok(records(&absent).map(Vec::from).collect())
    }

    #[test]
    fn few_dense_or_empty_keys_give_many_that_are_absent() {
        let names = (0..300).map(|name| format!("name {name}").into_bytes()).collect();
        let dense = (0..1000u32).map(|key| key.to_le_bytes().into()).collect();
        for (keys, format) in
            [(names, Format::Lines), (dense, Format::U32), (vec![vec![]], Format::Lines)]
        {
            let absent = derived(&keys, format).unwrap();
            let present: HashSet<_> = keys.iter().collect();
            assert!(absent.len() > 50_000 && absent.iter().all(|key| !present.contains(key)));
            assert!(format == Format::Lines || absent.iter().all(|key| key.len() == 4));
        }
    }

    #[test]
    fn keys_that_fill_their_format_leave_none() {
        let all: Vec<_> = (0..=u8::MAX).map(|byte| vec![byte]).collect();
        assert!(derived(&all, "bytes:1".parse().unwrap()).is_err());
    }

    #[test]
    fn lookups_have_their_share_of_absent_keys() {
        let queries = arena([1; 10_000].into_iter());
        let absent = arena(2..9);
        let lookups = map(lookups(&queries, &absent, 0.3, 1).unwrap().file()).unwrap();
        assert!((2850..3150).contains(&records(&lookups).filter(|key| key.len() > 1).count()));
    }
}
