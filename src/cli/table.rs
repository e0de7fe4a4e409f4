//! The flags that describe a whole table.

use super::parse;
use crate::results::{TableKind, TableRecord};
use phfbench_method::table::Layout;

#[derive(Clone, clap::Args)]
pub struct TableOptions {
    /// A whole table, and how it knows an absent key: keys, fingerprint:BITS or unchecked
    #[arg(long, value_name = "CHECK")]
    table: Option<TableKind>,

    /// The bytes of each value in the table [default: 8]
    #[arg(long, value_name = "BYTES", requires = "table")]
    #[arg(value_parser = parse::between::<0, { Layout::MOST_VALUE_BYTES as u64 }>)]
    value_size: Option<usize>,

    /// The longest key that lies in its slot [default: what suits the keys; 23 in an export]
    #[arg(long, value_name = "BYTES", requires = "table", value_parser = parse::between::<7, 254>)]
    inline_keys: Option<usize>,
}

impl TableOptions {
    pub fn record(&self, absent: f64) -> Option<TableRecord> {
        let inline_key_bytes = self.inline_keys.map(|bytes| bytes as u8);
        let value_bytes = self.value_size.unwrap_or(8);
        Some(TableRecord { kind: self.table?, value_bytes, inline_key_bytes, absent })
    }
}
