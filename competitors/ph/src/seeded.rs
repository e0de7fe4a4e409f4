//! What PHast and PHast+ share.

use crate::function::hasher::TAIL;
use crate::function::perfect::Sparse;
use crate::{HASHER, PARTS, SAVING, WRAPPER};
use ph::phast::{Params, SeedChooser, bits_per_seed_to_100_bucket_size};
use ph::seeds::SeedSize;
use phfbench_method::export::{Export, Parts, Wanted};
use phfbench_method::keys::{Entry, Given, Supplied};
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

/// How a minimal function stores the values of its bumped keys.
#[derive(Clone, Copy)]
pub enum Remap {
    EliasFano,
    Packed,
}

impl Remap {
    /// `None` if the function is not minimal.
    pub fn of(config: &Config) -> Option<Self> {
        let remap = if config.text("remap") == "fast" { Self::Packed } else { Self::EliasFano };
        config.get::<bool>("minimal").then_some(remap)
    }
}

/// The last level of minimal PHast+ takes every key, so that form alone does not.
pub const NO_CHECKED_CALL: &str = "ph may panic on a key outside the set, and has no checked call";

fn usual_bucket_size(seed_bits: u8) -> f64 {
    f64::from(bits_per_seed_to_100_bucket_size(seed_bits)) / 100.0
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

pub fn params<S>(seed_size: S, config: &Config) -> Params<S> {
    let hundredths = (100.0 * config.get::<f64>("bucket_size")).round() as u16;
    // 0 leaves the choice to the library.
    Params::new_psl(seed_size, hundredths, config.text("slice").parse().unwrap_or(0))
}

/// The form that is not minimal. Its last few keys share one bucket, and the library adds levels
/// until they happen to fit.
pub fn sparse<E: Entry<Given: Supplied>>(
    keys: &[Given<'_, E>],
    params: &Params<impl SeedSize + 'static>,
    chooser: impl SeedChooser + Sync + 'static,
    threads: usize,
) -> Result<Built<'static>, Error> {
    TAIL.take();
    let mut built =
        phfbench_method::built!(E::Given, Sparse::<E, _, _>::new(keys, params, chooser, threads)?);
    // A level takes about 56 bytes, hashes each key twice, and has a cell for each.
    let (levels, hashes) = TAIL.take();
    built.waste = Waste { bits: 8 * 56 * levels, range: hashes / 2 };
    Ok(built)
}

/// `chooser` is an expression for the way that PHast+ chooses seeds, and `None` for PHast.
pub fn export(
    chooser: Option<&str>,
    packs_seeds: bool,
    wanted: &Wanted,
) -> Result<Export, SpecError> {
    let config = wanted.config;
    let seeds = match config.text("seed_bits") {
        "8" if !packs_seeds => "ph::seeds::Bits8",
        _ => "ph::seeds::BitsFast($seed_bits)",
    };
    let remap = match config.text("remap") {
        "fast" => "ph::phast::compressed_array::CompactFast",
        _ => "ph::phast::DefaultCompressedArray",
    };
    let type_of = |value: &str| value.split('(').next().unwrap_or(value).replace("::<", "<");
    let size = type_of(seeds);
    let value = format!("ph::phast::{}", chooser.unwrap_or("SeedOnly"));
    let mut arguments = format!("&params, {value}");
    let mut more = String::new();
    let (files, form) = if !config.get::<bool>("minimal") {
        (
            &[include_str!("function/perfect.rs"), WRAPPER, HASHER][..],
            format!("Sparse<$kind, {size}, {}>", type_of(&value)),
        )
    } else if chooser.is_some() {
        more = format!(
            "\nimpl Function {{\n    pub fn load(path: &Path) -> Result<Self, Error> {{\n        Self::load_for({value}, path)\n    }}\n}}\n"
        );
        (
            &[include_str!("function/phast_plus.rs"), WRAPPER, SAVING, HASHER][..],
            format!("PhastPlus<$kind, {size}, {}, {remap}>", type_of(&value)),
        )
    } else {
        arguments = "&params".into();
        (
            &[include_str!("function/phast.rs"), WRAPPER, SAVING, HASHER][..],
            format!("Phast<$kind, {size}, {remap}>"),
        )
    };
    let Params { bucket_size100, preferred_slice_len, .. } = params((), config);
    let build = &format!(
        "// The seeds, the keys in a hundred buckets, and the slice's length or 0 for the library's.\n\
        let params = Params::new_psl({seeds}, {bucket_size100}, {preferred_slice_len});\n\
        Function::new(keys, {arguments}, $threads)"
    );
    let foreign_key = match chooser.is_some() && config.get("minimal") {
        true => {
            "gets any value; in a set so small that no key is bumped, the library reads out of bounds"
        }
        false => "must not be given: the library may panic or return any value",
    };
    Parts { files, form: &form, build, more: &more, foreign_key, ..PARTS }.assemble(wanted)
}
