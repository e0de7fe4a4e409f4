//! The methods that are implemented in phfbench's `crates/`.

mod consensus;
mod crates;
pub mod function;
mod recsplit;
mod shockhash;
mod sichash;
mod sichash_ladders;
mod wbpm;

pub use {
    self::consensus::Consensus, self::recsplit::RecSplit, self::sichash::SicHash, self::wbpm::Wbpm,
};

pub use self::shockhash::{MORPHISHASH, SHOCKHASH};
pub use sichash_ladders::MINIMAL_ALPHA;
