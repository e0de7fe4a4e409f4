//! What phfbench asks of a perfect hash function, and the loops that query it.
//!
//! The crates of the libraries build on this one, and `phfbench-competitors` lists them.

mod adapter;
mod built;
mod config;
pub mod export;
pub mod keys;
mod ladder;
pub mod library;
mod loops;
mod method;
pub mod table;

pub use adapter::{MaybeSaved, PREHASH, Unsaved, just_build};
pub use built::{Built, Shared, Waste};
pub use config::{Config, Domain, INLINE, Parameter, SpecError};
pub use keys::{Error, Keys};
pub use ladder::{Ladder, Request};
pub use loops::Mode;
pub use method::{BuildTable, Info, Marker, Method, Style};

/// For the macros.
#[doc(hidden)]
pub use anyhow;
