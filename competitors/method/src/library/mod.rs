//! The library that `export` writes around a method's function. The files beside this one are
//! copied whole.

mod container;
mod form;
mod function;
mod map;
mod map_saving;
mod saving;
#[cfg(test)]
mod tests;

pub use form::{Exported, Form, Key, Phases, Saved, Settings};
pub use function::{Function, ensure_distinct};
pub use map::Map;
