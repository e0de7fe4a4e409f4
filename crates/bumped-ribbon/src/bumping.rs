//! Choosing what to bump, by counting alone.
//!
//! Seen from the left, equations queue for slots: they join at their start slot, and each slot
//! serves one. An empty queue wastes a slot. A queue near the width `w` makes the system singular.
//! In between, elimination takes time in proportion to the queue's length. So each bucket bumps as
//! much as it can without starving the slots ahead, and no elimination is ever undone.

use crate::shape::Width;

/// Start slots are counted in groups of this many; every threshold is a multiple of it.
pub(crate) const GROUP: usize = 4;

/// Limits on the queue, in equations.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Policy {
    /// A queue `d` below the width makes a singular system with a chance of about 2^-d.
    pub longest: i32,
    /// The most to keep queued for a lean stretch ahead.
    reserve: i32,
    /// Slots that a bucket may waste to shorten the queue.
    waste: i32,
}

impl Policy {
    pub fn new(width: Width) -> Self {
        match width {
            Width::W32 => Self { longest: 17, reserve: 12, waste: 0 },
            Width::W64 => Self { longest: 50, reserve: 30, waste: 2 },
        }
    }

    /// Fills `codes` for the buckets of a segment, from the equations that start in each group.
    /// `needed` is scratch space.
    pub fn choose(&self, width: Width, counts: &[u32], needed: &mut Vec<i32>, codes: &mut Vec<u8>) {
        let surplus = |count: u32| count.min(1 << 16) as i32 - GROUP as i32;
        // How long the queue must be at each group for no later slot to go unused.
        needed.clear();
        needed.resize(counts.len() + 1, 0);
        for group in (0..counts.len()).rev() {
            needed[group] = (needed[group + 1] - surplus(counts[group])).clamp(0, self.reserve);
        }
        let thresholds = width.thresholds();
        let groups = width.bucket_slots() / GROUP;
        let mut queue = 0;
        codes.clear();
        for (counts, needed) in counts.chunks(groups).zip(needed.chunks(groups)) {
            let left = |code: usize| queue - thresholds[code] as i32;
            let affordable =
                |&code: &usize| left(code) + self.waste >= needed[thresholds[code] / GROUP];
            let mut code = [2, 1].into_iter().find(affordable).unwrap_or(0);
            queue = loop {
                let (mut length, mut peak) = (left(code).max(0), 0);
                for &count in &counts[thresholds[code] / GROUP..] {
                    length = (length + surplus(count)).max(0);
                    peak = peak.max(length);
                }
                if peak <= self.longest || code == 3 {
                    break length;
                }
                code += 1;
            };
            codes.push(code as u8);
        }
    }
}
