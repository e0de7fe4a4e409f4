//! What is stored for each leaf, in a record of fixed width: its code, and then any further bits.
//!
//! The few leaves whose seeds are too large for that have a wider code in a table. A record's spare
//! values say where, counted from the first such code of the leaf's block.

use crate::cells::Seeds;
use crate::code::{Coding, SPARE, WIDTHS};
use crate::orientation::Keys;
use phf_blocks::bits::{self, BitWriter, low_mask};
use phf_blocks::codec::{FormatError, Reader, Writer, require};
use phf_blocks::words::Words;

/// Leaves to a block.
const BLOCK: usize = SPARE as usize;

/// One leaf's result.
#[derive(Clone, Copy)]
pub struct Leaf {
    pub seeds: Seeds,
    /// What tells each key its half.
    pub bits: Keys,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Records {
    words: Words,
    coding: Coding,
    further_width: u32,
    further_mask: Keys,
    long_codes: Words,
    long_coding: Coding,
    /// Of each block.
    long_before: Box<[u32]>,
}

impl Records {
    /// It keeps the low `further_width` bits of each leaf. Where it swaps a leaf's halves, it flips
    /// the bits `for_swap`.
    pub fn new(leaves: &mut [Leaf], further_width: u32, for_swap: Keys) -> Self {
        let [coding, long_coding] = best_codings(leaves);
        let mut words = BitWriter::default();
        let mut long_codes = BitWriter::default();
        let mut long_before = Vec::new();
        for block in leaves.chunks_mut(BLOCK) {
            long_before.push((long_codes.len() / long_coding.width as usize) as u32);
            let mut place = first_spare(coding);
            for leaf in block {
                let own = if coding.holds(leaf.seeds) { coding } else { long_coding };
                if own.needs_swap(leaf.seeds) {
                    leaf.seeds.reverse();
                    leaf.bits ^= for_swap;
                }
                if own == coding {
                    words.push(own.encode(leaf.seeds), coding.width);
                } else {
                    long_codes.push(own.encode(leaf.seeds), own.width);
                    words.push(place, coding.width);
                    place += 1;
                }
                words.push(leaf.bits as u64, further_width.min(64));
                words.push((leaf.bits >> 64) as u64, further_width.saturating_sub(64));
            }
        }
        // A query reads two words of further bits, however few there are.
        words.push(0, 64);
        Self {
            words: words.finish().into(),
            coding,
            further_width,
            further_mask: (1 << further_width) - 1,
            long_codes: long_codes.finish().into(),
            long_coding,
            long_before: long_before.into(),
        }
    }

    #[inline(always)]
    fn start(&self, leaf: usize) -> usize {
        leaf * (self.coding.width + self.further_width) as usize
    }

    /// The seed of one half and set.
    #[inline(always)]
    pub fn seed(&self, leaf: usize, is_upper: bool, set: u64) -> u32 {
        let field = bits::glimpse(&self.words, self.start(leaf)) & !(u64::MAX << self.coding.width);
        match field.checked_sub(first_spare(self.coding)) {
            None => self.coding.seed(field, is_upper, set),
            Some(place) => self.long_seed(leaf, place as usize, is_upper, set),
        }
    }

    #[cold]
    fn long_seed(&self, leaf: usize, place: usize, is_upper: bool, set: u64) -> u32 {
        let position =
            (self.long_before[leaf / BLOCK] as usize + place) * self.long_coding.width as usize;
        // Only forged bytes point beyond the table.
        let is_inside = position / 64 + 1 < self.long_codes.len();
        let code = if is_inside { bits::glimpse(&self.long_codes, position) } else { 0 };
        self.long_coding.seed(code, is_upper, set)
    }

    #[inline(always)]
    pub fn further_bits(&self, leaf: usize) -> Keys {
        let start = self.start(leaf) + self.coding.width as usize;
        let low = bits::glimpse(&self.words, start) & low_mask(56);
        let high = bits::glimpse(&self.words, start + 56);
        (Keys::from(high) << 56 | Keys::from(low)) & self.further_mask
    }

    pub fn write(&self, out: &mut Writer) {
        out.word(self.coding.width.into());
        out.word(self.long_coding.width.into());
        out.array(&self.words);
        out.array(&self.long_codes);
        out.numbers(&self.long_before);
    }

    pub fn read(
        input: &mut Reader,
        leaves: usize,
        further_width: u32,
    ) -> Result<Self, FormatError> {
        let records = Self {
            coding: read_coding(input)?,
            long_coding: read_coding(input)?,
            words: input.array()?,
            long_codes: input.array()?,
            long_before: input.numbers()?,
            further_width,
            further_mask: (1 << further_width) - 1,
        };
        require(
            records.words.len() == bits::padded_words(records.start(leaves) + 64),
            "the leaves",
        )?;
        require(records.long_before.len() == leaves.div_ceil(BLOCK), "the long codes")?;
        Ok(records)
    }

    pub fn heap_bytes(&self) -> usize {
        size_of_val(&*self.words) + size_of_val(&*self.long_codes) + size_of_val(&*self.long_before)
    }
}

fn read_coding(input: &mut Reader) -> Result<Coding, FormatError> {
    let width = input.at_most((*WIDTHS.end()).into(), "a code's width")? as u32;
    require(WIDTHS.contains(&width), "a code's width")?;
    Ok(Coding::new(width))
}

#[inline(always)]
fn first_spare(coding: Coding) -> u64 {
    (1 << coding.width) - SPARE
}

/// The codings of records and of the table with which both take least.
fn best_codings(leaves: &[Leaf]) -> [Coding; 2] {
    let mut candidates = Vec::new();
    for coding in WIDTHS.map(Coding::new) {
        let too_large = leaves.iter().filter(|leaf| !coding.holds(leaf.seeds)).count();
        candidates.push((coding, too_large));
        if too_large == 0 {
            break;
        }
    }
    let (long, _) = candidates[candidates.len() - 1];
    let total_bits = |&&(coding, too_large): &&(Coding, usize)| {
        leaves.len() as u64 * u64::from(coding.width) + too_large as u64 * u64::from(long.width)
    };
    [candidates.iter().min_by_key(total_bits).map_or(long, |best| best.0), long]
}
