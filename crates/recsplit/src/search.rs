//! Finding the seeds of one bucket's tree, thirty-two seeds at a time.
//!
//! The lanes are plain arrays, which the compiler turns into whatever vectors the processor has.

use crate::hashing::{self, MULTIPLIERS, SEEDS_PER_ROUND, leaf_position};
use crate::tree::Node;
use crate::{LEAF_SIZES, Search, one_by_one};
use phf_blocks::bits::{self, BitWriter};
use phf_blocks::seeds::repeated;
use std::hint::black_box;

const LANES: usize = 32;
type Lanes = [u16; LANES];

/// The most parts that a node has, which is with the largest leaves.
pub(crate) const MAX_PARTS: usize = 7;

/// Working memory for encoding buckets one after another.
#[derive(Default)]
pub(crate) struct Encoder {
    fingerprints: Vec<u16>,
    parts: Vec<u64>,
    /// The start, size and depth of the nodes still to do.
    pending: Vec<(usize, usize, u32)>,
    upper_unary: BitWriter,
    lower_unary: BitWriter,
}

impl Encoder {
    /// Appends all fixed-width parts of the seeds, the unary parts of the upper nodes, and the other
    /// unary parts, each in preorder. `None` if two hashes are equal, as no seed parts them.
    #[inline(always)]
    pub fn encode(
        &mut self,
        search: Search,
        nodes: &[Node],
        bucket: &mut [u64],
        out: &mut BitWriter,
    ) -> Option<()> {
        self.upper_unary.clear();
        self.lower_unary.clear();
        self.pending.clear();
        self.pending.push((0, bucket.len(), 0));
        while let Some((start, size, depth)) = self.pending.pop() {
            if size < 2 {
                continue;
            }
            let (node, hashes) = (*nodes.get(size)?, &mut bucket[start..start + size]);
            let seed = self.find_seed(search, node, hashes, depth)?;
            out.push(seed, node.rice.into());
            let is_upper = node.upper_seeds > 0;
            let unary = if is_upper { &mut self.upper_unary } else { &mut self.lower_unary };
            unary.push_unary(seed >> node.rice);
            let unit = usize::from(node.unit);
            if unit > 1 {
                self.split(hashes, node, MULTIPLIERS[seed as usize % SEEDS_PER_ROUND]);
                let part = |offset| (start + offset, unit.min(size - offset), depth + 1);
                self.pending.extend((0..size).step_by(unit).rev().map(part));
            }
        }
        out.append(&self.upper_unary);
        out.append(&self.lower_unary);
        Some(())
    }

    /// Leaves the fingerprints of the seed's round behind.
    #[inline(always)]
    fn find_seed(&mut self, search: Search, node: Node, hashes: &[u64], depth: u32) -> Option<u64> {
        let unit = u32::from(node.unit);
        // By then all but one search in a hundred thousand has ended.
        let suspicious = (24 << node.rice) / SEEDS_PER_ROUND as u64 + 1;
        for round in 0.. {
            self.fingerprints.clear();
            self.fingerprints.extend(hashes.iter().map(|&h| hashing::fingerprint(h, depth, round)));
            let keys = self.fingerprints.as_slice();
            let found = match (keys.len() as u32).div_ceil(unit) {
                _ if search == Search::OneByOne => one_by_one::find(keys, node),
                _ if unit == 1 => find_bijection(keys),
                2 => find_split::<1>(keys, node),
                3 => find_split::<2>(keys, node),
                4 => find_split::<3>(keys, node),
                5 => find_split::<4>(keys, node),
                6 => find_split::<5>(keys, node),
                _ => find_split::<{ MAX_PARTS - 1 }>(keys, node),
            };
            if let Some(index) = found {
                return Some(round * SEEDS_PER_ROUND as u64 + index as u64);
            }
            if round == suspicious && repeated(hashes.to_vec()).is_some() {
                break;
            }
        }
        None
    }

