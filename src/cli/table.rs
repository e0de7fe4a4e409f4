//! The flags that describe a whole table.

use super::parse;
use crate::contenders::stores_keys;
use crate::keys::Format;
use crate::results::{Spec, TableKind, TableRecord};
use anyhow::{Result, ensure};
use phfbench_method::INLINE;
use phfbench_method::table::Layout;

#[derive(Clone, clap::Args)]
pub struct TableOptions {
    /// Whole tables with values, and how they tell an absent key: keys, fingerprint:BITS or unchecked
    #[arg(long, value_name = "CHECK")]
    table: Option<TableKind>,

    /// The bytes of each value in the table [default: 8]
    #[arg(long, value_name = "BYTES", requires = "table")]
    #[arg(value_parser = parse::between::<0, { Layout::MOST_VALUE_BYTES as u64 }>)]
    value_size: Option<usize>,

    /// The longest key that is stored in the table's slot itself [default: what suits the keys, and a sweep tries others; 23 in an export]
    #[arg(long, value_name = "BYTES", requires = "table", value_parser = parse::between::<7, 254>)]
    inline_keys: Option<usize>,
}

/// Refuses a built-in method's `inline` where it would have no effect.
pub fn check_inline(spec: &Spec, table: Option<TableRecord>, format: Format) -> Result<()> {
    let is_built_in = phfbench_competitors::find(&spec.method).is_some();
    let has_effect =
        !format.is_integer() && table.is_some_and(|table| stores_keys(&spec.method, table.kind));
    ensure!(
        !is_built_in || has_effect || spec.parameter(INLINE.name).is_none(),
        "in `{}`: inline needs --table keys, and keys that are not integers",
        spec.short()
    );
    Ok(())
}

impl TableOptions {
    pub fn record(&self, absent: f64) -> Option<TableRecord> {
        let inline_key_bytes = self.inline_keys.map(|bytes| bytes as u8);
        let value_bytes = self.value_size.unwrap_or(8);
        Some(TableRecord { kind: self.table?, value_bytes, inline_key_bytes, absent })
    }
}
