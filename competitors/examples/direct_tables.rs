//! Whole tables as a program would write them, with nothing of the harness: keys beside 8-byte values,
//! and 30% absent keys. Prints the bytes per key, and a lookup's throughput and latency in ns.
//!
//! `direct_tables phastr|ptrhash|hashmap lines|u64 N`

use anyhow::{Context, Result, bail};
use dsi_progress_logger::no_logs;
use mem_dbg::{MemSize, SizeFlags};
use ptr_hash::bucket_fn::Linear;
use ptr_hash::hash::KeyHasher;
use ptr_hash::{PtrHash, PtrHashParams};
use std::borrow::Borrow;
use std::hash::{Hash, Hasher};
use std::hint::black_box;
use std::time::{Duration, Instant};
use sux::func::{PHastR, PHastRBuilder};
use sux::utils::ToSig;
use xxhash_rust::xxh3::xxh3_64_with_seed;

trait Key: Copy + Eq + Hash + Default + Send + Sync + ToSig<[u64; 1]> {
    /// As it lies in a slot.
    type Stored: Copy + Eq + Hash + Borrow<Self::Borrowed>;
    type Borrowed: Eq + Hash + ?Sized;

    fn stored(self) -> Self::Stored;
    fn borrowed(&self) -> &Self::Borrowed;
    fn xxh3(self, seed: u64) -> u64;
}

impl Key for u64 {
    type Stored = u64;
    type Borrowed = u64;

    fn stored(self) -> u64 {
        self
    }

    fn borrowed(&self) -> &u64 {
        self
    }

    #[inline(always)]
    fn xxh3(self, seed: u64) -> u64 {
        xxh3_64_with_seed(&self.to_le_bytes(), seed)
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Text<'a>(&'a [u8]);

#[derive(Clone, Copy, PartialEq, Eq)]
struct Inline(u8, [u8; 55]);

impl Borrow<[u8]> for Inline {
    #[inline(always)]
    fn borrow(&self) -> &[u8] {
        &self.1[..self.0.into()]
    }
}

impl Hash for Inline {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Borrow::<[u8]>::borrow(self).hash(state);
    }
}

impl ToSig<[u64; 1]> for Text<'_> {
    #[inline(always)]
    fn to_sig(key: impl Borrow<Self>, seed: u64) -> [u64; 1] {
        [key.borrow().xxh3(seed)]
    }
}

impl Key for Text<'_> {
    type Stored = Inline;
    type Borrowed = [u8];

    fn stored(self) -> Inline {
        let mut bytes = [0; 55];
        bytes[..self.0.len()].copy_from_slice(self.0);
        Inline(self.0.len() as u8, bytes)
    }

    fn borrowed(&self) -> &[u8] {
        self.0
    }

    #[inline(always)]
    fn xxh3(self, seed: u64) -> u64 {
        xxh3_64_with_seed(self.0, seed)
    }
}

#[derive(Clone)]
struct Xxh3;

impl<K: Key> KeyHasher<K> for Xxh3 {
    type H = u64;

    #[inline(always)]
    fn hash(key: &K, seed: u64) -> u64 {
        key.xxh3(seed)
    }
}

fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [method, format, n] = &arguments[..] else { bail!("expected METHOD FORMAT N") };
    let n: u64 = n.parse()?;
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    // Keys are made from their numbers, and those from n on are absent.
    let query = |at: u64| if at.xxh3(1) % 10 < 3 { n + at } else { at.xxh3(2) % n };
    let queries = (0..n.clamp(100_000, 1_000_000)).map(query);
    if format == "u64" {
        let key = |number: u64| number.xxh3(3);
        return measure(
            method,
            &(0..n).map(key).collect::<Vec<_>>(),
            &queries.map(key).collect::<Vec<_>>(),
        );
    }
    let arenas = [arena(0..n), arena(queries)];
    let [keys, queries] = arenas.each_ref().map(|(bytes, ends)| {
        ends.windows(2).map(|ends| Text(&bytes[ends[0]..ends[1]])).collect::<Vec<_>>()
    });
    measure(method, &keys, &queries)
}

