use crate::Key;
use crate::leaves::Leaves;
use crate::trees::Trees;
use exact_buckets::{Buckets, Place};

/// A perfect hash function, made by a [`Builder`](crate::Builder).
#[derive(Clone, PartialEq, Eq)]
pub struct Consensus {
    pub(crate) seed: u64,
    pub(crate) keys: usize,
    pub(crate) buckets: Buckets,
    pub(crate) trees: Trees,
    pub(crate) leaves: Option<Box<Leaves>>,
}

impl Consensus {
    /// The key's value, below [`range`](Self::range).
    ///
    /// The keys that the function was built from have distinct values. Any other key has some
    /// value in the range too; 0 if the function is empty.
    #[inline(always)]
    pub fn get<K: Key + ?Sized>(&self, key: &K) -> usize {
        let (bucket, hash) = match self.buckets.place(key.hash64(self.seed)) {
            Place::Bucket(bucket, hash) => (bucket, hash),
            Place::Remainder(rank) => return self.value_of_remainder(rank),
        };
        let fields = self.trees.fields();
        if let Some(leaves) = &self.leaves {
            leaves.prefetch(fields, bucket);
        }
        let part = self.trees.place(bucket, hash);
        match &self.leaves {
            Some(leaves) => leaves.place(fields, bucket, part, hash),
            None => bucket * fields.parts() + part,
        }
    }

    /// The values of the keys that fill no bucket come last.
    #[cold]
    fn value_of_remainder(&self, rank: usize) -> usize {
        let first = self.range() - self.keys % self.trees.fields().bucket_size();
        (first + rank).min(self.range().saturating_sub(1))
    }

    /// The number of keys.
    pub fn len(&self) -> usize {
        self.keys
    }

    /// Whether it has no keys.
    pub fn is_empty(&self) -> bool {
        self.keys == 0
    }

    /// The number of possible values. It is the number of keys, unless it was built with a lower
    /// [`alpha`](crate::Builder::alpha).
    pub fn range(&self) -> usize {
        let bucket_size = self.trees.fields().bucket_size();
        let empty = self.leaves.as_ref().map_or(0, |leaves| leaves.slots_of_bucket() - bucket_size);
        self.keys + self.keys / bucket_size * empty
    }

    /// All the memory that the function takes.
    pub fn size_in_bytes(&self) -> usize {
        let leaves = self.leaves.as_deref().map_or(0, Leaves::size_in_bytes);
        size_of::<Self>() + self.buckets.heap_bytes() + self.trees.heap_bytes() + leaves
    }
}

phf_blocks::function_traits!(Consensus);
