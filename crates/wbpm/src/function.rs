use crate::Key;
use crate::hashing::{self, EDGES, EdgeHashes};
use bumped_ribbon::Retrieval;
use phf_blocks::mix::scale;

/// A minimal perfect hash function, made by a [`Builder`](crate::Builder).
#[derive(Clone, PartialEq, Eq)]
pub struct Wbpm {
    pub(crate) seed: u64,
    /// The keys before each block, and once more for the end.
    pub(crate) offsets: Box<[u32]>,
    pub(crate) edge_hashes: EdgeHashes,
    /// 1 for a key's matched edge, 0 for those before it.
    pub(crate) matched: Retrieval,
}

impl Wbpm {
    /// The key's value, below [`range`](Self::range).
    ///
    /// The keys that the function was built from have distinct values. Any other key has some
    /// value in the range too; 0 if the function is empty.
    #[inline]
    pub fn get<K: Key + ?Sized>(&self, key: &K) -> usize {
        let hash = key.hash64(self.seed);
        let block = scale(hash, self.offsets.len() as u64 - 1) as usize;
        let (start, end) = (self.offsets[block], self.offsets[block + 1]);
        let is_matched =
            |&edge: &u8| self.matched.get_unmasked::<1>(self.edge_hashes.of(hash, edge)) == 1;
        let edge = (0..EDGES).find(is_matched).unwrap_or(0);
        let value = start + hashing::slot(hash, edge, end - start);
        (value as usize).min(self.len().saturating_sub(1))
    }

    /// The number of keys.
    pub fn len(&self) -> usize {
        self.offsets.last().map_or(0, |&keys| keys as usize)
    }

    /// Whether it has no keys.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of possible values, which is the number of keys.
    pub fn range(&self) -> usize {
        self.len()
    }

    /// All the memory that the function takes.
    pub fn size_in_bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.offsets) + self.matched.heap_bytes()
    }
}

phf_blocks::function_traits!(Wbpm);
