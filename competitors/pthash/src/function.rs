use phfbench_method::keys::{Error, KeyKind};
use phfbench_method::library::{Form, Saved, Settings};
use std::ffi::{CStr, c_char, c_void};
use std::marker::PhantomData;

/// Without one the library draws a random seed, and its space would vary from run to run.
const SEED: u64 = 1_234_567_890;

/// In a smaller set, too few slots may be free for a bucket to find two with the low bits that it needs.
const MAY_RUN_OUT_OF_SLOTS: usize = 1000;

/// The ways to store the pilots, in the order of bridge.cpp.
const ENCODERS: [&str; 4] = ["ef", "dd", "pc", "cc"];

/// The settings that the library takes as types.
#[repr(C)]
struct Shape {
    encoder: u8,
    is_minimal: bool,
    has_parts: bool,
}

#[repr(C)]
struct Search {
    alpha: f64,
    c: f64,
    partitions: u64,
    threads: u64,
    seed: u64,
}

#[repr(C)]
struct Facts {
    position: unsafe extern "C" fn(table: *const c_void, hash: u64) -> u64,
    table: *const c_void,
    range: u64,
    bits: u64,
}

// From bridge.cpp. Those that can fail return a message, or else null.
unsafe extern "C" {
    safe fn pthash_new(shape: Shape) -> *mut c_void;
    fn pthash_build(
        function: *mut c_void,
        hashes: *const u64,
        count: u64,
        is_minimal: bool,
        search: &Search,
    ) -> *const c_char;
    fn pthash_save(function: *mut c_void, out: *mut c_void, append: Append) -> *const c_char;
    fn pthash_load(function: *mut c_void, bytes: *const u8, count: usize) -> *const c_char;
    fn pthash_facts(function: *const c_void) -> Facts;
    fn pthash_free(function: *mut c_void);
}

type Append = unsafe extern "C" fn(out: *mut c_void, bytes: *const u8, count: usize);

/// Owns a function in C++.
struct Owner(*mut c_void);

impl Owner {
    /// An empty function.
    fn new(settings: &Settings, has_parts: bool) -> Self {
        let encoder = ENCODERS.iter().position(|&name| name == settings.text("encoder"));
        let encoder = encoder.expect("the settings are checked") as u8;
        Self(pthash_new(Shape { encoder, is_minimal: settings.get("minimal"), has_parts }))
    }
}

impl Drop for Owner {
    fn drop(&mut self) {
        // SAFETY: it comes from `pthash_new`, and has no other owner.
        unsafe { pthash_free(self.0) }
    }
}

pub struct PtHash<K> {
    facts: Facts,
    owner: Owner,
    /// Whether it has parts. `None` if its settings ask for none.
    has_parts: Option<bool>,
    kind: PhantomData<fn() -> K>,
}

// SAFETY: the C++ object belongs to no thread.
unsafe impl<K> Send for PtHash<K> {}
// SAFETY: once it is built, the C++ object is only read.
unsafe impl<K> Sync for PtHash<K> {}

impl<K> PtHash<K> {
    fn around(owner: Owner, has_parts: Option<bool>) -> Self {
        // SAFETY: the owner keeps the function alive.
        let facts = unsafe { pthash_facts(owner.0) };
        Self { facts, owner, has_parts, kind: PhantomData }
    }
}

impl<K: KeyKind> Form for PtHash<K> {
    type Keys = K;
    type Value = usize;

    fn new(keys: &[K::Key<'_>], settings: &Settings) -> Result<Self, Error> {
        // It divides by log2 of their number.
        if keys.len() < 2 {
            return Err("PTHash needs at least two keys".into());
        }
        // It divides by the number of dense buckets too, which are 30% of all.
        let n = keys.len() as f64;
        if settings.get::<f64>("c") * n / n.log2() <= 3.0 {
            return Err("PTHash needs a larger c for so few keys".into());
        }
        let partitions = keys.len().checked_div(settings.get("partition"));
        let has_parts = partitions.map(|partitions| partitions > 1);
        let search = Search {
            alpha: safe_load(keys.len(), settings.get("alpha")),
            c: settings.get("c"),
            partitions: partitions.unwrap_or(1) as u64,
            threads: settings.threads as u64,
            seed: SEED,
        };
        let hashes = K::hash_all(keys, SEED, settings.threads);
        let count = hashes.len() as u64;
        let is_minimal = settings.get("minimal");
        let owner = Owner::new(settings, has_parts == Some(true));
        // SAFETY: the function is new, and `hashes` has `count` words.
        unsafe { succeeded(pthash_build(owner.0, hashes.as_ptr(), count, is_minimal, &search))? };
        Ok(Self::around(owner, has_parts))
    }

    #[inline(always)]
    fn get(&self, key: K::Key<'_>) -> usize {
        // SAFETY: `position` belongs to this table, which the owner keeps alive.
        unsafe { (self.facts.position)(self.facts.table, K::hash(key, SEED)) as usize }
    }

    fn range(&self) -> usize {
        self.facts.range as usize
    }

    fn size_in_bytes(&self) -> Option<usize> {
        Some(self.facts.bits.div_ceil(8) as usize)
    }
}

/// The load at which a small table has an odd size.
///
/// A key's slot is `(hash ^ pilot) % size`. If the size is even, no pilot changes whether two keys'
/// slots have the same parity, so the search for one may never end.
fn safe_load(n: usize, alpha: f64) -> f64 {
    if n >= MAY_RUN_OUT_OF_SLOTS {
        return alpha;
    }
    let usual = (n as f64 / alpha) as usize;
    let odd = if usual > n { (usual - 1) | 1 } else { usual | 1 };
    n as f64 / (odd as f64 + 0.5)
}

/// If the settings ask for parts, the bytes end in one that tells whether it has any.
impl<K: KeyKind> Saved for PtHash<K> {
    fn write(&self) -> Result<Vec<u8>, Error> {
        unsafe extern "C" fn append(out: *mut c_void, bytes: *const u8, count: usize) {
            // SAFETY: the bridge passes back the vector, and `count` bytes that are not null.
            unsafe {
                (*out.cast::<Vec<u8>>()).extend_from_slice(std::slice::from_raw_parts(bytes, count))
            }
        }
        let mut bytes = Vec::new();
        // SAFETY: the function is alive, and saving only reads it.
        unsafe { succeeded(pthash_save(self.owner.0, (&raw mut bytes).cast(), append))? };
        bytes.extend(self.has_parts.map(u8::from));
        Ok(bytes)
    }

    unsafe fn read(bytes: &[u8], settings: &Settings) -> Result<Self, Error> {
        let has_parts = (settings.text("partition") != "0").then(|| bytes.last() == Some(&1));
        let owner = Owner::new(settings, has_parts == Some(true));
        // SAFETY: the function is new, and `write` gave the bytes.
        unsafe { succeeded(pthash_load(owner.0, bytes.as_ptr(), bytes.len()))? };
        Ok(Self::around(owner, has_parts))
    }
}

/// # Safety
///
/// `failure` must be what this thread's last call of the bridge returned.
unsafe fn succeeded(failure: *const c_char) -> Result<(), Error> {
    if failure.is_null() {
        return Ok(());
    }
    // SAFETY: the message ends in a zero, and lasts until the next call.
    Err(unsafe { CStr::from_ptr(failure) }.to_string_lossy().into())
}
