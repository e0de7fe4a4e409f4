use cmph_sys::*;
use phfbench_method::keys::{Entry, Error, Given, KeyKind};
use std::ffi::{c_char, c_int, c_void};
use std::path::Path;

pub struct Cmph<E> {
    entry: E,
    packed: Vec<u64>,
    range: usize,
}

impl<E: Entry> Cmph<E> {
    /// `algorithm` is a value of `CMPH_ALGO`, `c` the graph's size, and `b` cmph's parameter of that name.
    pub fn new(
        keys: &[Given<'_, E>],
        algorithm: u32,
        c: f64,
        b: Option<u32>,
    ) -> Result<Self, Error> {
        let (entry, (packed, range)) =
            E::build(keys, 1, |keys| pack::<E::Held>(keys, algorithm, c, b))?;
        Ok(Self { entry, packed, range })
    }

    #[inline(always)]
    pub fn get(&self, key: Given<'_, E>) -> usize {
        let function = self.packed.as_ptr().cast_mut().cast();
        let key = self.entry.hold(key);
        let key = E::Held::bytes(&key);
        // SAFETY: the search only reads the packed function and the key's bytes.
        unsafe { cmph_search_packed(function, key.as_ptr().cast(), key.len() as u32) as usize }
    }

    pub fn range(&self) -> usize {
        self.range
    }

    pub fn size_in_bytes(&self) -> usize {
        size_of_val(&*self.packed) + size_of_val(&self.packed) + size_of::<E>()
    }

    pub fn save(&self, path: &Path) -> Result<(), Error> {
        let words = [self.entry.header(self.range)].into_iter().chain(self.packed.iter().copied());
        Ok(std::fs::write(path, words.flat_map(u64::to_ne_bytes).collect::<Vec<_>>())?)
    }

    /// The library does not check the file, so it must be one that `save` wrote.
    pub fn load(path: &Path) -> Result<Self, Error> {
        let bytes = std::fs::read(path)?;
        let mut words = bytes.as_chunks().0.iter().map(|&word| u64::from_ne_bytes(word));
        let (entry, range) = E::from_header(words.next().ok_or("the file is empty")?);
        Ok(Self { entry, packed: words.collect(), range })
    }
}

/// The packed function and its range.
fn pack<K: KeyKind>(
    keys: &[K::Key<'_>],
    algorithm: u32,
    c: f64,
    b: Option<u32>,
) -> Result<(Vec<u64>, usize), Error> {
    let mut source = Source::<K> { keys, next: 0 };
    let mut adapter = cmph_io_adapter_t {
        nkeys: keys.len().try_into()?,
        data: (&raw mut source).cast(),
        read: Some(read_key::<K>),
        dispose: Some(dispose_of_key),
        rewind: Some(rewind_keys::<K>),
    };
    // SAFETY: the adapter and its source outlive the settings. The function is checked for null,
    // packed into as many bytes as it asks for, and destroyed once.
    unsafe {
        let settings = cmph_config_new(&raw mut adapter);
        cmph_config_set_algo(settings, algorithm);
        cmph_config_set_graphsize(settings, c);
        if let Some(b) = b {
            cmph_config_set_b(settings, b);
        }
        let function = cmph_new(settings);
        cmph_config_destroy(settings);
        if function.is_null() {
            return Err("cmph found no function".into());
        }
        let mut packed = vec![0; (cmph_packed_size(function) as usize).div_ceil(8)];
        cmph_pack(function, packed.as_mut_ptr().cast());
        let range = cmph_size(function) as usize;
        cmph_destroy(function);
        Ok((packed, range))
    }
}

/// cmph's own adapters copy each key, and the plain one stops at a zero byte.
struct Source<'a, 'key, K: KeyKind> {
    keys: &'a [K::Key<'key>],
    next: usize,
}

unsafe extern "C" fn read_key<K: KeyKind>(
    data: *mut c_void,
    key: *mut *mut c_char,
    length: *mut u32,
) -> c_int {
    // SAFETY: cmph passes back the source and two places to write to. It only reads the key.
    unsafe {
        let source = &mut *data.cast::<Source<K>>();
        let bytes = K::bytes(&source.keys[source.next]);
        source.next += 1;
        (*key, *length) = (bytes.as_ptr().cast_mut().cast(), bytes.len() as u32);
        bytes.len() as c_int
    }
}

extern "C" fn dispose_of_key(_: *mut c_void, _: *mut c_char, _: u32) {}

unsafe extern "C" fn rewind_keys<K: KeyKind>(data: *mut c_void) {
    // SAFETY: cmph passes back the source.
    unsafe { (*data.cast::<Source<K>>()).next = 0 }
}