/// Strings of 10 to 50 bytes, one after another, and where each ends.
fn arena(numbers: impl Iterator<Item = u64>) -> (Vec<u8>, Vec<usize>) {
    let mut bytes = Vec::new();
    let mut ends = vec![0];
    for number in numbers {
        let random = (4..).flat_map(|seed| number.xxh3(seed).to_le_bytes());
        bytes.extend(random.take(10 + (number.xxh3(3) % 41) as usize));
        ends.push(bytes.len());
    }
    (bytes, ends)
}

fn measure<K: Key>(method: &str, keys: &[K], queries: &[K]) -> Result<()> {
    match method {
        "phastr" => {
            let builder = PHastRBuilder::default();
            let function = <PHastR<K>>::try_par_new_with_builder(keys, builder, no_logs![])?;
            let bytes = function.mem_size(SizeFlags::default());
            with_array(
                keys,
                queries,
                bytes,
                #[inline(always)]
                |key| function.get(key),
            );
        }
        "ptrhash" => {
            type Function<K> = PtrHash<K, Linear, Vec<u32>, Xxh3, Vec<u8>, true, true>;
            let function =
                Function::try_new(keys, PtrHashParams::default_fast()).context("no seed")?;
            let (pilots, remap) = function.bits_per_element();
            let bytes = (pilots + remap) * keys.len() as f64 / 8.0;
            with_array(
                keys,
                queries,
                bytes as usize + size_of_val(&function),
                #[inline(always)]
                |key| function.index(&key),
            );
        }
        "hashmap" => {
            let hasher = foldhash::fast::FixedState::default();
            let mut map = hashbrown::HashMap::with_capacity_and_hasher(keys.len(), hasher);
            map.extend(keys.iter().map(|key| key.stored()).zip(0u64..));
            let bytes = map.allocation_size();
            report(
                keys,
                queries,
                bytes,
                #[inline(always)]
                |key| map.get(key.borrowed()).copied(),
            );
        }
        _ => bail!("no method `{method}`"),
    }
    Ok(())
}

fn with_array<K: Key>(keys: &[K], queries: &[K], bytes: usize, index: impl Fn(K) -> usize) {
    let mut slots = vec![(keys[0].stored(), 0u64); keys.len()];
    for (&key, value) in keys.iter().zip(0..) {
        slots[index(key)] = (key.stored(), value);
    }
    report(
        keys,
        queries,
        bytes + size_of_val(&*slots),
        #[inline(always)]
        |key| {
            let (stored, value) = slots.get(index(key))?;
            (stored.borrow() == key.borrowed()).then_some(*value)
        },
    );
}

fn report<K: Key>(keys: &[K], queries: &[K], bytes: usize, get: impl Fn(K) -> Option<u64>) {
    assert!(keys.iter().zip(0..).all(|(&key, value)| get(key) == Some(value)));
    let throughput = time(queries, |queries| {
        let mut sum = 0u64;
        for &key in queries {
            sum = sum.wrapping_add(get(key).unwrap_or(u64::MAX));
        }
        sum
    });
    let latency = time(queries, |queries| {
        let zero = black_box(0);
        let mut answer = 0;
        for place in 0..queries.len() {
            answer = get(queries[place + (answer & zero) as usize]).unwrap_or(u64::MAX);
        }
        answer
    });
    println!("{} {throughput} {latency}", bytes as f64 / keys.len() as f64);
}

#[inline(never)]
fn time<K>(queries: &[K], pass: impl Fn(&[K]) -> u64) -> f64 {
    let start = Instant::now();
    let mut count = 0;
    while start.elapsed() < Duration::from_millis(100) {
        black_box(pass(black_box(queries)));
        count += queries.len();
    }
    start.elapsed().as_nanos() as f64 / count as f64
}
