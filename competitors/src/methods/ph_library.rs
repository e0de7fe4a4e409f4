//! What the methods of the `ph` crate share.

use crate::{Built, Config, Domain, Info, Parameter, SpecError};
use ph::phast::{Params, Perfect, SeedChooser, bits_per_seed_to_100_bucket_size};
use ph::seeds::SeedSize;
use ph::{BuildSeededHasher, GetSize};
use std::hash::Hasher;
use xxhash_rust::xxh3::xxh3_64_with_seed;

pub const INFO: Info = Info { library: "ph", version: "0.11.0", ..Info::USUAL };

pub const SEED_BITS: Parameter =
    Parameter::new("seed_bits", "8", Domain::Integer(4, 12), "bits per bucket");

pub const BUCKET_SIZE: Parameter = Parameter::new(
    "bucket_size",
    "",
    Domain::Real(1.0, 16.0),
    "expected keys per bucket: the library's choice for seed_bits, 4.5 for 8",
);

pub const LEVEL_SIZE: Parameter = Parameter::new(
    "level_size",
    "100",
    Domain::Integer(50, 1000),
    "bits of a level, in percent of its keys",
);

pub fn settle_bucket_size(config: &mut Config) -> Result<(), SpecError> {
    let hundredths = bits_per_seed_to_100_bucket_size(config.get("seed_bits"));
    config.default_to("bucket_size", f64::from(hundredths) / 100.0)
}

pub fn params<S>(seed_size: S, config: &Config) -> Params<S> {
    Params::new(seed_size, (100.0 * config.get::<f64>("bucket_size")).round() as u16)
}

/// The non-minimal form of PHast and PHast+.
pub fn perfect<'keys>(
    keys: &[&[u8]],
    params: &Params<impl SeedSize + 'keys>,
    threads: usize,
    chooser: impl SeedChooser + Sync + 'keys,
) -> Built<'keys> {
    let function = Perfect::with_slice_p_threads_hash_sc(keys, params, threads, Xxh3, chooser);
    let (range, bytes) = (function.output_range(), function.size_bytes());
    Built::new(range, Some(bytes), move |key| function.get(key) as u64)
}

/// One-shot XXH3 of a byte slice. The library's own XXH3 hasher streams, which is far slower.
#[derive(Clone, Copy)]
pub struct Xxh3;

/// Holds the seed, and then the hash.
pub struct OneShot(u64);

impl BuildSeededHasher for Xxh3 {
    type Hasher = OneShot;

    #[inline(always)]
    fn build_hasher(&self, seed: u64) -> OneShot {
        OneShot(seed)
    }
}

impl Hasher for OneShot {
    #[inline(always)]
    fn write(&mut self, bytes: &[u8]) {
        self.0 = xxh3_64_with_seed(bytes, self.0);
    }

    /// A slice announces its length first, which XXH3 takes in anyway.
    #[inline(always)]
    fn write_usize(&mut self, _length: usize) {}

    #[inline(always)]
    fn finish(&self) -> u64 {
        self.0
    }
}
