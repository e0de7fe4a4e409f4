//! The registry.

mod bbhash;
mod bdz;
mod bmz;
mod chd;
mod chm;
mod consensus;
mod fch;
mod fmph;
mod fmphgo;
mod hashmap;
mod phast;
mod phastplus;
mod phastr;
mod pthash;
mod pthash_export;
mod ptrhash;
mod ptrhash_export;
mod recsplit;
mod sichash;
mod sichash_ladders;
mod wbpm;

// What several methods of one library share.
mod cmph_export;
mod cmph_library;
mod ph_export;
mod ph_hasher;
mod ph_library;

use crate::Method;

/// Every method, whether or not this build can run it, in the order of legends and lists.
pub fn all() -> &'static [&'static dyn Method] {
    &[
        &sichash::SicHash,
        &pthash::PtHash,
        &chd::Chd,
        &bdz::Bdz,
        &bmz::Bmz,
        &chm::Chm,
        &fch::Fch,
        &bbhash::BbHash,
        &recsplit::RecSplit,
        &wbpm::Wbpm,
        &ptrhash::PtrHash,
        &phast::Phast,
        &phastplus::PhastPlus,
        &phastr::PhastR,
        &fmph::Fmph,
        &fmphgo::FmphGo,
        &consensus::Consensus,
        &hashmap::HashMap,
    ]
}

pub fn find(name: &str) -> Option<&'static dyn Method> {
    all().iter().copied().find(|method| method.info().name == name)
}

/// By its name or by its label in the figures, in any letter case.
pub fn find_as_typed(text: &str) -> Option<&'static dyn Method> {
    let is_meant = |info: crate::Info| {
        [info.name, info.label].iter().any(|name| name.eq_ignore_ascii_case(text.trim()))
    };
    all().iter().copied().find(|method| is_meant(method.info()))
}
