use dsi_progress_logger::no_logs;
use mem_dbg::{MemSize, SizeFlags};
use phfbench_method::keys::{Bytes, Error, Integers, KeyKind};
use serde::{Serialize, de::DeserializeOwned};
use std::marker::PhantomData;
use std::path::Path;
use sux::func::phastr::{LevelParams, SeedStore};
use sux::func::{PHastR, PHastRBuilder};
use sux::traits::{TryIntoUnaligned, Unaligned};
use sux::utils::ToSig;
use value_traits::slices::SliceByValue;

pub struct PhastR<K, F> {
    kind: PhantomData<K>,
    inner: F,
}

/// Bytes are the fastest seeds. Other widths are packed, and read unaligned.
pub type ByteSeeds<K> = PhastR<K, PHastR<<K as Signed>::Signed>>;
pub type PackedSeeds<K> = PhastR<K, Unaligned<Packed<K>>>;
type Packed<K> = PHastR<<K as Signed>::Signed, sux::bits::BitFieldVec<Box<[usize]>>>;

pub fn with_byte_seeds<K: Signed>(
    keys: &[K::Key<'_>],
    builder: PHastRBuilder,
) -> Result<ByteSeeds<K>, Error> {
    let inner =
        <PHastR<K::Signed>>::try_par_new_with_builder(K::signed(keys), builder, no_logs![])?;
    Ok(PhastR { kind: PhantomData, inner })
}

pub fn with_packed_seeds<K: Signed>(
    keys: &[K::Key<'_>],
    builder: PHastRBuilder,
) -> Result<PackedSeeds<K>, Error> {
    let inner = Packed::<K>::try_par_new_with_builder(K::signed(keys), builder, no_logs![])?;
    Ok(PhastR { kind: PhantomData, inner: inner.try_into_unaligned()? })
}

impl<K: Signed, D: SeedStore, R: SliceByValue<Value = usize>>
    PhastR<K, PHastR<K::Signed, D, Box<[LevelParams]>, R>>
{
    #[inline(always)]
    pub fn get(&self, key: K::Key<'_>) -> usize {
        self.inner.get(&K::signed(&[key])[0])
    }

    /// Prefetches the seeds of all keys together.
    #[inline(always)]
    pub fn get_batch<const N: usize>(&self, keys: &[K::Key<'_>; N]) -> [usize; N] {
        let keys = K::signed(keys);
        self.inner.get_batch(std::array::from_fn(|index| &keys[index]))
    }

    pub fn range(&self) -> usize {
        self.inner.len()
    }
}

impl<K: Signed, F: MemSize> PhastR<K, F> {
    pub fn size_in_bytes(&self) -> usize {
        self.inner.mem_size(SizeFlags::default())
    }
}

impl<K: Signed, D: Serialize + DeserializeOwned, R: Serialize + DeserializeOwned>
    PhastR<K, PHastR<K::Signed, D, Box<[LevelParams]>, R>>
{
    pub fn save(&self, path: &Path) -> Result<(), Error> {
        Ok(std::fs::write(path, postcard::to_stdvec(&(self.inner.len(), &self.inner))?)?)
    }

    /// The library does not check the file, so it must be one that `save` wrote.
    pub fn load(path: &Path) -> Result<Self, Error> {
        let (_range, inner): (usize, _) = postcard::from_bytes(&std::fs::read(path)?)?;
        Ok(Self { kind: PhantomData, inner })
    }
}

/// A kind of keys as the library takes it.
pub trait Signed: KeyKind {
    type Signed: ToSig<[u64; 1]> + Sync;

    fn signed<'a>(keys: &'a [Self::Key<'_>]) -> &'a [Self::Signed];
}

impl Signed for Integers {
    type Signed = u64;

    #[inline(always)]
    fn signed<'a>(keys: &'a [Self::Key<'_>]) -> &'a [u64] {
        keys
    }
}

impl Signed for Bytes {
    type Signed = SignedBytes;

    #[inline(always)]
    fn signed<'a>(keys: &'a [Self::Key<'_>]) -> &'a [SignedBytes] {
        // SAFETY: it is laid out as a slice, and can be neither copied nor moved out of the result.
        unsafe { std::slice::from_raw_parts(keys.as_ptr().cast(), keys.len()) }
    }
}

/// A key whose hash is inlined into the query, unlike that of `[u8]`.
#[repr(transparent)]
pub struct SignedBytes(&'static [u8]);

impl ToSig<[u64; 1]> for SignedBytes {
    #[inline(always)]
    fn to_sig(key: impl std::borrow::Borrow<Self>, seed: u64) -> [u64; 1] {
        [Bytes::hash(key.borrow().0, seed)]
    }
}
