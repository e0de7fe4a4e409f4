//! The methods that are implemented in phfbench's `crates/`.

mod consensus;
pub mod function;
mod recsplit;
mod sichash;
mod sichash_ladders;
mod wbpm;

pub use {
    self::consensus::Consensus, self::recsplit::RecSplit, self::sichash::SicHash, self::wbpm::Wbpm,
};

pub use sichash_ladders::MINIMAL_ALPHA;

use phfbench_method::SpecError;
use phfbench_method::export::{Dependency, Export, Parts, Wanted};

/// `function` is an expression that builds it from `keys`.
fn export(
    library: &'static str,
    type_name: &str,
    function: &str,
    wanted: &Wanted,
) -> Result<Export, SpecError> {
    let parts = Parts {
        files: &[include_str!("function.rs")],
        form: &format!("Ours<$kind, {library}::{type_name}>"),
        build: &format!("let function = {function}?;\nOk(Function::new(function))"),
        dependencies: &[Dependency::Ours(library), Dependency::Ours("phf-blocks")],
        ..Parts::USUAL
    };
    parts.assemble(wanted)
}
