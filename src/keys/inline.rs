//! How long a key may be to lie in its slot. Longer ones lie apart, and cost a second access.

use super::records;

/// So short a key takes no more room than the place of one that lies apart.
const SHORTEST: usize = 7;
const LONGEST: usize = 127;

/// A slot usually has room for this share of the keys, unless that is over twice their mean length.
const USUAL_SHARE: f64 = 0.99;

/// How many keys have each length.
pub struct Lengths {
    /// The last counts all that are longer than [`LONGEST`].
    counts: [usize; LONGEST + 2],
    keys: usize,
    bytes: usize,
}

impl Lengths {
    pub fn of(arena: &[u8]) -> Self {
        let mut lengths = Self { counts: [0; _], keys: records(arena).len(), bytes: 0 };
        for key in records(arena) {
            lengths.counts[key.len().min(LONGEST + 1)] += 1;
            lengths.bytes += key.len();
        }
        lengths
    }

    /// With its length, the longest inline key fills whole words.
    pub fn usual(&self) -> u8 {
        // Room that most keys would outgrow is only wasted.
        if self.bytes / self.keys > LONGEST {
            return SHORTEST as u8;
        }
        let mut covered = 0;
        let covering = self.counts.iter().position(|count| {
            covered += count;
            covered as f64 >= USUAL_SHARE * self.keys as f64
        });
        let wanted = covering.unwrap_or(LONGEST).min(LONGEST).min(2 * self.bytes / self.keys);
        (wanted | 7) as u8
    }

    /// Those that a sweep tries too: the shortest, the one that takes least memory, and one between
    /// that and the usual.
    pub fn others(&self) -> Vec<u8> {
        let usual = usize::from(self.usual());
        let thriftiest = (SHORTEST..=usual).min_by_key(|&room| self.memory(room)).unwrap_or(usual);
        let mut others = vec![SHORTEST, thriftiest, thriftiest.midpoint(usual - 1) | 7];
        others.dedup();
        others.retain(|&room| room < usual);
        others.into_iter().map(|room| room as u8).collect()
    }

    /// The bytes for all keys, in slots with this much `room` and apart.
    fn memory(&self, room: usize) -> usize {
        let inline: usize = (0..=room).map(|length| length * self.counts[length]).sum();
        self.keys * room + self.bytes - inline
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::keys::arena::Writer;
    use crate::keys::map;

    fn lengths(all: impl Iterator<Item = usize>) -> Lengths {
        let keys: Vec<_> = all.map(|length| vec![1; length]).collect();
        Lengths::of(&map(Writer::copy(keys.iter().map(Vec::as_slice)).unwrap().file()).unwrap())
    }

    #[test]
    fn a_few_long_keys_do_not_widen_every_slot() {
        assert_eq!(lengths(10..=50).usual(), 55);
        assert_eq!(lengths([12; 200].into_iter().chain([900])).usual(), 15);
        assert_eq!(lengths(500..600).usual(), 7);
    }

    #[test]
    fn a_sweep_tries_the_length_that_takes_least_memory() {
        assert_eq!(lengths([12; 200].into_iter()).others(), [7, 12]);
        assert_eq!(lengths(10..=50).others(), [7, 31]);
        assert!(lengths(1..5).others().is_empty());
    }
}
