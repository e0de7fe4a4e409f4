//! What the methods of the `ph` crate share.

use super::ph_hasher::{Xxh3, with_waste};
use crate::key::LibraryKey;
use crate::prehash::Entry;
use crate::{Built, Config, Domain, Info, Ladder, Parameter, Request, SpecError};
use ph::GetSize;
use ph::phast::{Params, Perfect, SeedChooser, bits_per_seed_to_100_bucket_size};
use ph::seeds::SeedSize;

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

pub const SLICE: Parameter = Parameter::new(
    "slice",
    "auto",
    Domain::OneOf(&["auto", "128", "256", "512", "1024", "2048", "4096"]),
    "the cells among which a key is placed",
);

pub const REMAP: Parameter = Parameter::new(
    "remap",
    "ef",
    Domain::OneOf(&["ef", "fast"]),
    "if minimal: bumped keys' values in Elias-Fano form, or packed",
);

fn usual_bucket_size(seed_bits: u8) -> f64 {
    f64::from(bits_per_seed_to_100_bucket_size(seed_bits)) / 100.0
}

pub fn settle_phast(config: &mut Config) -> Result<(), SpecError> {
    if config.text("remap") != REMAP.default && !config.get::<bool>("minimal") {
        return Err(SpecError("remap needs minimal=true".into()));
    }
    config.omit_defaults(&["slice", "remap", "shift_bits", "prehash"]);
    config.default_to("bucket_size", usual_bucket_size(config.get("seed_bits")))
}

/// Bucket sizes around the library's choice. Beyond them the bumped keys cost more than is saved.
pub fn minimal_ladder(form: &str, seed_bits: u8) -> Ladder {
    let (prefix, usual) = (prefix(form, seed_bits), usual_bucket_size(seed_bits));
    Ladder::stepping(1.0, &prefix, usual - 1.0, usual + 0.8, 0.1)
}

/// The load factor is what the bumped keys leave: the larger the buckets, the lower. So one ladder
/// serves all panels.
pub fn non_minimal_ladder(request: &Request, form: &str, seed_bits: u8) -> Option<Ladder> {
    let least = request.non_minimal().reduce(f64::min)?;
    let (prefix, usual) = (prefix(form, seed_bits), usual_bucket_size(seed_bits));
    let largest = (usual * (1.15 + 3.5 * (1.0 - least))).min(15.0);
    Some(Ladder::stepping(least, &format!("minimal=false,{prefix}"), usual - 1.0, largest, 0.05))
}

fn prefix(form: &str, seed_bits: u8) -> String {
    format!("prehash=true,{form}seed_bits={seed_bits},bucket_size=")
}

pub fn params<S>(seed_size: S, config: &Config) -> Params<S> {
    let hundredths = (100.0 * config.get::<f64>("bucket_size")).round() as u16;
    // 0 leaves the choice to the library.
    Params::new_psl(seed_size, hundredths, config.text("slice").parse().unwrap_or(0))
}

/// The non-minimal form of PHast and PHast+.
pub fn perfect<K: LibraryKey>(
    keys: &[K],
    params: &Params<impl SeedSize + 'static>,
    threads: usize,
    chooser: impl SeedChooser + Sync + 'static,
    entry: impl Entry<K>,
) -> Built<'static> {
    let (function, waste) = with_waste(|| {
        Perfect::with_slice_p_threads_hash_sc(keys, params, threads, Xxh3::<K>::NEW, chooser)
    });
    let (range, bytes) = (function.output_range(), function.size_bytes());
    let mut built = entry.built(
        range,
        Some(bytes),
        #[inline(always)]
        move |key| function.get(&key) as u64,
    );
    built.waste = waste;
    built
}
