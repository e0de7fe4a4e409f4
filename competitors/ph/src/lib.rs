//! The methods of the `ph` crate.

mod fmph;
mod fmphgo;
pub mod function;
mod phast;
mod phastplus;
mod seeded;

pub use {fmph::Fmph, fmphgo::FmphGo, phast::Phast, phastplus::PhastPlus};

use phfbench_method::export::{Dependency, Export, Parts, SOME_VALUE_OR_NONE, Wanted};
use phfbench_method::{Config, Domain, Info, Parameter, SpecError};

const INFO: Info = Info { library: "ph", version: "0.11.0", ..Info::USUAL };

const LEVEL_SIZE: Parameter = Parameter::new(
    "level_size",
    "100",
    Domain::Integer(50, 1000),
    "bits of a level, in percent of its keys",
);

const WRAPPER: &str = include_str!("function/wrapper.rs");
const SAVING: &str = include_str!("function/saving.rs");
const HASHER: &str = include_str!("function/hasher.rs");

const PARTS: Parts =
    Parts { dependencies: &[Dependency::Pinned(INFO.library, INFO.version, "")], ..Parts::USUAL };

/// Without `prehash` every level would read the whole key again, which is on no front.
fn prehash_bytes(config: &mut Config) -> Result<(), SpecError> {
    if config.is_for_integers() { Ok(()) } else { config.set("prehash", true) }
}

/// FMPH or FMPHGO.
fn export_fingerprinting(file: &str, form: &str, wanted: &Wanted) -> Result<Export, SpecError> {
    let parts = Parts {
        files: &[file, WRAPPER, SAVING, HASHER],
        form,
        build: "Function::new(keys, $level_size, $threads)",
        foreign_key: SOME_VALUE_OR_NONE,
        get_is_optional: true,
        ..PARTS
    };
    parts.assemble(wanted)
}
