//! Whole tables: a function, and a slot with a tag and a value for each of its values.
//!
//! `export` copies `tags.rs` and `array.rs`. An exported map knows the size of a slot when it is
//! compiled, and the harness when it runs.

mod array;
mod measured;
mod tags;

pub use array::{SlotArray, Slots};
pub(crate) use measured::Measured;
pub use measured::{ABSENT, Layout};
pub use tags::{Check, Slot, Tags, first_word};
