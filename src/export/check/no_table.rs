//! `phfbench export --table` tries its map here.

use crate::keys::Arena;
use crate::settings::Error;
use std::path::Path;

pub const HAS_MAP: bool = false;

pub fn report<K>(_keys: &[K], _queries: &Arena, _saved: Option<&Path>) -> Result<(), Error> {
    Ok(())
}
