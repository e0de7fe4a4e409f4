//! What PHast and PHast+ share.

#[cfg(feature = "library")]
use crate::function::hasher::take_tail;
use phfbench_method::anyhow::{self, Result};
use phfbench_method::{Built, Config, Domain, Error, Ladder, Parameter, Request, SpecError, Waste};

pub const SEED_BITS: Parameter =
    Parameter::new("seed_bits", "8", Domain::Integer(4, 12), "bits per bucket");

pub const BUCKET_SIZE: Parameter = Parameter::new(
    "bucket_size",
    "",
    Domain::Real(1.0, 16.0),
    "expected keys per bucket: the library's choice for seed_bits, 4.5 for 8",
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

/// How the values of bumped keys are stored: `ef`, `fast`, or `none` if the function is not minimal.
pub fn remap(config: &Config) -> &str {
    if config.get("minimal") { config.text("remap") } else { "none" }
}

/// The library's choice.
fn usual_bucket_size(seed_bits: u8) -> f64 {
    [2.5, 2.9, 3.2, 3.7, 4.5, 5.3, 5.9, 6.5, 7.2][usize::from(seed_bits) - 4]
}

pub fn settle_phast(config: &mut Config) -> Result<(), SpecError> {
    if config.text("remap") != REMAP.default && !config.get::<bool>("minimal") {
        return Err(SpecError("remap needs minimal=true".into()));
    }
    config.omit_defaults(&["slice", "remap", "shift_bits"]);
    config.default_to("bucket_size", usual_bucket_size(config.get("seed_bits")))
}

/// Bucket sizes around the library's choice. Beyond them the bumped keys cost more than is saved.
pub fn minimal_ladder(form: &str, seed_bits: u8) -> Ladder {
    let prefix = prefix(form, seed_bits);
    let usual = usual_bucket_size(seed_bits);
    Ladder::stepping(1.0, &prefix, usual - 1.0, usual + 0.8, 0.1)
}

/// The load factor is what the bumped keys leave: the larger the buckets, the lower. So one ladder
/// serves all panels.
pub fn non_minimal_ladder(request: &Request, form: &str, seed_bits: u8) -> Option<Ladder> {
    let least = request.non_minimal().reduce(f64::min)?;
    let prefix = prefix(form, seed_bits);
    let usual = usual_bucket_size(seed_bits);
    let largest = (usual * (1.15 + 3.5 * (1.0 - least))).min(15.0);
    Some(Ladder::stepping(least, &format!("minimal=false,{prefix}"), usual - 1.0, largest, 0.05))
}

fn prefix(form: &str, seed_bits: u8) -> String {
    format!("{form}seed_bits={seed_bits},bucket_size=")
}

/// In a function that is not minimal the last few keys share one bucket, and the library adds
/// levels until they happen to fit.
pub fn noting_waste(
    config: &Config,
    build: impl FnOnce() -> Result<Built<'static>, Error>,
) -> Result<Built<'static>> {
    take_tail();
    let mut built = build().map_err(anyhow::Error::from_boxed)?;
    let (levels, hashes) = take_tail();
    if !config.get::<bool>("minimal") {
        // A level takes about 56 bytes, hashes each key twice, and has a cell for each.
        built.waste = Waste { bits: 8 * 56 * levels, range: hashes / 2 };
    }
    Ok(built)
}

#[cfg(not(feature = "library"))]
fn take_tail() -> (u64, u64) {
    (0, 0)
}

#[cfg(all(test, feature = "library"))]
#[test]
fn the_usual_bucket_sizes_are_those_of_the_library() {
    for bits in 4..=12 {
        let hundredths = ph::phast::bits_per_seed_to_100_bucket_size(bits);
        assert_eq!(usual_bucket_size(bits), f64::from(hundredths) / 100.0);
    }
}
