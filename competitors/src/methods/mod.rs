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
mod ptrhash;
mod recsplit;
mod sichash;
mod sichash_ladders;
mod wbpm;

// What several methods of one library share.
mod cmph_library;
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
