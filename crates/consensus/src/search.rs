//! The depth-first search for field values that satisfy a whole string of splits.

use crate::sides::{PICK_BITS, PICKS, SEED_BITS};
use phf_blocks::bits::BitWriter;
use phf_blocks::seeds::repeated;

/// After this many tries for each split, the search asks whether it can end at all.
const PATIENCE: usize = 64;

/// The splits or leaves of one string, numbered in its order.
pub trait Splits {
    /// A bit for each seed that works for the split, among those that share a salt with `seed`.
    fn working_picks(&self, split: usize, seed: u64) -> u32;

    /// The search goes on with this seed for the split, though it may come back.
    fn accept(&mut self, split: usize, seed: u64);

    /// No seed parts equal hashes.
    fn has_equal_hashes(&mut self) -> bool;
}

/// The hashes of the buckets that are searched together.
pub struct Group<'a> {
    pub hashes: &'a mut [u64],
    /// Once it is known.
    has_equal_hashes: Option<bool>,
}

impl<'a> Group<'a> {
    pub fn new(hashes: &'a mut [u64]) -> Self {
        Self { hashes, has_equal_hashes: None }
    }

    #[cold]
    pub fn has_equal_hashes(&mut self) -> bool {
        *self.has_equal_hashes.get_or_insert_with(|| repeated(self.hashes.to_vec()).is_some())
    }
}

/// Seeds of one split that are still to be followed.
#[derive(Clone, Copy, Default)]
struct Branch {
    /// Without its pick.
    seed: u64,
    split: u32,
    /// The picks that work. None means that this salt has not been tried.
    picks: u32,
}

/// Working memory, and the result of the last search.
#[derive(Default)]
pub struct Search {
    /// Of each split's field. The caller sets them.
    pub widths: Vec<u8>,
    root: u64,
    /// The low bits of each split's seed, which hold its field.
    fields: Vec<u16>,
    stack: Vec<Branch>,
}

impl Search {
    /// `None` if two hashes are equal.
    #[inline(always)]
    pub fn run(&mut self, splits: &mut impl Splits) -> Option<()> {
        self.fields.resize(self.widths.len(), 0);
        let wide = self.widths.iter().filter(|&&width| u32::from(width) > PICK_BITS).count();
        self.stack.resize(self.widths.len() + wide + 1, Branch::default());
        let mut tries_left = PATIENCE * self.widths.len();
        self.root = 0;
        while !self.descend(splits, &mut tries_left)? {
            self.root += 1;
        }
        Some(())
    }

    /// Whether the root leads to the end. Most steps have no branch that could be mispredicted.
    #[inline(always)]
    fn descend(&mut self, splits: &mut impl Splits, tries_left: &mut usize) -> Option<bool> {
        let (widths, stack) = (&self.widths[..], &mut self.stack[..]);
        let fields = &mut self.fields[..widths.len()];
        let (mut split, mut seed, mut depth) = (0, self.root << widths[0], 0);
        loop {
            *tries_left = tries_left.wrapping_sub(1);
            if *tries_left == 0 && splits.has_equal_hashes() {
                return None;
            }
            let width = u32::from(widths[split]);
            if width > PICK_BITS && seed.wrapping_add(PICKS).trailing_zeros() < width {
                stack[depth] = Branch { seed: seed + PICKS, split: split as u32, picks: 0 };
                depth += 1;
            }
            let in_field = ((1u64 << (1 << width.min(PICK_BITS))) - 1) << (seed % PICKS);
            let picks = splits.working_picks(split, seed) & in_field as u32;
            stack[depth] = Branch { seed: seed / PICKS * PICKS, split: split as u32, picks };
            depth += usize::from(picks != 0);
            if depth == 0 {
                return Some(false);
            }

            let branch = stack[depth - 1];
            let other_picks = branch.picks & branch.picks.wrapping_sub(1);
            stack[depth - 1].picks = other_picks;
            depth -= usize::from(other_picks == 0);
            (split, seed) = (branch.split as usize, branch.seed);
            if branch.picks != 0 {
                seed |= u64::from(branch.picks.trailing_zeros());
                fields[split] = seed as u16;
                splits.accept(split, seed);
                split += 1;
                let Some(width) = widths.get(split) else { return Some(true) };
                seed <<= width;
            }
        }
    }

    /// Of each split in turn.
    #[inline(always)]
    pub fn seeds(&self) -> impl Iterator<Item = u64> {
        let mut seed = self.root;
        self.fields.iter().zip(&self.widths).map(move |(&field, &width)| {
            seed = seed << width | u64::from(field) & ((1 << width) - 1);
            seed
        })
    }

    /// Backwards, so that a seed is the bits from its field on.
    #[inline(always)]
    pub fn string(&self) -> BitWriter {
        let mut string = BitWriter::default();
        for (&field, &width) in self.fields.iter().zip(&self.widths).rev() {
            string.push(field.into(), width.into());
        }
        string.push(self.root, SEED_BITS);
        string
    }
}
