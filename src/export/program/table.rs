//! Builds the map, verifies it, and prints its speed and size.

use crate::form::map::{Key, Map};
use crate::form::{Error, heap};
use crate::keys::Arena;
use std::time::Instant;

/// As phfbench's `--value-size`.
const VALUE_BYTES: usize = 8;

fn value(position: usize) -> [u8; VALUE_BYTES] {
    std::array::from_fn(|byte| (position as u64).to_le_bytes()[byte % 8])
}

pub fn report(keys: &[Key], queries: &Arena) -> Result<(), Error> {
    let start = Instant::now();
    let map = Map::new(keys, (0..keys.len()).map(value))?;
    let build_ns = start.elapsed().as_nanos() as f64 / keys.len() as f64;
    if let Some(position) = (0..keys.len()).find(|&at| map.get(keys[at]) != Some(&value(at))) {
        return Err(format!("key {} lacks its value in the map", position + 1).into());
    }
    let lookup_ns = crate::query_ns(
        queries,
        #[inline(always)]
        |key| map.get(key).and_then(|value| value.first()).map(|&byte| usize::from(byte)),
    );
    let bytes = heap::bytes_held_by(map) as f64 / keys.len() as f64;
    println!(
        "map, verified: {build_ns:.1} ns per key to build, {lookup_ns:.2} ns per lookup, {bytes:.2} bytes per key"
    );
    Ok(())
}
