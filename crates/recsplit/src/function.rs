use crate::tree::{self, Node};
use crate::{Key, descent};
use phf_blocks::mix::scale;
use phf_blocks::sequence::PrefixSums;
use phf_blocks::words::Words;

/// The bits per key of a function are kept as a fraction with this many binary places.
const SLOPE_PLACES: u32 = 20;

/// A minimal perfect hash function, made by a [`Builder`](crate::Builder).
#[derive(Clone, PartialEq, Eq)]
pub struct RecSplit {
    pub(crate) seed: u64,
    keys: usize,
    pub(crate) nodes: &'static [Node],
    pub(crate) trees: Words,
    pub(crate) bucket_keys: PrefixSums,
    /// Each bucket's bits, less those that its keys predict. What remains is small.
    bucket_bits: PrefixSums,
    slope: u64,
}

impl RecSplit {
    /// `buckets` are the keys and the bits of each bucket in `trees`.
    pub(crate) fn new(seed: u64, leaf: usize, trees: Words, buckets: &[(u16, u16)]) -> Self {
        let keys: usize = buckets.iter().map(|&(keys, _)| usize::from(keys)).sum();
        let all_bits: u64 = buckets.iter().map(|&(_, bits)| u64::from(bits)).sum();
        let slope = (all_bits << SLOPE_PLACES) / keys.max(1) as u64;
        let mut keys_before = 0;
        let surplus = buckets.iter().map(move |&(keys, bits)| {
            let before = predicted_bits(slope, keys_before);
            keys_before += u64::from(keys);
            i64::from(bits) - (predicted_bits(slope, keys_before) - before) as i64
        });
        Self {
            seed,
            keys,
            nodes: tree::nodes(leaf),
            trees,
            bucket_keys: PrefixSums::new(buckets.iter().map(|&(keys, _)| keys.into())),
            bucket_bits: PrefixSums::new(surplus),
            slope,
        }
    }

    /// The key's value, below [`range`](Self::range).
    ///
    /// The keys that the function was built from have distinct values. Any other key has some
    /// value in the range too; 0 if the function is empty.
    #[inline]
    pub fn get<K: Key + ?Sized>(&self, key: &K) -> usize {
        let hash = key.hash64(self.seed);
        let bucket = scale(hash, self.bucket_keys.terms() as u64) as usize;
        let (before, size) = self.bucket_keys.span(bucket);
        let start =
            self.bucket_bits.before(bucket).wrapping_add(predicted_bits(self.slope, before));
        let within = descent::position(self.nodes, &self.trees, hash, start as usize, size as u32);
        (before as usize + within as usize).min(self.keys.saturating_sub(1))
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
        let index = self.bucket_keys.heap_bytes() + self.bucket_bits.heap_bytes();
        size_of::<Self>() + size_of_val(&*self.trees) + index
    }
}

#[inline(always)]
fn predicted_bits(slope: u64, keys: u64) -> u64 {
    (keys * slope) >> SLOPE_PLACES
}

phf_blocks::function_traits!(RecSplit);
