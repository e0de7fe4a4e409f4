use phf_blocks::container::Stored;
use phf_blocks::{Key, KeyOf, KeyType, Typed};
use phfbench_method::keys::{Bytes, Error, Integers, KeyKind};
use phfbench_method::library::{Form, Phases, Saved, Settings};

/// One of our functions.
pub trait Construct: phf_blocks::Function + Stored + Sync + 'static {
    const HAS_BATCH: bool = false;

    fn construct(keys: &[impl Key + Sync], settings: &Settings) -> Result<(Self, Phases), Error>;
}

pub struct Ours<K: Named, F>(Typed<K::As, F>);

impl<K: Named, F: Construct> Form for Ours<K, F> {
    type Keys = K;
    type Value = usize;
    const HAS_BATCH: bool = F::HAS_BATCH;

    fn new(keys: &[K::Key<'_>], settings: &Settings) -> Result<Self, Error> {
        Ok(Self::new_timed(keys, settings)?.0)
    }

    fn new_timed(keys: &[K::Key<'_>], settings: &Settings) -> Result<(Self, Phases), Error> {
        let (function, phases) = F::construct(keys, settings)?;
        Ok((Self(Typed::from_untyped(function)), phases))
    }

    #[inline(always)]
    fn get(&self, key: K::Key<'_>) -> usize {
        self.0.get(&key)
    }

    fn get_batch(&self, keys: &[K::Key<'_>], values: &mut [u64]) {
        let mut narrow = [0; 256];
        for (keys, values) in keys.chunks(narrow.len()).zip(values.chunks_mut(narrow.len())) {
            self.0.get_batch(keys, &mut narrow[..keys.len()]);
            for (value, &narrow) in values.iter_mut().zip(&narrow) {
                *value = narrow as u64;
            }
        }
    }

    fn range(&self) -> usize {
        self.0.range()
    }

    fn size_in_bytes(&self) -> Option<usize> {
        Some(self.0.size_in_bytes())
    }
}

impl<K: Named, F: Construct> Saved for Ours<K, F> {
    const IS_PORTABLE: bool = true;

    fn write(&self) -> Result<Vec<u8>, Error> {
        Ok(self.0.to_bytes())
    }

    unsafe fn read(bytes: &[u8], _: &Settings) -> Result<Self, Error> {
        Ok(Self(Typed::from_bytes(bytes)?))
    }
}

/// A saved function names the type of its keys.
pub trait Named: for<'a> KeyKind<Key<'a>: KeyOf<Self::As>> {
    type As: KeyType + 'static;
}

impl Named for Bytes {
    type As = Vec<u8>;
}

impl Named for Integers {
    type As = u64;
}
