//! Leaves of eight keys, each of which one seed maps to eight slots or more.
//!
//! The chance that a seed works is fixed, so seeds are searched and stored as those of splits are.

use crate::Instructions;
use crate::fields::{Fields, GROUP_KEYS, PLACES, fixed};
use crate::search::{Group, Search, Splits};
use crate::sides::{PICKS, SEED_BITS, salt};
use phf_blocks::bits::{self, BitWriter};
use phf_blocks::codec::{FormatError, Reader, Writer, require};
use phf_blocks::mix::multipliers;
use phf_blocks::words::Words;
use phf_blocks::{cpu, parallel};

pub const LEAF_KEYS: usize = 8;

/// A leaf's slack for each key and unit of overhead: about that of the splits that it replaces.
const SLACK: f64 = 0.75;

const MULTIPLIERS: [u32; PICKS as usize] = multipliers();

/// The sizes of a bucket's leaves and fields. Its first leaves have one slot more than the others.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Shape {
    bucket_size: usize,
    slots_of_bucket: usize,
    slots_of_leaf: usize,
    roomy_leaves: usize,
    /// These three have [`PLACES`] binary places.
    width: u64,
    /// By this the field of a roomy leaf is narrower.
    saving: u64,
    width_of_bucket: u64,
}

impl Shape {
    fn new(bucket_size: usize, slots_of_bucket: usize, width: u64, saving: u64) -> Self {
        let leaves = bucket_size / LEAF_KEYS;
        let roomy_leaves = slots_of_bucket % leaves;
        Self {
            bucket_size,
            slots_of_bucket,
            slots_of_leaf: slots_of_bucket / leaves,
            roomy_leaves,
            width,
            saving,
            width_of_bucket: leaves as u64 * width - roomy_leaves as u64 * saving,
        }
    }

    fn leaves(&self) -> usize {
        self.bucket_size / LEAF_KEYS
    }

    #[inline(always)]
    fn slots(&self, leaf: usize) -> u32 {
        (self.slots_of_leaf + usize::from(leaf < self.roomy_leaves)) as u32
    }

    /// Where the fields of the first `leaves` of a bucket end, if roots took no room.
    #[inline(always)]
    fn end(&self, bucket: usize, leaves: usize) -> usize {
        let own = leaves as u64 * self.width - leaves.min(self.roomy_leaves) as u64 * self.saving;
        ((bucket as u64 * self.width_of_bucket + own) >> PLACES) as usize
    }
}

/// The seeds of all leaves.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Leaves {
    shape: Shape,
    /// The string, from the last bit to the first.
    words: Words,
    bits: usize,
}

impl Leaves {
    /// `hashes` are those of one leaf after another. `None` if two in a leaf are equal.
    pub fn new(
        bucket_size: usize,
        alpha: f64,
        overhead: f64,
        hashes: &mut [u64],
        threads: usize,
        instructions: Instructions,
    ) -> Option<Self> {
        let slots_of_bucket = (bucket_size as f64 / alpha + 1e-9) as usize;
        let slots = slots_of_bucket / (bucket_size / LEAF_KEYS);
        let [tight, roomy] = [slots, slots + 1].map(|slots| width(slots, overhead));
        let shape = Shape::new(bucket_size, slots_of_bucket, tight, tight - roomy);
        let groups = hashes.chunks_mut(GROUP_KEYS).collect();
        let strings = parallel::try_map(groups, threads, |search, group, hashes| {
            instructions.run(
                #[inline(always)]
                || string_of_group(shape, group, hashes, search).ok_or(()),
            )
        });
        let mut all = BitWriter::default();
        for string in strings.ok()?.iter().rev() {
            all.append(string);
        }
        Some(Self { shape, bits: all.len(), words: all.finish().into() })
    }

    pub fn slots_of_bucket(&self) -> usize {
        self.shape.slots_of_bucket
    }

    /// Starts loading a bucket's first fields, while its tree is descended.
    #[inline(always)]
    pub fn prefetch(&self, fields: &Fields, bucket: usize) {
        let position = self.bits - fields.roots_before(bucket) - self.shape.end(bucket, 0);
        cpu::prefetch(self.words.as_ptr().wrapping_byte_add(position / 8));
    }