    #[inline(always)]
    fn split(&mut self, hashes: &mut [u64], node: Node, multiplier: u16) {
        let mut cursors: [usize; MAX_PARTS + 1] =
            std::array::from_fn(|part| part * usize::from(node.unit));
        self.parts.clear();
        self.parts.extend_from_slice(hashes);
        for (&hash, &fingerprint) in self.parts.iter().zip(&self.fingerprints) {
            let part = hashing::part(fingerprint.wrapping_mul(multiplier), node.parts);
            let cursor = &mut cursors[part as usize % (MAX_PARTS + 1)];
            hashes[*cursor] = hash;
            *cursor += 1;
        }
    }
}

/// The first multiplier whose lane `errors` leaves at zero, and that `works`.
#[inline(always)]
fn first_without(errors: impl Fn(&Lanes) -> Lanes, works: impl Fn(u16) -> bool) -> Option<usize> {
    for (block, multipliers) in MULTIPLIERS.as_chunks::<LANES>().0.iter().enumerate() {
        // Without the barrier the compiler splits the vectors to suit the code below.
        let errors = black_box(errors(multipliers));
        if errors.iter().fold(u16::MAX, |least, &error| least.min(error)) != 0 {
            continue;
        }
        let mut flawless = 0u32;
        for (lane, &error) in black_box(&errors).iter().enumerate() {
            flawless |= u32::from(error == 0) << lane;
        }
        if let Some(lane) = bits::ones(flawless.into()).find(|&lane| works(multipliers[lane])) {
            return Some(block * LANES + lane);
        }
    }
    None
}

/// Few processors can shift 16-bit lanes each by its own count, to mark the positions that are
/// taken. So the lanes add up a scramble of each position, and a seed with the right sum is checked.
#[inline(always)]
fn find_bijection(keys: &[u16]) -> Option<usize> {
    let size = keys.len() as u16;
    // Seeing one size in all lanes, the compiler would widen them to 32 bits.
    let sizes = black_box([size; LANES]);
    first_without(
        #[inline(always)]
        |multipliers| {
            let mut missing = [SCRAMBLE_SUMS[keys.len()]; LANES];
            for &key in keys {
                for lane in 0..LANES {
                    let position = leaf_position(key.wrapping_mul(multipliers[lane]), sizes[lane]);
                    missing[lane] = missing[lane].wrapping_sub(scramble(position));
                }
            }
            missing
        },
        #[inline(always)]
        |multiplier| {
            let position = |key: &u16| leaf_position(key.wrapping_mul(multiplier), size);
            let taken = keys.iter().fold(0u32, |taken, key| taken | 1 << position(key));
            taken.count_ones() == u32::from(size)
        },
    )
}

#[inline(always)]
const fn scramble(position: u16) -> u16 {
    let product = position.wrapping_mul(0x9E35);
    product ^ product >> 7
}

/// Over the positions of a leaf of each size.
const SCRAMBLE_SUMS: [u16; *LEAF_SIZES.end() + 1] = {
    let (mut sums, mut size) = ([0u16; _], 1);
    while size <= *LEAF_SIZES.end() {
        sums[size] = sums[size - 1].wrapping_add(scramble(size as u16 - 1));
        size += 1;
    }
    sums
};

/// A split is right if exactly `k * unit` keys lie before the k-th of its `CUTS` cuts.
#[inline(always)]
fn find_split<const CUTS: usize>(keys: &[u16], node: Node) -> Option<usize> {
    // Vectors compare signed numbers. The top bit of a key passes through an odd multiplier.
    let signed = |value: u16| (value ^ 0x8000) as i16;
    let parts: [u16; CUTS] = std::array::from_fn(|cut| cut as u16 + 1);
    let cuts = parts.map(|part| signed(hashing::first_in(part.into(), node.parts)));
    first_without(
        #[inline(always)]
        |multipliers| {
            let mut missing = parts.map(|part| [part * node.unit; LANES]);
            for &key in keys {
                for cut in 0..CUTS {
                    for lane in 0..LANES {
                        let seeded = signed(key).wrapping_mul(multipliers[lane] as i16);
                        missing[cut][lane] =
                            missing[cut][lane].wrapping_sub(u16::from(seeded < cuts[cut]));
                    }
                }
            }
            let mut errors = [0; LANES];
            for missing in &missing {
                for lane in 0..LANES {
                    errors[lane] |= missing[lane];
                }
            }
            errors
        },
        |_| true,
    )
}
