//! Builds a function for more keys than fit in memory, verifies it, and reports the cost.
//!
//!     cargo run --release -p sichash --example stream -- 200000000 512

use std::error::Error;
use std::time::Instant;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [count, megabytes] = arguments.as_slice() else {
        return Err("usage: stream KEYS MEGABYTES".into());
    };
    let count: u64 = count.parse()?;
    let budget = megabytes.parse::<usize>()?.saturating_mul(1_000_000);
    let keys = || (0..count).map(|index| format!("https://example.org/item/{index}"));

    let start = Instant::now();
    let builder = sichash::Builder::new();
    let function = builder.build_from_stream(keys().map(Ok), budget, std::env::temp_dir())?;
    let bits = 8.0 * function.size_in_bytes() as f64 / count as f64;
    println!("built {count} keys in {:.1?}: {bits:.3} bits per key", start.elapsed());

    let mut taken = vec![0u64; function.range().div_ceil(64)];
    for key in keys() {
        let value = function.get(&key);
        if taken[value / 64] >> (value % 64) & 1 == 1 {
            return Err(format!("{key} collides").into());
        }
        taken[value / 64] |= 1 << (value % 64);
    }
    println!("verified: no collision");
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    if let Some(peak) = status.lines().find_map(|line| line.strip_prefix("VmHWM:")) {
        println!("peak memory: {}", peak.trim());
    }
    Ok(())
}
