//! How each of our libraries is built from settings, and what they have in common.

pub mod consensus;
pub mod ours;
pub mod recsplit;
pub mod shockhash;
pub mod sichash;
pub mod wbpm;
