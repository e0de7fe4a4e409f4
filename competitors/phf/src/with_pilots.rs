use phf_shared::ptrhash;
use phfbench_method::keys::{Error, KeyKind};
use std::marker::PhantomData;
use std::path::Path;

/// What a `phf::Map` with the feature `ptrhash` has beside its entries.
pub struct WithPilots<K> {
    kind: PhantomData<K>,
    seed: u64,
    pilots: Vec<u8>,
    remap: Vec<u32>,
    range: usize,
}

impl<K: KeyKind> WithPilots<K> {
    pub fn new(keys: &[K::Key<'_>]) -> Result<Self, Error> {
        let hash_of = |&key: &K::Key<'_>, &seed: &u64| hash::<K>(key, seed);
        let phf_generator::ptrhash::HashState { seed, pilots, remap, .. } =
            phf_generator::ptrhash::generate_hash_with_hash_fn(keys, hash_of);
        Ok(Self { kind: PhantomData, seed, pilots, remap, range: keys.len() })
    }

    #[inline(always)]
    pub fn get(&self, key: K::Key<'_>) -> usize {
        let hash = hash::<K>(key, self.seed);
        ptrhash::get_index(self.seed, hash, &self.pilots, &self.remap, self.range) as usize
    }

    pub fn range(&self) -> usize {
        self.range
    }

    pub fn size_in_bytes(&self) -> usize {
        size_of::<Self>() + self.pilots.len() + size_of_val(&*self.remap)
    }

    pub fn save(&self, path: &Path) -> Result<(), Error> {
        let bytes = postcard::to_stdvec(&(self.range, self.seed, &self.pilots, &self.remap))?;
        Ok(std::fs::write(path, bytes)?)
    }

    /// The file is not checked, so it must be one that `save` wrote.
    pub fn load(path: &Path) -> Result<Self, Error> {
        let (range, seed, pilots, remap) = postcard::from_bytes(&std::fs::read(path)?)?;
        Ok(Self { kind: PhantomData, seed, pilots, remap, range })
    }
}

#[inline(always)]
fn hash<K: KeyKind>(key: K::Key<'_>, seed: u64) -> u64 {
    match K::bytes(&key).first_chunk() {
        Some(&bytes) if K::IS_INTEGER => ptrhash::hash(&u64::from_ne_bytes(bytes), &seed),
        _ => ptrhash::hash(K::bytes(&key), &seed),
    }
}
