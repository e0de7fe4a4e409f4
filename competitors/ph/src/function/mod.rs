//! The library's functions, which share no trait: what they have in common, and a file for each.

pub mod fmph;
pub mod fmphgo;
pub mod hasher;
pub mod perfect;
pub mod phast;
pub mod phast_plus;
pub mod seeds;
pub mod wrapper;
