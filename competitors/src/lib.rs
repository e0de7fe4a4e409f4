//! The perfect hash functions that phfbench measures, behind one trait.
//!
//! This is the registry. Each library has a crate of its own in a folder beside it, which holds all
//! that is known of its methods: their [`Info`], the configurations to sweep, and how to build,
//! query, size and export them.

use phfbench_method::{Info, Method};
pub use phfbench_pthash::compiler_flags as cxx_flags;

/// Every method, whether or not this build can run it, in the order of legends and lists.
pub fn all() -> &'static [&'static dyn Method] {
    &[
        &phfbench_ours::SicHash,
        &phfbench_pthash::PtHash,
        &phfbench_cmph::CHD,
        &phfbench_cmph::BDZ,
        &phfbench_cmph::BMZ,
        &phfbench_cmph::CHM,
        &phfbench_cmph::FCH,
        &phfbench_boomphf::BbHash,
        &phfbench_ours::RecSplit,
        &phfbench_ours::Wbpm,
        &phfbench_ptr_hash::PtrHash,
        &phfbench_ph::Phast,
        &phfbench_ph::PhastPlus,
        &phfbench_sux::PhastR,
        &phfbench_ph::Fmph,
        &phfbench_ph::FmphGo,
        &phfbench_ours::Consensus,
        &phfbench_ours::SHOCKHASH,
        &phfbench_ours::MORPHISHASH,
        &phfbench_phf::RustPhf,
        &phfbench_hashbrown::HashMap,
        &phfbench_hashbrown::StdHashMap,
    ]
}

pub fn find(name: &str) -> Option<&'static dyn Method> {
    all().iter().copied().find(|method| method.info().name == name)
}

/// By its name or by its label in the figures, in any letter case.
pub fn find_as_typed(text: &str) -> Option<&'static dyn Method> {
    let is_meant = |info: Info| {
        [info.name, info.label].iter().any(|name| name.eq_ignore_ascii_case(text.trim()))
    };
    all().iter().copied().find(|method| is_meant(method.info()))
}
