//! Builds the function from a file of keys, verifies it, and prints its speed and size.

mod keys;
mod settings;
mod table;

use keys::{Arena, Key};
use settings::{Error, Function, build, heap};
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

/// For a library that does not tell its size.
#[global_allocator]
static ALLOCATOR: heap::CountingAllocator = heap::CountingAllocator;

/// Keys are looked up in blocks that fit the cache.
const BLOCK: usize = 2048;
const BLOCKS_OF_A_TURN: usize = 15;

/// Stands in for the methods of a function or a map that can't be saved. Their own come first.
#[allow(dead_code)]
trait Unsaved: Sized {
    fn save(&self, _: &Path) -> Result<(), Error> {
        Err("the library can't save this function".into())
    }

    fn load(_: &Path) -> Result<Self, Error> {
        Err("the library can't load this function".into())
    }
}

impl<T> Unsaved for T {}

fn main() -> ExitCode {
    let Err(error) = run() else { return ExitCode::SUCCESS };
    eprintln!("error: {error}");
    ExitCode::from(2)
}

/// The files of keys, and the place to save to.
fn arguments() -> Result<(Vec<PathBuf>, Option<PathBuf>), Error> {
    let usage = "usage: cargo run --release -- KEYS [--keys MORE_KEYS]... [PATH_TO_SAVE]";
    let mut words = std::env::args_os().skip(1);
    let mut files = Vec::new();
    let mut saved = None;
    while let Some(word) = words.next() {
        match word {
            _ if word == "--keys" => files.push(words.next().ok_or(usage)?.into()),
            _ if files.is_empty() => files.push(word.into()),
            _ if saved.is_none() => saved = Some(word.into()),
            _ => return Err(usage.into()),
        }
    }
    if files.is_empty() { Err(usage.into()) } else { Ok((files, saved)) }
}

fn run() -> Result<(), Error> {
    let (files, saved) = arguments()?;
    if let Some(path) = saved.as_ref().filter(|path| path.exists()) {
        return Err(format!("`{}` exists already", path.display()).into());
    }
    let arena = Arena::read(&files)?;
    let distinct = arena.distinct();
    let keys: Vec<settings::Key> = distinct.iter().map(|key| Key::of(key)).collect();
    let per_key = |total: f64| total / distinct.len() as f64;

    let start = Instant::now();
    let function = build(&keys)?;
    let build_ns = per_key(start.elapsed().as_nanos() as f64);
    println!("{} distinct keys, {} slots, verified", keys.len(), function.range());
    println!("{build_ns:.1} ns per key to check the keys, build and verify");
    let queries = queries(&distinct);
    table::report(&keys, &queries, saved.as_deref())?;
    if let Some(path) = saved.filter(|_| !table::HAS_MAP) {
        function.save(&path)?;
        let loaded = Function::load(&path)?;
        if keys.iter().any(|&key| loaded.get(key) != function.get(key)) {
            return Err("the loaded function gives other values".into());
        }
        println!("function saved to {}, loaded and verified", path.display());
    }
    let query_ns = query_ns(
        &queries,
        #[inline(always)]
        |key: settings::Key| function.get(key),
    );
    println!("{query_ns:.2} ns per query");
    let bytes = match function.size_in_bytes() {
        Some(bytes) => bytes,
        // Its range is no part of what a query needs.
        None => heap::bytes_held_by(function) as usize + size_of::<Function>() - size_of::<usize>(),
    };
    println!("{:.3} bits per key, {bytes} bytes", per_key(8.0 * bytes as f64));
    Ok(())
}

/// Copies of random keys, and no more than 256 MiB of them.
fn queries(keys: &[&[u8]]) -> Arena {
    let mut random = 1u64;
    let mut queries = Arena::default();
    for _ in 0..keys.len().clamp(100_000, 1_000_000) {
        random = random.wrapping_mul(6364136223846793005).wrapping_add(1);
        if queries.bytes.len() < 256 << 20 {
            queries.push(keys[((u128::from(random) * keys.len() as u128) >> 64) as usize]);
        }
    }
    queries
}

/// Independent queries, in the quietest of many short turns. Fetching the keys is not timed.
fn query_ns<'a, K: Key<'a>, V: Into<Option<usize>>>(
    queries: &'a Arena,
    get: impl Fn(K) -> V,
) -> f64 {
    let queries: Vec<_> = queries.keys().map(K::of).collect();
    let mut blocks = queries.chunks(BLOCK).cycle();
    let mut values = [0; BLOCK];
    let mut least = f64::INFINITY;
    let end = Instant::now() + Duration::from_millis(300);
    while Instant::now() < end {
        let mut turn = Vec::new();
        for block in blocks.by_ref().take(BLOCKS_OF_A_TURN) {
            black_box(block.iter().fold(0, |sum, key| sum ^ key.touch()));
            let start = Instant::now();
            look_up(&get, block, black_box(&mut values));
            turn.push(start.elapsed().as_nanos() as f64 / block.len() as f64);
        }
        turn.sort_by(f64::total_cmp);
        least = least.min(turn[turn.len() / 2]);
    }
    least
}

#[inline(never)]
fn look_up<K: Copy, V: Into<Option<usize>>>(
    get: &impl Fn(K) -> V,
    keys: &[K],
    values: &mut [usize],
) {
    for (value, &key) in values.iter_mut().zip(keys) {
        *value = get(key).into().unwrap_or(usize::MAX);
    }
}
