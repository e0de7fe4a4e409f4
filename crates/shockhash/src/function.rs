use crate::cells::{cell, salt};
use crate::orientation::{Half, Keys};
use crate::records::{Leaf, Records};
use crate::{FormatError, Instructions, Key};
use exact_buckets::{Buckets, Place};
use phf_blocks::codec::{Reader, Writer};

/// How a key learns the half that its cell lies in. That is all in which the two functions differ.
pub trait Sides: Sized + Sync {
    /// Names the kind of function.
    const MAGIC: &'static [u8; 8];

    /// Of a leaf's bits, so many lie in its record.
    fn bits_in_record(leaf_size: usize) -> u32;

    /// The bits to flip when a leaf's halves change places.
    const FOR_SWAP: Keys;

    /// A leaf's bits, if these halves will do. They can hold all keys.
    fn bits_of_leaf(hashes: &[u64], upper: &Half, lower: &Half) -> Option<Keys>;

    /// `hashes` are those of one leaf after another. `None` if equal ones are in the way.
    fn new(
        hashes: &[u64],
        leaves: &[Leaf],
        threads: usize,
        instructions: Instructions,
    ) -> Option<Self>;

    fn is_upper(&self, records: &Records, leaf: usize, hash: u64) -> bool;

    fn write(&self, out: &mut Writer);

    fn read(input: &mut Reader) -> Result<Self, FormatError>;

    fn heap_bytes(&self) -> usize;
}

/// A [`ShockHash`](crate::ShockHash) or a [`MorphisHash`](crate::morphis::MorphisHash).
#[derive(Clone, PartialEq, Eq)]
pub struct Flat<S> {
    pub(crate) seed: u64,
    pub(crate) keys: usize,
    pub(crate) leaf_size: usize,
    pub(crate) buckets: Buckets,
    pub(crate) records: Records,
    pub(crate) sides: S,
}

impl<S: Sides> Flat<S> {
    /// The key's value, below [`range`](Self::range).
    ///
    /// The keys that the function was built from have distinct values. Any other key has some
    /// value in the range too; 0 if the function is empty.
    #[inline(always)]
    pub fn get<K: Key + ?Sized>(&self, key: &K) -> usize {
        let (leaf, hash) = match self.buckets.place(key.hash64(self.seed)) {
            Place::Bucket(leaf, hash) => (leaf, hash),
            Place::Remainder(rank) => return self.value_of_remainder(rank),
        };
        let is_upper = self.sides.is_upper(&self.records, leaf, hash);
        let seed = self.records.seed(leaf, is_upper, hash & 1);
        let cells = self.leaf_size / 2;
        (2 * leaf + usize::from(is_upper)) * cells + cell(hash, salt(seed), cells as u32) as usize
    }

    /// The values of the keys that fill no leaf come last.
    #[cold]
    fn value_of_remainder(&self, rank: usize) -> usize {
        (self.keys - self.keys % self.leaf_size + rank).min(self.keys.saturating_sub(1))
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
        size_of::<Self>()
            + self.buckets.heap_bytes()
            + self.records.heap_bytes()
            + self.sides.heap_bytes()
    }
}
