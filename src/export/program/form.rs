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
pub const SKIP_BYTES: u64 = 0;
pub const BEYOND_HEAP: Option<usize> = Some(size_of::<Function>() - size_of::<usize>());
