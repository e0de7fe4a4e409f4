//! What `export` writes here, for one function. With it this program is an example of phfbench, and
//! so is compiled and linted.

#[path = "../../measure/heap.rs"]
pub mod heap;

use phfbench_boomphf::function::BbHash;
pub use phfbench_method::Error;

pub type Function = BbHash<phfbench_method::keys::Bytes>;

pub fn build(keys: &[&[u8]]) -> Result<Function, Error> {
    Function::new(keys, 1.7, 1)
}

pub const KEY_FORMAT: &str = "lines";
pub const COLUMN: Option<&str> = None;
pub const DELIMITER: Option<&str> = None;
pub const HEADER: Option<bool> = None;
pub const NO_QUOTES: bool = false;
pub const COMMENT: Option<&str> = None;
pub const SKIP_BYTES: Option<u64> = None;
pub const TAKES_ANY_LINES: bool = false;
pub const BEYOND_HEAP: Option<usize> = Some(size_of::<Function>() - size_of::<usize>());

/// Stands in for the map of `export --table`.
pub mod map {
    pub type Key<'a> = &'a [u8];

    pub struct Map<V>(std::collections::HashMap<Vec<u8>, V>);

    impl<V> Map<V> {
        pub fn new(keys: &[Key], values: impl Iterator<Item = V>) -> Result<Self, super::Error> {
            Ok(Self(keys.iter().map(|key| key.to_vec()).zip(values).collect()))
        }

        pub fn get(&self, key: Key) -> Option<&V> {
            self.0.get(key)
        }
    }
}

#[expect(dead_code, reason = "an export has it in place of table.rs")]
#[path = "no_table.rs"]
mod no_table;
