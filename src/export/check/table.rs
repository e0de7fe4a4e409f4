//! Builds the map, verifies it, and prints its speed and size.

#[allow(unused_imports)]
use crate::Unsaved;
use crate::keys::Arena;
use crate::settings::{Error, Key, Map, VALUE_SIZE, heap};
use std::collections::HashMap;
use std::path::Path;
use std::time::Instant;

pub const HAS_MAP: bool = true;

/// In two pieces, as `Default` and serde stop at arrays of 32.
type Value = ([u8; VALUE_SIZE % 32], [[u8; 32]; VALUE_SIZE / 32]);

fn value(position: usize) -> Value {
    let byte = |index: usize| (position as u64).to_le_bytes()[index % 8];
    (std::array::from_fn(byte), [std::array::from_fn(byte); _])
}

pub fn report(keys: &[Key], queries: &Arena, saved: Option<&Path>) -> Result<(), Error> {
    let start = Instant::now();
    let map = Map::new(keys, (0..keys.len()).map(value))?;
    let build_ns = start.elapsed().as_nanos() as f64 / keys.len() as f64;
    verify(&map, keys)?;
    if let Some(folder) = saved {
        map.save(folder)?;
        report_loading(folder, keys)?;
    }
    let lookup_ns = crate::query_ns(
        queries,
        #[inline(always)]
        |key: Key| {
            let (rest, blocks) = map.get(key)?;
            rest.first().or(blocks.as_flattened().first()).map(|&byte| usize::from(byte))
        },
    );
    let bytes = heap::bytes_held_by(map) as f64 / keys.len() as f64;
    println!(
        "map, verified: {build_ns:.1} ns per key to build, {lookup_ns:.2} ns per lookup, {bytes:.2} bytes per key"
    );
    Ok(())
}

/// Sets loading beside what a program would do without a saved map.
fn report_loading(folder: &Path, keys: &[Key]) -> Result<(), Error> {
    let start = Instant::now();
    let loaded = Map::load(folder)?;
    let loading = start.elapsed();
    verify(&loaded, keys)?;

    let start = Instant::now();
    let owned = keys.iter().map(|&key| crate::keys::Key::owned(key));
    let usual: HashMap<_, _> = owned.zip((0..keys.len()).map(value)).collect();
    let filling = start.elapsed();
    std::hint::black_box(usual);
    println!("map saved to {}, loaded and verified", folder.display());
    println!("{loading:.1?} to load it, and {filling:.1?} to fill a std HashMap instead");
    Ok(())
}

fn verify(map: &Map<Value>, keys: &[Key]) -> Result<(), Error> {
    match (0..keys.len()).find(|&position| map.get(keys[position]) != Some(&value(position))) {
        Some(position) => Err(format!("key {} lacks its value in the map", position + 1).into()),
        None => Ok(()),
    }
}
