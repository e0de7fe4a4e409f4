//! Whether two halves let every key have a cell of its own, and which.
//!
//! A cell that only one key can still take gets that key, which the other half then loses. If that
//! leaves no cell without a key, only cycles remain, and those can be walked either way.

/// A bit for each key of a leaf.
pub type Keys = u128;

pub const MOST_CELLS: usize = 48;

/// Cells are looked at in blocks of as many words as a vector holds.
const LANES: usize = 4;

/// The keys of each cell of one half, in two words each.
#[derive(Clone)]
pub struct Half {
    low: [u64; MOST_CELLS],
    high: [u64; MOST_CELLS],
    cells: usize,
}

impl Half {
    #[inline(always)]
    pub fn new(cells: usize) -> Self {
        let mut half = Self { low: [0; _], high: [0; _], cells };
        // Those that fill the last block have keys to spare, which no leaf has.
        half.high[cells..cells.next_multiple_of(LANES)].fill(3 << 62);
        half
    }

    #[inline(always)]
    pub fn add(&mut self, key: usize, cell: usize) {
        let words = if key < 64 { &mut self.low } else { &mut self.high };
        words[cell] |= 1 << (key % 64);
    }

    /// The keys of each cell.
    pub fn cells(&self) -> impl Iterator<Item = Keys> {
        let words = self.low.iter().zip(&self.high).take(self.cells);
        words.map(|(&low, &high)| Keys::from(high) << 64 | Keys::from(low))
    }

    /// The keys that are alone in a cell, without the `lost` ones. `None` if a cell is left empty.
    #[inline(always)]
    pub fn alone(&self, lost: Keys) -> Option<Keys> {
        let [kept_low, kept_high] = [!lost as u64, (!lost >> 64) as u64];
        let mut alone_low = [0; LANES];
        let mut alone_high = [0; LANES];
        let mut empty = [0; LANES];
        let blocks = self.low.as_chunks::<LANES>().0.iter().zip(self.high.as_chunks::<LANES>().0);
        for (low, high) in blocks.take(self.cells.div_ceil(LANES)) {
            for lane in 0..LANES {
                let low = low[lane] & kept_low;
                let high = high[lane] & kept_high;
                let is_one_word = all_if(low == 0) | all_if(high == 0);
                let both = low | high;
                let is_single = is_one_word & all_if(both & both.wrapping_sub(1) == 0);
                alone_low[lane] |= low & is_single;
                alone_high[lane] |= high & is_single;
                empty[lane] |= all_if(both == 0);
            }
        }
        let any = |lanes: [u64; LANES]| lanes.into_iter().fold(0, |any, lane| any | lane);
        (any(empty) == 0).then(|| Keys::from(any(alone_high)) << 64 | Keys::from(any(alone_low)))
    }
}

#[inline(always)]
fn all_if(condition: bool) -> u64 {
    u64::from(condition).wrapping_neg()
}

/// The keys that must go to the upper half and to the lower, given that those `in_upper` do.
/// `None` if the halves can't hold all keys.
#[inline(always)]
pub fn forced(upper: &Half, lower: &Half, mut in_upper: Keys) -> Option<(Keys, Keys)> {
    loop {
        let in_lower = lower.alone(in_upper)?;
        let more = in_upper | upper.alone(in_lower)?;
        if more == in_upper {
            return Some((in_upper, in_lower));
        }
        in_upper = more;
    }
}

/// The keys that go to the upper half, in one way to give each a cell.
pub fn in_upper(upper: &Half, lower: &Half) -> Option<Keys> {
    let all = Keys::MAX >> (Keys::BITS as usize - 2 * upper.cells);
    let mut chosen = 0;
    loop {
        let (in_upper, in_lower) = forced(upper, lower, chosen)?;
        let in_cycles = all & !(in_upper | in_lower);
        if in_cycles == 0 {
            return Some(in_upper);
        }
        chosen = in_upper | 1 << in_cycles.trailing_zeros();
    }
}
