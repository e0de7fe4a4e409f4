//! Finding the seeds of one bucket's tree, sixteen seeds at a time.
//!
//! The lanes are plain arrays, which the compiler turns into whatever vectors the processor has.

use crate::hashing::{self, MULTIPLIERS, SEEDS_PER_ROUND};
use crate::tree::Node;
use phf_blocks::bits::BitWriter;
use phf_blocks::seeds::repeated;

const LANES: usize = 16;
type Lanes = [u32; LANES];

/// The most parts that a node has, which is with the largest leaves.
const MAX_PARTS: usize = 7;

/// Working memory for encoding buckets one after another.
#[derive(Default)]
pub(crate) struct Encoder {
    fingerprints: Vec<u32>,
    parts: Vec<u64>,
    /// The start, size and depth of the nodes still to do.
    pending: Vec<(usize, usize, u32)>,
    unary: BitWriter,
}

impl Encoder {
    /// Appends the seeds in preorder: all fixed-width parts, then all unary parts. `None` if two
    /// hashes are equal, as no seed parts them.
    #[inline(always)]
    pub fn encode(
        &mut self,
        nodes: &[Node],
        bucket: &mut [u64],
        out: &mut BitWriter,
    ) -> Option<()> {
        self.unary.clear();
        self.pending.clear();
        self.pending.push((0, bucket.len(), 0));
        while let Some((start, size, depth)) = self.pending.pop() {
            if size < 2 {
                continue;
            }
            let (node, hashes) = (*nodes.get(size)?, &mut bucket[start..start + size]);
            let seed = self.find_seed(node, hashes, depth)?;
            out.push(seed, node.rice.into());
            self.unary.push_unary(seed >> node.rice);
            let unit = usize::from(node.unit);
            if unit > 1 {
                self.split(hashes, node, MULTIPLIERS[seed as usize % SEEDS_PER_ROUND]);
                let part = |offset| (start + offset, unit.min(size - offset), depth + 1);
                self.pending.extend((0..size).step_by(unit).rev().map(part));
            }
        }
        out.append(&self.unary);
        Some(())
    }

    /// Leaves the fingerprints of the seed's round behind.
    #[inline(always)]
    fn find_seed(&mut self, node: Node, hashes: &[u64], depth: u32) -> Option<u64> {
        let unit = u32::from(node.unit);
        // By then all but one search in a hundred thousand has ended.
        let suspicious = (24 << node.rice) / SEEDS_PER_ROUND as u64 + 1;
        for round in 0.. {
            self.fingerprints.clear();
            self.fingerprints.extend(hashes.iter().map(|&h| hashing::fingerprint(h, depth, round)));
            let keys = self.fingerprints.as_slice();
            let found = match (keys.len() as u32).div_ceil(unit) {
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
    fn split(&mut self, hashes: &mut [u64], node: Node, multiplier: u32) {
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

/// The first multiplier whose lane `errors` leaves at zero.
#[inline(always)]
fn first_without(errors: impl Fn(&Lanes) -> Lanes) -> Option<usize> {
    for (block, multipliers) in MULTIPLIERS.as_chunks::<LANES>().0.iter().enumerate() {
        let errors = errors(multipliers);
        let mut flawless = 0u16;
        for (lane, &error) in errors.iter().enumerate() {
            flawless |= u16::from(error == 0) << lane;
        }
        if flawless != 0 {
            return Some(block * LANES + flawless.trailing_zeros() as usize);
        }
    }
    None
}

#[inline(always)]
fn find_bijection(keys: &[u32]) -> Option<usize> {
    let size = keys.len() as u32;
    first_without(
        #[inline(always)]
        |multipliers| {
            let mut missed = [(1 << size) - 1; LANES];
            for &key in keys {
                for lane in 0..LANES {
                    let position =
                        hashing::leaf_position(key.wrapping_mul(multipliers[lane]), size);
                    missed[lane] &= !1u32.wrapping_shl(position);
                }
            }
            missed
        },
    )
}

/// A split is right if exactly `k * unit` keys lie before the k-th of its `CUTS` cuts.
#[inline(always)]
fn find_split<const CUTS: usize>(keys: &[u32], node: Node) -> Option<usize> {
    let parts: [u32; CUTS] = std::array::from_fn(|cut| cut as u32 + 1);
    let wanted = parts.map(|part| part * u32::from(node.unit));
    let cuts = parts.map(|part| hashing::first_in(part, node.parts));
    first_without(
        #[inline(always)]
        |multipliers| {
            let mut before = [[0u32; LANES]; CUTS];
            for &key in keys {
                for cut in 0..CUTS {
                    for lane in 0..LANES {
                        let seeded = key.wrapping_mul(multipliers[lane]);
                        before[cut][lane] += u32::from(seeded < cuts[cut]);
                    }
                }
            }
            let mut errors = [0; LANES];
            for cut in 0..CUTS {
                for lane in 0..LANES {
                    errors[lane] |= before[cut][lane] ^ wanted[cut];
                }
            }
            errors
        },
    )
}
