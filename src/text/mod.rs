//! Text for people and for programs. Nothing here knows of hash functions.

pub mod console;
pub mod csv;
mod progress;
pub mod quoting;
pub mod sheet;
pub mod units;
pub mod wrap;

pub use progress::{KeyCounter, Progress};
pub use sheet::{Sheet, markdown_text};
