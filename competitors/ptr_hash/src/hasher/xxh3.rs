use phfbench_method::keys::{Bytes, Integers, KeyKind};
use ptr_hash::hash::KeyHasher;

/// One-shot XXH3.
#[derive(Clone, epserde::Epserde)]
pub struct Hasher;

impl KeyHasher<&[u8]> for Hasher {
    type H = u64;

    #[inline(always)]
    fn hash(key: &&[u8], seed: u64) -> u64 {
        Bytes::hash(key, seed)
    }
}

impl KeyHasher<u64> for Hasher {
    type H = u64;

    #[inline(always)]
    fn hash(key: &u64, seed: u64) -> u64 {
        Integers::hash(*key, seed)
    }
}
