//! Many queries at once, in short loops without a branch, so that their loads overlap.

use crate::layer::Place;
use crate::shape::hash_at;
use crate::{Retrieval, Width};

/// The most hashes that [`get_each`] takes.
pub const BATCH: usize = 64;

/// For each hash, [`Retrieval::get_unmasked`] of the map at the index that `map_of` gives.
///
/// Panics if there are more than [`BATCH`] hashes.
#[inline(always)]
pub fn get_each<const BITS: usize>(
    maps: &[Retrieval],
    hashes: &[u64],
    map_of: impl Fn(u64) -> usize,
) -> [u8; BATCH] {
    assert!(hashes.len() <= BATCH, "a batch has at most {BATCH} hashes");
    let all_have = |width: Width| maps.iter().all(|map| map.first.shape().width == width);
    let map_of = |hash: u64| &maps[map_of(hash)];
    let mut values = [0; BATCH];
    let bumped = if all_have(Width::W64) {
        // SAFETY: the width was just checked.
        unsafe { read_first_layers::<BITS>(Width::W64, hashes, map_of, &mut values) }
    } else if all_have(Width::W32) {
        // SAFETY: likewise.
        unsafe { read_first_layers::<BITS>(Width::W32, hashes, map_of, &mut values) }
    } else {
        for (value, &hash) in values.iter_mut().zip(hashes) {
            *value = map_of(hash).get_unmasked::<BITS>(hash);
        }
        0
    };
    for index in phf_blocks::bits::ones(bumped) {
        if let Some(second) = map_of(hashes[index]).deeper.first() {
            second.locate(hash_at(1, hashes[index])).prefetch::<BITS>();
        }
    }
    for index in phf_blocks::bits::ones(bumped) {
        values[index] = map_of(hashes[index]).get_bumped::<BITS>(hashes[index]);
    }
    values
}

/// Returns one bit for each hash, set if it was bumped and its value is still to be found.
///
/// # Safety
///
/// The first layer of every map must have this width.
#[inline(always)]
unsafe fn read_first_layers<'a, const BITS: usize>(
    width: Width,
    hashes: &[u64],
    map_of: impl Fn(u64) -> &'a Retrieval,
    values: &mut [u8; BATCH],
) -> u64 {
    let mut places = [Place::NOWHERE; BATCH];
    for (place, &hash) in places.iter_mut().zip(hashes) {
        // SAFETY: the caller's promise is passed on.
        *place = unsafe { map_of(hash).first.locate_in(width, hash) };
        place.prefetch::<BITS>();
    }
    let mut bumped = 0u64;
    for ((value, place), &hash) in values.iter_mut().zip(&places).zip(hashes) {
        *value = place.value::<BITS>(width, hash);
        bumped = 2 * bumped + u64::from(place.is_bumped(width));
    }
    bumped.reverse_bits().unbounded_shr((BATCH - hashes.len()) as u32)
}
