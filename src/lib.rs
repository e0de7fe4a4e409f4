//! phfbench: which perfect hash function gives the best trade between space, construction time
//! and query time, for these keys on this machine?
//!
//! Data flows one way: keys -> measure -> results on disk -> analysis -> report. The modules stand
//! here in their layers, and each uses only those below it. `tests/layers.rs` checks that.

pub mod cli;

mod paper;

mod duel;

mod planning;

mod sweep;

mod measure;

mod report;

mod export;

mod analysis;

mod keys;

mod contenders;

mod results;

mod system;

mod text;

#[global_allocator]
static ALLOCATOR: measure::CountingAllocator = measure::CountingAllocator;
