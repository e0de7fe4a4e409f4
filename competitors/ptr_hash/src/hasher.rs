//! The hashers, each for one kind of keys.

use phfbench_method::keys::{Integers, KeyKind};
use ptr_hash::hash::{FastIntHash, KeyHasher, StrongerIntHash};
use std::hash::Hash;
use std::marker::PhantomData;

pub trait Hashing: Clone + Sync + 'static {
    type Keys: KeyKind;

    fn hash(key: <Self::Keys as KeyKind>::Key<'static>, seed: u64) -> u64;
}

/// One-shot XXH3.
#[derive(Clone)]
pub struct Xxh3<K>(PhantomData<K>);

impl<K: KeyKind> Hashing for Xxh3<K> {
    type Keys = K;

    #[inline(always)]
    fn hash(key: K::Key<'static>, seed: u64) -> u64 {
        K::hash(key, seed)
    }
}

/// One of the library's hashers for integers.
#[derive(Clone)]
pub struct OfIntegers<H>(PhantomData<H>);

pub type Fast = OfIntegers<FastIntHash>;
pub type Strong = OfIntegers<StrongerIntHash>;

impl<H: KeyHasher<u64, H = u64> + 'static> Hashing for OfIntegers<H> {
    type Keys = Integers;

    #[inline(always)]
    fn hash(key: u64, seed: u64) -> u64 {
        H::hash(&key, seed)
    }
}

/// A hasher as the library takes it.
#[derive(Clone)]
pub struct Hasher<H>(PhantomData<H>);

impl<H: Hashing> KeyHasher<<H::Keys as KeyKind>::Key<'static>> for Hasher<H> {
    type H = u64;

    #[inline(always)]
    fn hash(key: &<H::Keys as KeyKind>::Key<'static>, seed: u64) -> u64 {
        H::hash(*key, seed)
    }
}

/// A saved function names its hasher's type. A derived name would change with the crate's.
impl<H> epserde::traits::TypeHash for Hasher<H> {
    fn type_hash(hasher: &mut impl std::hash::Hasher) {
        for name in ["DeepCopy", "perfect_hash", "Hasher"] {
            name.hash(hasher);
        }
    }
}
