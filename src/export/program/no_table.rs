//! `phfbench export --table` tries its map here.

use crate::form::Error;
use crate::keys::Arena;

pub fn report<K>(_keys: &[K], _queries: &Arena) -> Result<(), Error> {
    Ok(())
}
