//! The methods of the `ph` crate.

mod fmph;
mod fmphgo;
#[cfg(feature = "library")]
pub mod function;
mod phast;
mod phastplus;
mod seeded;

pub use {fmph::Fmph, fmphgo::FmphGo, phast::Phast, phastplus::PhastPlus};

use phfbench_method::export::{Dependency, Export, RAYON};
use phfbench_method::{Config, Domain, Info, Parameter, SpecError};

const INFO: Info = Info {
    library: "ph",
    version: "0.11.0",
    missing_feature: if cfg!(feature = "library") { None } else { Some("ph") },
    ..Info::USUAL
};

const LEVEL_SIZE: Parameter = Parameter::new(
    "level_size",
    "100",
    Domain::Integer(50, 1000),
    "bits of a level, in percent of its keys",
);

/// The library's default features bring the `sux` crate, for Elias-Fano sequences.
fn export(needs_elias_fano: bool) -> Export {
    const WITHOUT_SUX: &str = r#"default-features = false, features = ["aligned-vec"]"#;
    const FULL: &[Dependency] = &[Dependency::Pinned(INFO.library, INFO.version, ""), RAYON];
    const LEAN: &[Dependency] =
        &[Dependency::Pinned(INFO.library, INFO.version, WITHOUT_SUX), RAYON];
    let (dependencies, crates) = if needs_elias_fano { (FULL, 142) } else { (LEAN, 24) };
    Export { dependencies, crates, ..Export::USUAL }
}

/// Without `prehash` every level would read the whole key again, which is on no front.
fn prehash_bytes(config: &mut Config) -> Result<(), SpecError> {
    if config.is_for_integers() { Ok(()) } else { config.set("prehash", true) }
}
