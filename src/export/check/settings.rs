//! What `export` writes here, for one function. With it this program is an example of phfbench, and
//! so is compiled and linted.

#[path = "../../measure/heap.rs"]
pub mod heap;

use phfbench_boomphf::function::BbHash;
pub use phfbench_method::Error;
use phfbench_method::library::{self, Exported, Settings};
use phfbench_method::table::Check;

pub type Key<'a> = &'a [u8];
pub type Function = library::Function<Configuration>;
pub type Map<V> = library::Map<Configuration, 8, V>;

pub struct Configuration;

impl Exported for Configuration {
    type Form = BbHash<phfbench_method::keys::Bytes>;
    const NAME: &str = "an example";
    const LIBRARY: &str = "boomphf";
    const SETTINGS: Settings<'static> = Settings { values: &[("gamma", "1.7")], threads: 1 };
    const CHECK: Check = Check::Keys { inline: 7 };
}

pub fn build(keys: &[Key]) -> Result<Function, Error> {
    Ok(Function::new(keys)?)
}

pub const KEY_FORMAT: &str = "lines";
pub const COLUMN: Option<&str> = None;
pub const DELIMITER: Option<&str> = None;
pub const HEADER: Option<bool> = None;
pub const NO_QUOTES: bool = false;
pub const COMMENT: Option<&str> = None;
pub const SKIP_BYTES: Option<u64> = None;
pub const TAKES_ANY_LINES: bool = false;
pub const VALUE_SIZE: usize = 8;

#[expect(dead_code, reason = "an export has it in place of table.rs")]
#[path = "no_table.rs"]
mod no_table;
