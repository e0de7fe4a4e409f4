//! MorphisHash, which needs no retrieval structure.
//!
//! A key's side is the parity of those bits of its leaf that its *row* picks. That every cell gets an
//! odd number of keys is a system of linear equations in those bits, and leaves each cell with one.

use crate::function::Sides;
use crate::orientation::{Half, Keys};
use crate::records::{Leaf, Records};
use crate::{Flat, FlatBuilder, FormatError, Instructions};
use phf_blocks::codec::{Reader, Writer};
use phf_blocks::mix::GOLDEN;

/// A minimal perfect hash function that is a little smaller than a [`ShockHash`](crate::ShockHash).
pub type MorphisHash = Flat<Solved>;

/// The settings of a [`MorphisHash`].
pub type Builder = FlatBuilder<Solved>;

/// A [`MorphisHash`] that takes only keys of type `K`. [`Builder::build_typed`] makes one.
pub type Typed<K> = phf_blocks::Typed<K, MorphisHash>;

phf_blocks::function_traits!(MorphisHash);

/// A leaf has so many bits fewer than keys. Each cycle can be walked either way, which makes up for one.
const SAVED_BITS: usize = 2;

/// An equation's right side lies in this bit, above all unknowns.
const RIGHT_SIDE: Keys = 1 << (Keys::BITS - 1);

/// Flipping this bit of a leaf sends every key to the other half.
const IN_EVERY_ROW: Keys = 1;

/// Marks a [`MorphisHash`].
#[derive(Clone, PartialEq, Eq)]
pub struct Solved;

impl Sides for Solved {
    const MAGIC: &'static [u8; 8] = b"Morphis\0";
    const FOR_SWAP: Keys = IN_EVERY_ROW;

    fn bits_in_record(leaf_size: usize) -> u32 {
        (leaf_size - SAVED_BITS) as u32
    }

    fn bits_of_leaf(hashes: &[u64], upper: &Half, lower: &Half) -> Option<Keys> {
        let unknowns = (1 << Self::bits_in_record(hashes.len())) - 1;
        let sum_of_rows = |mut keys: Keys| {
            let mut sum = 0;
            while keys != 0 {
                sum ^= row(hashes[keys.trailing_zeros() as usize]);
                keys &= keys - 1;
            }
            sum & unknowns
        };
        let of_upper = upper.cells().map(|keys| sum_of_rows(keys) | RIGHT_SIDE);
        // All of a lower cell's keys but an odd number go up.
        let of_lower = lower.cells().map(|keys| {
            let is_odd = keys.count_ones().is_multiple_of(2);
            sum_of_rows(keys) | if is_odd { RIGHT_SIDE } else { 0 }
        });
        solve(of_upper.chain(of_lower))
    }

    fn new(_: &[u64], _: &[Leaf], _: usize, _: Instructions) -> Option<Self> {
        Some(Self)
    }

    #[inline(always)]
    fn is_upper(&self, records: &Records, leaf: usize, hash: u64) -> bool {
        parity(records.further_bits(leaf) & row(hash))
    }

    fn write(&self, _: &mut Writer) {}

    fn read(_: &mut Reader) -> Result<Self, FormatError> {
        Ok(Self)
    }

    fn heap_bytes(&self) -> usize {
        0
    }
}

#[inline(always)]
fn row(hash: u64) -> Keys {
    (Keys::from(hash) * Keys::from(GOLDEN)) | IN_EVERY_ROW
}

#[inline(always)]
fn parity(bits: Keys) -> bool {
    (bits as u64 ^ (bits >> 64) as u64).count_ones() % 2 == 1
}

/// Gaussian elimination. Unknowns that are free are 0.
fn solve(equations: impl Iterator<Item = Keys>) -> Option<Keys> {
    let mut pivots = [0; Keys::BITS as usize];
    for mut equation in equations {
        while equation != 0 {
            if equation == RIGHT_SIDE {
                return None;
            }
            let pivot = &mut pivots[equation.trailing_zeros() as usize];
            if *pivot == 0 {
                *pivot = equation;
            }
            equation ^= *pivot;
        }
    }
    let mut solution = RIGHT_SIDE;
    for (unknown, &equation) in pivots.iter().enumerate().rev() {
        solution |= Keys::from(parity(equation & solution)) << unknown;
    }
    Some(solution ^ RIGHT_SIDE)
}