    /// The slot of `hash` among those of all buckets.
    #[inline(always)]
    pub fn place(&self, fields: &Fields, bucket: usize, leaf: usize, hash: u64) -> usize {
        let shape = &self.shape;
        let position = self.bits - fields.roots_before(bucket) - shape.end(bucket, leaf + 1);
        let seed = bits::glimpse(&self.words, position);
        let multiplier = MULTIPLIERS[(seed % PICKS) as usize];
        let within = slot(fingerprint(hash, salt(seed)), multiplier, shape.slots(leaf));
        let first = leaf * shape.slots_of_leaf + leaf.min(shape.roomy_leaves);
        bucket * shape.slots_of_bucket + first + within as usize
    }

    pub fn write(&self, out: &mut Writer) {
        let Shape { slots_of_bucket, width, saving, .. } = self.shape;
        for word in [slots_of_bucket as u64, width, saving, self.bits as u64] {
            out.word(word);
        }
        out.array(&self.words);
    }

    pub fn read(input: &mut Reader, fields: &Fields, buckets: usize) -> Result<Self, FormatError> {
        let bucket_size = fields.bucket_size();
        let slots = input.at_most(2 * bucket_size as u64, "the slots of a bucket")?;
        require(slots >= bucket_size, "the slots of a bucket")?;
        let width = input.at_most(u64::from(SEED_BITS) << PLACES, "a leaf's width")? as u64;
        let saving = input.at_most(width, "a leaf's width")? as u64;
        let shape = Shape::new(bucket_size, slots, width, saving);
        let bits = input.at_most(u64::MAX, "the leaves")?;
        let words = input.array()?;
        let needed = |last| fields.roots_before(last) + shape.end(last, shape.leaves());
        let is_enough = buckets.checked_sub(1).is_none_or(|last| needed(last) <= bits);
        require(is_enough && words.len() == bits::padded_words(bits), "the leaves")?;
        Ok(Self { shape, words, bits })
    }

    pub fn size_in_bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.words)
    }
}

/// The information in a leaf's seed, and some slack.
fn width(slots: usize, overhead: f64) -> u64 {
    let chance: f64 = (0..LEAF_KEYS).map(|taken| 1.0 - taken as f64 / slots as f64).product();
    fixed(SLACK * overhead * LEAF_KEYS as f64 - chance.log2())
}

#[inline(always)]
fn fingerprint(hash: u64, salt: u64) -> u32 {
    ((hash ^ salt).wrapping_mul(0xD6E8_FEB8_6659_FD93) >> 32) as u32
}

#[inline(always)]
fn slot(fingerprint: u32, multiplier: u32, slots: u32) -> u32 {
    ((fingerprint.wrapping_mul(multiplier) >> 20) * slots) >> 12
}

#[inline(always)]
fn string_of_group(
    shape: Shape,
    group: usize,
    hashes: &mut [u64],
    search: &mut Search,
) -> Option<BitWriter> {
    let first = group * GROUP_KEYS / shape.bucket_size;
    search.widths.clear();
    for bucket in first..first + hashes.len() / shape.bucket_size {
        let width = |leaf| (shape.end(bucket, leaf + 1) - shape.end(bucket, leaf)) as u8;
        search.widths.extend((0..shape.leaves()).map(width));
    }
    search.run(&mut LeavesOfGroup { group: Group::new(hashes), shape })?;
    Some(search.string())
}

struct LeavesOfGroup<'a> {
    group: Group<'a>,
    shape: Shape,
}

impl Splits for LeavesOfGroup<'_> {
    /// It works in plain arrays, which the compiler turns into whatever vectors the processor has.
    #[inline(always)]
    fn working_picks(&self, leaf: usize, seed: u64) -> u32 {
        let slots = self.shape.slots(leaf & (self.shape.leaves() - 1));
        let mut sums = [0u32; PICKS as usize];
        for &hash in &self.group.hashes.as_chunks::<LEAF_KEYS>().0[leaf] {
            let fingerprint = fingerprint(hash, salt(seed));
            for (sum, multiplier) in sums.iter_mut().zip(MULTIPLIERS) {
                *sum += 1u32.wrapping_shl(slot(fingerprint, multiplier, slots));
            }
        }
        // Two keys in one slot make a carry, and so fewer ones.
        let mut picks = 0;
        for (pick, sum) in sums.into_iter().enumerate() {
            picks |= u32::from(sum.count_ones() as usize == LEAF_KEYS) << pick;
        }
        picks
    }

    #[inline(always)]
    fn accept(&mut self, _: usize, _: u64) {}

    #[inline(always)]
    fn has_equal_hashes(&mut self) -> bool {
        self.group.has_equal_hashes()
    }
}
