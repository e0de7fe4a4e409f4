//! The hash map as a whole table, for a size of slots that is known only at run time.

use crate::hashing::Hashing;
use crate::table::Swiss;
use phfbench_method::keys::Supplied;
use phfbench_method::table::{ABSENT, Check, Layout, first_word};
use phfbench_method::{Built, Error};

/// A slot is padded to the next of a few sizes. It is charged only for its tag and its value, as
/// a function's slot is, and as it would be in a program that knows their sizes.
pub fn build<K: Supplied, H: Hashing>(
    keys: &[K::Key<'_>],
    inline: u8,
    value_bytes: usize,
) -> Result<Built<'static>, Error> {
    let needed = Check::Keys { inline }.tag_bytes::<K>() + value_bytes;
    macro_rules! first_that_fits {
        ($($size:literal)*) => {$(
            if needed <= $size {
                return with_slots_of::<K, H, $size>(keys, inline, value_bytes);
            }
        )*};
    }
    first_that_fits!(8 12 16 20 24 28 32 40 48 56 64 72 88 112 136 176 264 512);
    Err(format!("a slot of {needed} bytes is too large").into())
}

fn with_slots_of<K: Supplied, H: Hashing, const SIZE: usize>(
    keys: &[K::Key<'_>],
    inline: u8,
    value_bytes: usize,
) -> Result<Built<'static>, Error> {
    let tag = Check::Keys { inline }.tag_bytes::<K>();
    let map = Swiss::<K, H, [u8; SIZE]>::new(Check::Keys { inline }, keys, |position| {
        let mut slot = [0; SIZE];
        Layout::write_value(&mut slot[tag..][..value_bytes], position);
        Ok(slot)
    })?;
    let padding = map.slots() * (SIZE - tag - value_bytes);
    Ok(Built::table::<K>(
        map.size_in_bytes() - padding,
        #[inline(always)]
        move |key| {
            let check = Check::Keys { inline };
            let value =
                |slot: &[u8; SIZE]| first_word(&slot[check.tag_bytes::<K>()..][..value_bytes]);
            map.get(check, key).map_or(ABSENT, value)
        },
    ))
}
