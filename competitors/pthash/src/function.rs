use phfbench_method::keys::{Error, KeyKind};
use rayon::prelude::*;
use std::ffi::{CStr, CString, c_char, c_void};
use std::marker::PhantomData;
use std::path::Path;

/// Without one the library draws a random seed, and its space would vary from run to run.
const SEED: u64 = 1_234_567_890;

/// How the pilots are stored.
#[derive(Clone, Copy)]
#[repr(u8)]
pub enum Encoder {
    EliasFano,
    DictionaryDictionary,
    PartitionedCompact,
    CompactCompact,
}

/// The settings that the library takes as types.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Form {
    pub encoder: Encoder,
    pub is_minimal: bool,
    pub has_parts: bool,
}

/// A saved function does not tell its form, so its type must.
pub trait Saved {
    const FORM: Form;
}

#[repr(C)]
struct Settings {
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
    safe fn pthash_new(form: Form) -> *mut c_void;
    fn pthash_build(
        function: *mut c_void,
        hashes: *const u64,
        count: u64,
        is_minimal: bool,
        settings: &Settings,
    ) -> *const c_char;
    fn pthash_save(function: *mut c_void, path: *const c_char) -> *const c_char;
    fn pthash_load(function: *mut c_void, path: *const c_char) -> *const c_char;
    fn pthash_facts(function: *const c_void) -> Facts;
    fn pthash_free(function: *mut c_void);
}

/// Owns a function in C++.
struct Owner(*mut c_void);

impl Drop for Owner {
    fn drop(&mut self) {
        // SAFETY: it comes from `pthash_new`, and has no other owner.
        unsafe { pthash_free(self.0) }
    }
}

pub struct PtHash<K, S = ()> {
    facts: Facts,
    owner: Owner,
    has_parts: bool,
    kind: PhantomData<fn() -> (K, S)>,
}

// SAFETY: the C++ object belongs to no thread.
unsafe impl<K, S> Send for PtHash<K, S> {}
// SAFETY: once it is built, the C++ object is only read.
unsafe impl<K, S> Sync for PtHash<K, S> {}

impl<K: KeyKind, S> PtHash<K, S> {
    /// `partition` is the number of keys in each, if the form has parts.
    pub fn new(
        keys: &[K::Key<'_>],
        form: Form,
        alpha: f64,
        c: f64,
        partition: usize,
        threads: u64,
    ) -> Result<Self, Error> {
        // It divides by log2 of their number.
        if keys.len() < 2 {
            return Err("PTHash needs at least two keys".into());
        }
        let partitions = keys.len().checked_div(partition).unwrap_or(1) as u64;
        let has_parts = form.has_parts && partitions > 1;
        let settings = Settings { alpha, c, partitions, threads, seed: SEED };
        let hashes: Vec<u64> = keys.par_iter().map(|&key| K::hash(key, SEED)).collect();
        let count = hashes.len() as u64;
        let owner = Owner(pthash_new(Form { has_parts, ..form }));
        // SAFETY: the function is new, and `hashes` has `count` words.
        unsafe {
            succeeded(pthash_build(owner.0, hashes.as_ptr(), count, form.is_minimal, &settings))?;
        }
        Ok(Self::around(owner, has_parts))
    }

    fn around(owner: Owner, has_parts: bool) -> Self {
        // SAFETY: the owner keeps the function alive.
        let facts = unsafe { pthash_facts(owner.0) };
        Self { facts, owner, has_parts, kind: PhantomData }
    }

    #[inline(always)]
    pub fn get(&self, key: K::Key<'_>) -> usize {
        // SAFETY: `position` belongs to this table, which the owner keeps alive.
        unsafe { (self.facts.position)(self.facts.table, K::hash(key, SEED)) as usize }
    }

    pub fn range(&self) -> usize {
        self.facts.range as usize
    }

    pub fn size_in_bytes(&self) -> usize {
        self.facts.bits.div_ceil(8) as usize
    }
}

/// If the form may have parts, a saved function ends in a byte that tells whether it does.
impl<K: KeyKind, S: Saved> PtHash<K, S> {
    pub fn save(&self, path: &Path) -> Result<(), Error> {
        let name = CString::new(path.as_os_str().as_encoded_bytes())?;
        // SAFETY: the function is alive, and saving only reads it.
        unsafe { succeeded(pthash_save(self.owner.0, name.as_ptr()))? };
        if S::FORM.has_parts {
            // The library ignores what follows its data.
            let mut file = std::fs::File::options().append(true).open(path)?;
            std::io::Write::write_all(&mut file, &[self.has_parts.into()])?;
        }
        Ok(())
    }

    /// The library does not check the file, so it must be one that `save` wrote.
    pub fn load(path: &Path) -> Result<Self, Error> {
        let name = CString::new(path.as_os_str().as_encoded_bytes())?;
        let has_parts = S::FORM.has_parts && std::fs::read(path)?.last() == Some(&1);
        let owner = Owner(pthash_new(Form { has_parts, ..S::FORM }));
        // SAFETY: the function is new, and the file is one that `save` wrote.
        unsafe { succeeded(pthash_load(owner.0, name.as_ptr()))? };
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
