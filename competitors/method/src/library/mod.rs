//! The library that `export` writes around a method's function. The files beside this one are
//! copied whole.

mod container;
mod errors;
mod form;
mod function;
mod map;
mod map_saving;
#[expect(dead_code, reason = "an export takes it in place of `pool`")]
mod no_pool;
mod pool;
mod saving;
#[cfg(test)]
mod tests;
mod value_reader;
mod value_tags;
mod value_writer;

pub use errors::{BuildError, LoadError, SaveError};
pub use form::{Exported, Form, Key, Phases, Saved, Settings};
pub use function::{Function, ensure_distinct};
pub use map::Map;
