use crate::Key;
use crate::hashing::{self, CLASSES, ClassBounds};
use crate::metadata::Tables;
use crate::remap::Remap;
use bumped_ribbon::{BATCH, Retrieval};
use phf_blocks::mix::fingerprint;

/// A perfect hash function, made by a [`Builder`](crate::Builder).
#[derive(Clone, PartialEq, Eq)]
pub struct SicHash {
    pub(crate) seed: u64,
    pub(crate) keys: usize,
    pub(crate) range: usize,
    pub(crate) classes: ClassBounds,
    pub(crate) choices: [Retrieval; CLASSES],
    pub(crate) tables: Tables,
    pub(crate) remap: Option<Remap>,
}

impl SicHash {
    /// The key's value, below [`range`](Self::range).
    ///
    /// The keys that the function was built from have distinct values. Any other key has some
    /// value in the range too; 0 if the function is empty.
    #[inline(always)]
    pub fn get<K: Key + ?Sized>(&self, key: &K) -> usize {
        self.value_of(key.hash64(self.seed))
    }

    /// Writes the value of each key to `values`. It prefetches, which pays once the function
    /// outgrows the cache.
    ///
    /// Panics if the slices differ in length.
    pub fn get_batch<K: Key>(&self, keys: &[K], values: &mut [usize]) {
        assert_eq!(keys.len(), values.len(), "each key needs one place for its value");
        for (keys, values) in keys.chunks(BATCH).zip(values.chunks_mut(BATCH)) {
            let mut hashes = [0; BATCH];
            for (hash, key) in hashes.iter_mut().zip(keys) {
                *hash = key.hash64(self.seed);
            }
            self.values_of(&hashes[..keys.len()], values);
        }
    }

    #[inline(never)]
    fn values_of(&self, hashes: &[u64], values: &mut [usize]) {
        hashes.iter().for_each(|&hash| self.tables.prefetch(hash));
        let class_of = |hash: u64| self.classes.class(hash);
        let choices = bumped_ribbon::get_each::<CLASSES>(&self.choices, hashes, class_of);
        for ((value, &hash), &choice) in values.iter_mut().zip(hashes).zip(&choices) {
            *value = self.value_for(hash, class_of(hash), choice);
        }
    }

    #[inline(always)]
    fn value_of(&self, hash: u64) -> usize {
        let class = self.classes.class(hash);
        self.value_for(hash, class, self.choices[class].get_unmasked::<CLASSES>(hash))
    }

    #[inline(always)]
    fn value_for(&self, hash: u64, class: usize, choice: u8) -> usize {
        let table = self.tables.of(hash);
        let cell = hashing::chosen_cell(fingerprint(hash, table.seed), class, choice, table.cells);
        let cell = (table.offset as usize).wrapping_add(cell);
        if cell < self.range { cell } else { self.value_beyond_range(cell) }
    }

    /// Cells that a minimal function remaps, and foreign keys that meet an empty last table.
    #[cold]
    #[inline(never)]
    fn value_beyond_range(&self, cell: usize) -> usize {
        let index = cell - self.range;
        match &self.remap {
            Some(remap) if index < remap.len() => {
                (remap.get(index) as usize).min(self.range.saturating_sub(1))
            }
            _ => 0,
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

    /// The number of possible values: the size of the array to index with them.
    pub fn range(&self) -> usize {
        self.range
    }

    /// All the memory that the function takes.
    pub fn size_in_bytes(&self) -> usize {
        let choices: usize = self.choices.iter().map(Retrieval::heap_bytes).sum();
        let remap = self.remap.as_ref().map_or(0, Remap::heap_bytes);
        size_of::<Self>() + choices + self.tables.heap_bytes() + remap
    }
}

phf_blocks::function_traits!(SicHash, get_batch);
