use crate::Key;
use crate::trees::Trees;
use exact_buckets::{Buckets, Place};

/// A minimal perfect hash function, made by a [`Builder`](crate::Builder).
#[derive(Clone, PartialEq, Eq)]
pub struct Consensus {
    pub(crate) seed: u64,
    pub(crate) keys: usize,
    /// The keys in full buckets. The remainder's values follow theirs.
    pub(crate) in_buckets: usize,
    pub(crate) buckets: Buckets,
    pub(crate) trees: Trees,
}

impl Consensus {
    /// The key's value, below [`range`](Self::range).
    ///
    /// The keys that the function was built from have distinct values. Any other key has some
    /// value in the range too; 0 if the function is empty.
    #[inline(always)]
    pub fn get<K: Key + ?Sized>(&self, key: &K) -> usize {
        match self.buckets.place(key.hash64(self.seed)) {
            Place::Bucket(bucket, hash) => self.trees.place(bucket, hash),
            Place::Remainder(rank) => (self.in_buckets + rank).min(self.keys.saturating_sub(1)),
        }
    }

    /// The number of keys.
    pub fn len(&self) -> usize {
        self.keys
    }

    /// Whether it has no keys.
    pub fn is_empty(&self) -> bool {
        self.keys == 0
    }

    /// The number of possible values, which is the number of keys.
    pub fn range(&self) -> usize {
        self.keys
    }

    /// All the memory that the function takes.
    pub fn size_in_bytes(&self) -> usize {
        size_of::<Self>() + self.buckets.heap_bytes() + self.trees.heap_bytes()
    }
}

phf_blocks::function_traits!(Consensus);
