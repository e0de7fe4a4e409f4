use ptr_hash::hash::KeyHasher;

/// A saved function names its hasher's type.
#[derive(Clone, epserde::Epserde)]
pub struct Hasher;

impl KeyHasher<u64> for Hasher {
    type H = u64;

    #[inline(always)]
    fn hash(key: &u64, seed: u64) -> u64 {
        <ptr_hash::hash::FastIntHash as KeyHasher<u64>>::hash(key, seed)
    }
}
