//! The perfect hash functions that phfbench measures, behind one trait.
//!
//! A method is one file in `methods/` and one line in the registry, `methods/mod.rs`. The file
//! holds all that is known of it: its [`Info`], the configurations to sweep, and how to build,
//! query, size and export it.

mod built;
mod config;
pub mod export;
mod key;
mod ladder;
mod loops;
mod method;
mod methods;
mod prehash;

pub use built::{Built, Waste};
pub use config::{Config, Domain, Parameter, SpecError};
pub use key::Keys;
pub use ladder::{Grid, Ladder, Request, Rung};
pub use loops::Mode;
pub use method::{Info, Marker, Method, Style};
pub use methods::{all, find, find_as_typed};
