//! Gauss-Jordan elimination on one strip of eight slots, for all equations that wait there.
//!
//! Only each equation's byte of the strip is worked on, so all of them fit a few vectors. As a column
//! is cleared, its bit is reused to say whether that column's pivot was added.

use std::hint::select_unpredictable;

/// The slots of a strip.
pub(crate) const STRIP: usize = 8;

/// The most equations that can wait at a strip.
pub(crate) const LANES: usize = 64;

const LOW_BITS: u64 = u64::from_le_bytes([1; 8]);

/// How to clear a strip. A recipe has a bit for each slot, set if its pivot is to be added.
pub(crate) struct Pivots {
    /// The lane of each slot's pivot, or [`LANES`] if it has none.
    pub lanes: [usize; STRIP],
    /// For each slot, the pivots whose sum selects it and no other slot with a pivot.
    pub slot_recipes: [u8; STRIP],
    /// For each lane, the pivots that clear its byte.
    pub lane_recipes: [u8; LANES],
    /// A bit for each lane that waits on.
    pub others: u64,
}

impl Pivots {
    /// The first `count` lanes hold equations. The lowest that selects a slot becomes its pivot.
    #[inline(always)]
    pub fn find(heads: &[u8; LANES], count: usize) -> Self {
        let waiting = u64::MAX.unbounded_shr((LANES - count) as u32);
        // Nearly all pivots are among the first 16 lanes. A copy of those in two registers keeps the
        // chain from one pivot to the next short.
        let front = u128::from_le_bytes(*heads.first_chunk().expect("there are more lanes"));
        let front = front & u128::MAX.unbounded_shr(8 * 16u32.saturating_sub(count as u32));
        let mut front = [front as u64, (front >> 64) as u64];
        let (mut lanes, mut slot_recipes, mut others) = ([LANES; STRIP], 0u64, waiting);
        let mut changes = [0; STRIP];
        for slot in 0..STRIP {
            let holders = front.map(|word| word >> slot & LOW_BITS);
            let (lane, pivot) = if holders != [0; 2] {
                let first = |half: usize| {
                    let shift = holders[half].trailing_zeros();
                    (8 * half + shift as usize / 8, front[half].wrapping_shr(shift) as u8)
                };
                select_unpredictable(holders[0] != 0, first(0), first(1))
            } else if let Some(found) = find_further(&heads[..count], &changes[..slot]) {
                found
            } else {
                continue;
            };
            lanes[slot] = lane;
            others &= !(1 << lane);
            changes[slot] = pivot & !(1 << slot);
            let change = u64::from(changes[slot]);
            front = [0, 1].map(|half| front[half] ^ (holders[half] * change));
            slot_recipes ^= (slot_recipes >> slot & LOW_BITS) * change;
            slot_recipes |= u64::from(pivot) << (8 * slot);
        }
        let mut lane_recipes = *heads;
        lane_recipes.iter_mut().for_each(|head| *head = changed(*head, &changes));
        Self { lanes, slot_recipes: slot_recipes.to_le_bytes(), lane_recipes, others }
    }
}

/// `head` once the first slots are cleared. Each change is what clearing one adds to a lane.
#[inline(always)]
fn changed(mut head: u8, changes: &[u8]) -> u8 {
    for (slot, &change) in changes.iter().enumerate() {
        head ^= if head >> slot & 1 != 0 { change } else { 0 };
    }
    head
}

/// The first lane that selects the slot after those cleared, and its byte by then.
#[cold]
fn find_further(heads: &[u8], changes: &[u8]) -> Option<(usize, u8)> {
    let mut lanes = heads.iter().map(|&head| changed(head, changes)).enumerate().skip(16);
    lanes.find(|(_, head)| head >> changes.len() & 1 != 0)
}

/// Bit `bit` of each of eight bytes, side by side.
#[inline(always)]
pub(crate) fn gather_bits(bytes: [u8; 8], bit: usize) -> u8 {
    ((u64::from_le_bytes(bytes) >> bit & LOW_BITS).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8
}
