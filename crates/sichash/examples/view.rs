//! Saves a function of integers, maps the file, and compares the view with the function itself.
//!
//!     cargo run --release -p sichash --example view -- 200000000

use sichash::{Builder, Checksum, Typed};
use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

const ROUNDS: usize = 15;
const QUERIES: usize = 1_000_000;

fn main() -> Result<(), Box<dyn Error>> {
    let count: usize = std::env::args().nth(1).ok_or("usage: view KEYS")?.parse()?;
    let keys = Vec::from_iter(0..count.max(1) as u64);
    let function: Typed<u64> = Builder::minimal().threads(2).build_typed(&keys)?;
    let file = tempfile::tempfile()?;
    function.save(&file)?;
    // SAFETY: the file has no name, so nothing else can change it.
    let bytes = unsafe { memmap2::Mmap::map(&file)? };

    for checksum in [Checksum::Skip, Checksum::Verify] {
        let (before, start) = (private_kilobytes(), Instant::now());
        let _view = black_box(Typed::<u64>::view(&bytes, checksum)?);
        let (time, grown) = (start.elapsed(), private_kilobytes().saturating_sub(before));
        println!(
            "{checksum:?}: opened {} bytes in {time:.1?}, with {grown} kB more memory",
            bytes.len()
        );
    }

    let view = Typed::<u64>::view(&bytes, Checksum::Skip)?;
    let mut times = Vec::new();
    for round in 0..ROUNDS {
        let queries =
            Vec::from_iter(keys.iter().cycle().skip(round * QUERIES).take(QUERIES).copied());
        let ((own, own_sum), (viewed, viewed_sum)) =
            (time(&function, &queries), time(&view, &queries));
        assert_eq!(own_sum, viewed_sum, "the view gives other values");
        times.push((viewed / own, own, viewed));
    }
    times.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (ratio, own, viewed) = times[ROUNDS / 2];
    println!("a query takes {own:.1} ns, and {viewed:.1} ns in place: {ratio:.2} times as long");
    Ok(())
}

/// Nanoseconds per query, and the sum of the values.
#[inline(never)]
fn time(function: &Typed<u64>, keys: &[u64]) -> (f64, usize) {
    let start = Instant::now();
    let sum = keys.iter().map(|key| function.get(key)).sum();
    (start.elapsed().as_nanos() as f64 / keys.len() as f64, sum)
}

/// 0 outside Linux.
fn private_kilobytes() -> u64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let line = status.lines().find_map(|line| line.strip_prefix("RssAnon:"));
    line.and_then(|line| line.trim().trim_end_matches(" kB").parse().ok()).unwrap_or(0)
}
