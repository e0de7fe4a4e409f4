use cmph_sys::*;
use phfbench_method::keys::{Entry, Error, Given, KeyKind};
use phfbench_method::library::{Form, Saved, Settings};
use std::ffi::{c_char, c_int, c_void};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// `ALGORITHM` is a value of `CMPH_ALGO`.
pub struct Cmph<E, const ALGORITHM: u32> {
    entry: E,
    packed: Vec<u64>,
    range: usize,
}

pub type Bmz<E> = Cmph<E, 0>;
pub type Chm<E> = Cmph<E, 2>;
pub type Fch<E> = Cmph<E, 4>;
pub type MinimalBdz<E> = Cmph<E, 5>;
pub type SparseBdz<E> = Cmph<E, 6>;
pub type SparseChd<E> = Cmph<E, 7>;
pub type MinimalChd<E> = Cmph<E, MINIMAL_CHD>;

const MINIMAL_CHD: u32 = 8;

impl<E: Entry, const ALGORITHM: u32> Form for Cmph<E, ALGORITHM> {
    type Keys = E::Given;
    type Value = usize;

    fn new(keys: &[Given<'_, E>], settings: &Settings) -> Result<Self, Error> {
        // cmph has one setting for the vertices per key and for CHD's load. BDZ keeps its default.
        let mut graph_size = settings.optional("c").or(settings.optional("alpha")).unwrap_or(0.0);
        if ALGORITHM == MINIMAL_CHD {
            // If only the first two slots stay empty, cmph reads out of bounds and hangs. So three do.
            graph_size = f64::min(graph_size, keys.len() as f64 / (keys.len() + 3) as f64);
        }
        let b = settings.optional("b");
        let (entry, (packed, range)) =
            E::build(keys, 1, |keys| pack::<E::Held>(keys, ALGORITHM, graph_size, b))?;
        Ok(Self { entry, packed, range })
    }

    #[inline(always)]
    fn get(&self, key: Given<'_, E>) -> usize {
        let function = self.packed.as_ptr().cast_mut().cast();
        let key = self.entry.hold(key);
        let key = E::Held::bytes(&key);
        // SAFETY: the search only reads the packed function and the key's bytes.
        unsafe { cmph_search_packed(function, key.as_ptr().cast(), key.len() as u32) as usize }
    }

    fn range(&self) -> usize {
        self.range
    }

    fn size_in_bytes(&self) -> Option<usize> {
        Some(size_of_val(&*self.packed) + size_of_val(&self.packed) + size_of::<E>())
    }
}

impl<E: Entry, const ALGORITHM: u32> Saved for Cmph<E, ALGORITHM> {
    fn write(&self) -> Result<Vec<u8>, Error> {
        let words = [self.entry.header(self.range)].into_iter().chain(self.packed.iter().copied());
        Ok(words.flat_map(u64::to_ne_bytes).collect())
    }

    unsafe fn read(bytes: &[u8], _: &Settings) -> Result<Self, Error> {
        let mut words = bytes.as_chunks().0.iter().map(|&word| u64::from_ne_bytes(word));
        let (entry, range) = E::from_header(words.next().ok_or("the file is empty")?);
        Ok(Self { entry, packed: words.collect(), range })
    }
}

/// The packed function and its range.
fn pack<K: KeyKind>(
    keys: &[K::Key<'_>],
    algorithm: u32,
    graph_size: f64,
    b: Option<u32>,
) -> Result<(Vec<u64>, usize), Error> {
    let _seeded = Seeded::new();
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
        cmph_config_set_graphsize(settings, graph_size);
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

unsafe extern "C" {
    safe fn rand() -> c_int;
    safe fn srand(seed: u32);
}

/// cmph draws its seeds from C's `rand`. While this lives, that goes as in a new process.
struct Seeded {
    _only_one: MutexGuard<'static, ()>,
    /// The program's own numbers go on from this.
    later_seed: u32,
}

impl Seeded {
    fn new() -> Self {
        static BUILDS: Mutex<()> = Mutex::new(());
        let _only_one = BUILDS.lock().unwrap_or_else(PoisonError::into_inner);
        let later_seed = rand() as u32;
        srand(1);
        Self { _only_one, later_seed }
    }
}

impl Drop for Seeded {
    fn drop(&mut self) {
        srand(self.later_seed);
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
