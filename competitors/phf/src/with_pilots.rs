use phf_shared::ptrhash;
use phfbench_method::keys::{Error, KeyKind};
use phfbench_method::library::{Form, Saved, Settings};
use std::marker::PhantomData;

/// What a `phf::Map` with the feature `ptrhash` has beside its entries.
pub struct WithPilots<K> {
    kind: PhantomData<K>,
    seed: u64,
    pilots: Vec<u8>,
    remap: Vec<u32>,
    range: usize,
}

impl<K: KeyKind> Form for WithPilots<K> {
    type Keys = K;
    type Value = usize;

    fn new(keys: &[K::Key<'_>], _: &Settings) -> Result<Self, Error> {
        let hash_of = |&key: &K::Key<'_>, &seed: &u64| hash::<K>(key, seed);
        let phf_generator::ptrhash::HashState { seed, pilots, remap, .. } =
            phf_generator::ptrhash::generate_hash_with_hash_fn(keys, hash_of);
        Ok(Self { kind: PhantomData, seed, pilots, remap, range: keys.len() })
    }

    #[inline(always)]
    fn get(&self, key: K::Key<'_>) -> usize {
        let hash = hash::<K>(key, self.seed);
        ptrhash::get_index(self.seed, hash, &self.pilots, &self.remap, self.range) as usize
    }

    fn range(&self) -> usize {
        self.range
    }

    fn size_in_bytes(&self) -> Option<usize> {
        Some(size_of::<Self>() + self.pilots.len() + size_of_val(&*self.remap))
    }
}

impl<K: KeyKind> Saved for WithPilots<K> {
    fn write(&self) -> Result<Vec<u8>, Error> {
        Ok(postcard::to_stdvec(&(self.range, self.seed, &self.pilots, &self.remap))?)
    }

    unsafe fn read(bytes: &[u8], _: &Settings) -> Result<Self, Error> {
        let (range, seed, pilots, remap) = postcard::from_bytes(bytes)?;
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
