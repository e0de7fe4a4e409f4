//! What the methods of the cmph library share.

use crate::key::LibraryKey;
use crate::prehash::Entry;
use crate::{Built, Info};

pub const INFO: Info = Info {
    library: "cmph-sys",
    version: "0.1.0",
    hash: "Jenkins",
    parallel: false,
    missing_feature: if cfg!(feature = "cmph") { None } else { Some("cmph") },
    ..Info::USUAL
};

/// With the values of `CMPH_ALGO`. Those that end in `Ph` are not minimal.
#[derive(Debug, Clone, Copy)]
pub enum Algorithm {
    Bmz = 0,
    Chm = 2,
    Fch = 4,
    Bdz = 5,
    BdzPh = 6,
    ChdPh = 7,
    Chd = 8,
}

/// What is both measured and exported.
#[derive(Clone, Copy)]
pub struct Settings {
    pub algorithm: Algorithm,
    /// cmph's graph size.
    pub c: f64,
    /// cmph's parameter of that name.
    pub b: Option<u32>,
}

#[cfg(not(feature = "cmph"))]
pub fn build<K: LibraryKey>(
    _: Settings,
    _: &[K],
    _: impl Entry<K>,
) -> anyhow::Result<Built<'static>> {
    anyhow::bail!("this build lacks the feature cmph")
}

#[cfg(feature = "cmph")]
pub fn build<K: LibraryKey>(
    Settings { algorithm, c, b }: Settings,
    keys: &[K],
    entry: impl Entry<K>,
) -> anyhow::Result<Built<'static>> {
    use cmph_sys::*;

    let mut source = source::Source { keys, next: 0 };
    let mut adapter = source.adapter()?;
    // SAFETY: the adapter and its source outlive the configuration, which is destroyed here. The
    // function is checked for null, packed into a buffer of the size that it asks for, and
    // destroyed once.
    let (range, bytes, packed) = unsafe {
        let settings = cmph_config_new(&raw mut adapter);
        cmph_config_set_algo(settings, algorithm as CMPH_ALGO);
        cmph_config_set_graphsize(settings, c);
        if let Some(b) = b {
            cmph_config_set_b(settings, b);
        }
        let function = cmph_new(settings);
        cmph_config_destroy(settings);
        anyhow::ensure!(!function.is_null(), "cmph found no function");
        let (range, bytes) = (cmph_size(function), cmph_packed_size(function) as usize);
        let mut packed = vec![0u64; bytes.div_ceil(8)];
        cmph_pack(function, packed.as_mut_ptr().cast());
        cmph_destroy(function);
        (range, bytes, packed)
    };
    // As the other libraries count their fixed fields.
    let bytes = bytes.next_multiple_of(8) + size_of_val(&packed);
    Ok(entry.built(
        range as usize,
        Some(bytes),
        #[inline(always)]
        move |key: K| {
            let function = packed.as_ptr().cast_mut().cast();
            let key = key.bytes();
            // SAFETY: the search only reads the packed function and `key.len()` bytes of the key.
            unsafe { cmph_search_packed(function, key.as_ptr().cast(), key.len() as u32) }.into()
        },
    ))
}

/// cmph's own adapters copy each key, and the plain one stops at a zero byte.
#[cfg(feature = "cmph")]
mod source {
    use crate::key::LibraryKey;
    use std::ffi::{c_char, c_int, c_void};

    pub struct Source<'keys, K> {
        pub keys: &'keys [K],
        pub next: usize,
    }

    impl<K: LibraryKey> Source<'_, K> {
        pub fn adapter(&mut self) -> anyhow::Result<cmph_sys::cmph_io_adapter_t> {
            Ok(cmph_sys::cmph_io_adapter_t {
                nkeys: self.keys.len().try_into()?,
                data: std::ptr::from_mut(self).cast(),
                read: Some(read::<K>),
                dispose: Some(dispose),
                rewind: Some(rewind::<K>),
            })
        }
    }

    unsafe extern "C" fn read<K: LibraryKey>(
        data: *mut c_void,
        key: *mut *mut c_char,
        length: *mut u32,
    ) -> c_int {
        // SAFETY: cmph passes back the adapter's `Source` and two places to write to. It never
        // writes through the key.
        unsafe {
            let source = &mut *data.cast::<Source<K>>();
            let bytes = source.keys[source.next].bytes();
            source.next += 1;
            (*key, *length) = (bytes.as_ptr().cast_mut().cast(), bytes.len() as u32);
            bytes.len() as c_int
        }
    }

    extern "C" fn dispose(_: *mut c_void, _: *mut c_char, _: u32) {}

    unsafe extern "C" fn rewind<K>(data: *mut c_void) {
        // SAFETY: cmph passes back the adapter's `Source`.
        unsafe { (*data.cast::<Source<K>>()).next = 0 }
    }
}
