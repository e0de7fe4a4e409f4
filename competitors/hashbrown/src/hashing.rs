use phfbench_method::keys::KeyKind;
use std::hash::BuildHasher;

pub trait Hashing: Sync + 'static {
    fn of<K: KeyKind>(key: K::Key<'_>) -> u64;
}

pub struct Xxh3;

impl Hashing for Xxh3 {
    #[inline(always)]
    fn of<K: KeyKind>(key: K::Key<'_>) -> u64 {
        K::hash(key, 0)
    }
}

/// hashbrown's usual hasher, with a fixed seed.
pub struct Foldhash;

impl Hashing for Foldhash {
    #[inline(always)]
    fn of<K: KeyKind>(key: K::Key<'_>) -> u64 {
        foldhash::fast::FixedState::default().hash_one(key)
    }
}
