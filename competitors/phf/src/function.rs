use phf_shared::Hashes;
use phfbench_method::keys::{Error, KeyKind};
use phfbench_method::library::{Form, Saved, Settings};
use std::marker::PhantomData;

/// What a `phf::Map` has beside its entries.
pub struct RustPhf<K> {
    kind: PhantomData<K>,
    seed: u64,
    displacements: Vec<(u32, u32)>,
    range: usize,
}

impl<K: KeyKind> Form for RustPhf<K> {
    type Keys = K;
    type Value = usize;

    fn new(keys: &[K::Key<'_>], _: &Settings) -> Result<Self, Error> {
        let state =
            phf_generator::generate_hash_with_hash_fn(keys, |&key, &seed| hash::<K>(key, seed));
        Ok(Self {
            kind: PhantomData,
            seed: state.key,
            displacements: state.disps,
            range: keys.len(),
        })
    }

    #[inline(always)]
    fn get(&self, key: K::Key<'_>) -> usize {
        phf_shared::get_index(&hash::<K>(key, self.seed), &self.displacements, self.range) as usize
    }

    fn range(&self) -> usize {
        self.range
    }

    fn size_in_bytes(&self) -> Option<usize> {
        Some(size_of::<Self>() + size_of_val(&*self.displacements))
    }
}

impl<K: KeyKind> Saved for RustPhf<K> {
    fn write(&self) -> Result<Vec<u8>, Error> {
        Ok(postcard::to_stdvec(&(self.range, self.seed, &self.displacements))?)
    }

    unsafe fn read(bytes: &[u8], _: &Settings) -> Result<Self, Error> {
        let (range, seed, displacements) = postcard::from_bytes(bytes)?;
        Ok(Self { kind: PhantomData, seed, displacements, range })
    }
}

#[inline(always)]
fn hash<K: KeyKind>(key: K::Key<'_>, seed: u64) -> Hashes {
    match K::bytes(&key).first_chunk() {
        Some(&bytes) if K::IS_INTEGER => phf_shared::hash(&u64::from_ne_bytes(bytes), &seed),
        _ => phf_shared::hash(K::bytes(&key), &seed),
    }
}
