//! The methods of the `ph` crate.

mod fmph;
mod fmphgo;
pub mod function;
mod phast;
mod phastplus;
mod seeded;

pub use {fmph::Fmph, fmphgo::FmphGo, phast::Phast, phastplus::PhastPlus};

use phfbench_method::export::{Dependency, Export};
use phfbench_method::{Config, Domain, Info, Parameter, SpecError};

const INFO: Info = Info { library: "ph", version: "0.11.0", ..Info::USUAL };

const LEVEL_SIZE: Parameter = Parameter::new(
    "level_size",
    "100",
    Domain::Integer(50, 1000),
    "bits of a level, in percent of its keys",
);

const EXPORT: Export =
    Export { dependencies: &[Dependency::Pinned(INFO.library, INFO.version, "")], ..Export::USUAL };

/// Without `prehash` every level would read the whole key again, which is on no front.
fn prehash_bytes(config: &mut Config) -> Result<(), SpecError> {
    if config.is_for_integers() { Ok(()) } else { config.set("prehash", true) }
}
