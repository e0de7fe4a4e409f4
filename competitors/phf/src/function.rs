use phf_shared::Hashes;
use phfbench_method::keys::{Error, KeyKind};
use std::marker::PhantomData;
use std::path::Path;

/// What a `phf::Map` has beside its entries.
pub struct RustPhf<K> {
    kind: PhantomData<K>,
    seed: u64,
    displacements: Vec<(u32, u32)>,
    range: usize,
}

impl<K: KeyKind> RustPhf<K> {
    pub fn new(keys: &[K::Key<'_>]) -> Result<Self, Error> {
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
    pub fn get(&self, key: K::Key<'_>) -> usize {
        phf_shared::get_index(&hash::<K>(key, self.seed), &self.displacements, self.range) as usize
    }

    pub fn range(&self) -> usize {
        self.range
    }

    pub fn size_in_bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.displacements)
    }

    pub fn save(&self, path: &Path) -> Result<(), Error> {
        Ok(std::fs::write(
            path,
            postcard::to_stdvec(&(self.range, self.seed, &self.displacements))?,
        )?)
    }

    /// The file is not checked, so it must be one that `save` wrote.
    pub fn load(path: &Path) -> Result<Self, Error> {
        let (range, seed, displacements) = postcard::from_bytes(&std::fs::read(path)?)?;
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
