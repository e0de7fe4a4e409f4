use dsi_progress_logger::no_logs;
use mem_dbg::{MemSize, SizeFlags};
use phfbench_method::keys::{Bytes, Error, Integers, KeyKind};
use phfbench_method::library::{Form, Saved, Settings};
use serde::{Serialize, de::DeserializeOwned};
use std::marker::PhantomData;
use sux::func::phastr::{LevelParams, SeedStore};
use sux::func::{PHastR, PHastRBuilder};
use sux::traits::{TryIntoUnaligned, Unaligned};
use sux::utils::ToSig;
use value_traits::slices::SliceByValue;

/// Keys whose seeds are prefetched together.
const BATCH: usize = 32;

pub struct PhastR<K, F, const PACKED: bool> {
    kind: PhantomData<K>,
    inner: F,
}

/// Bytes are the fastest seeds. Other widths are packed, and read unaligned.
pub type ByteSeeds<K> = PhastR<K, PHastR<<K as Signed>::Signed>, false>;
pub type PackedSeeds<K> = PhastR<K, Unaligned<Packed<<K as Signed>::Signed>>, true>;
type Packed<S> = PHastR<S, sux::bits::BitFieldVec<Box<[usize]>>>;

/// The library's function on keys of the type `S`, which is built in its own way.
pub trait Construct<S, const PACKED: bool>: Sized {
    fn construct(keys: &[S], builder: PHastRBuilder) -> Result<Self, Error>;
}

impl<S: ToSig<[u64; 1]> + Sync> Construct<S, false> for PHastR<S> {
    fn construct(keys: &[S], builder: PHastRBuilder) -> Result<Self, Error> {
        Ok(Self::try_par_new_with_builder(keys, builder, no_logs![])?)
    }
}

impl<S: ToSig<[u64; 1]> + Sync> Construct<S, true> for Unaligned<Packed<S>> {
    fn construct(keys: &[S], builder: PHastRBuilder) -> Result<Self, Error> {
        Ok(Packed::<S>::try_par_new_with_builder(keys, builder, no_logs![])?
            .try_into_unaligned()?)
    }
}

type Inner<K, D, R> = PHastR<<K as Signed>::Signed, D, Box<[LevelParams]>, R>;

impl<K: Signed, D, R, const PACKED: bool> Form for PhastR<K, Inner<K, D, R>, PACKED>
where
    D: SeedStore + 'static,
    R: SliceByValue<Value = usize> + 'static,
    Inner<K, D, R>: Construct<K::Signed, PACKED> + MemSize + Sync,
{
    type Keys = K;
    type Value = usize;
    const HAS_BATCH: bool = true;

    fn new(keys: &[K::Key<'_>], settings: &Settings) -> Result<Self, Error> {
        let builder = PHastRBuilder::default()
            .seed_bits(settings.get("seed_bits"))
            .bucket_size(settings.get("bucket_size"))
            .log2_slice_len(settings.get("log2_slice_len"))
            .log2_layouts(settings.get("log2_layouts"));
        Ok(Self { kind: PhantomData, inner: Construct::construct(K::signed(keys), builder)? })
    }

    #[inline(always)]
    fn get(&self, key: K::Key<'_>) -> usize {
        self.inner.get(&K::signed(&[key])[0])
    }

    fn get_batch(&self, keys: &[K::Key<'_>], values: &mut [u64]) {
        let (batches, rest) = keys.as_chunks::<BATCH>();
        let (places, last_places) = values.as_chunks_mut::<BATCH>();
        for (batch, places) in batches.iter().zip(places) {
            let batch = K::signed(batch);
            let values = self.inner.get_batch(std::array::from_fn(|index| &batch[index]));
            *places = values.map(|value| value as u64);
        }
        for (&key, place) in rest.iter().zip(last_places) {
            *place = self.get(key) as u64;
        }
    }

    fn range(&self) -> usize {
        self.inner.len()
    }

    fn size_in_bytes(&self) -> Option<usize> {
        Some(self.inner.mem_size(SizeFlags::default()))
    }
}

impl<K: Signed, F: Serialize + DeserializeOwned, const PACKED: bool> Saved for PhastR<K, F, PACKED>
where
    Self: Form,
{
    fn write(&self) -> Result<Vec<u8>, Error> {
        Ok(postcard::to_stdvec(&(self.range(), &self.inner))?)
    }

    unsafe fn read(bytes: &[u8], _: &Settings) -> Result<Self, Error> {
        let (_range, inner): (usize, _) = postcard::from_bytes(bytes)?;
        Ok(Self { kind: PhantomData, inner })
    }
}

/// A kind of keys as the library takes it.
pub trait Signed: KeyKind {
    type Signed: ToSig<[u64; 1]> + Sync + 'static;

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
