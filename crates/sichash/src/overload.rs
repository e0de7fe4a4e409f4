//! How far a single cuckoo table can be loaded: the experiment behind overloading.

use crate::hashing::{CLASSES, ClassBounds};
use crate::placement::{Bucket, Placer};
use crate::{BUCKET_SIZES, Instructions, InvalidParameter, Mix, Solver};
use phf_blocks::mix::remix;

/// The load of a table with `cells` cells just before the first random key that no placement can
/// accommodate. `seed` chooses the keys.
pub fn load_at_first_failure(mix: Mix, cells: usize, seed: u64) -> Result<f64, InvalidParameter> {
    InvalidParameter::check("cells", cells, 1..=*BUCKET_SIZES.end())?;
    let bounds = ClassBounds::new(mix);
    let stream = remix(seed, 0);
    let mut arrivals: [Vec<usize>; CLASSES] = Default::default();
    (0..cells).for_each(|key| arrivals[bounds.class(remix(stream, key as u64))].push(key));
    let hashes: Vec<u64> =
        arrivals.iter().flatten().map(|&key| remix(stream, key as u64)).collect();
    let mut placer = Placer::default();
    let mut first_fit = |keys: usize| {
        let classes = std::array::from_fn(|class| {
            let start = arrivals[..class].iter().map(Vec::len).sum();
            start..start + arrivals[class].partition_point(|&key| key < keys)
        });
        let bucket = Bucket { hashes: &hashes, classes };
        placer.place(Solver::Rounds, Instructions::Detected, &bucket, cells as u32, 0)
    };
    // More keys never make a table solvable, so bisection finds what inserting one by one would.
    let (mut fits, mut fails) = (0, cells + 1);
    while fails - fits > 1 {
        let middle = (fits + fails) / 2;
        *(if first_fit(middle) { &mut fits } else { &mut fails }) = middle;
    }
    Ok(fits as f64 / cells as f64)
}
