//! Rattle kicking as the SicHash paper describes it: one key's chain of evictions at a time.

use super::token::Token;

/// A chain of this many moves counts as a failure of the table. The paper gives no limit.
const MAX_MOVES: usize = 10_000;

#[derive(Default)]
pub(super) struct Chains {
    /// How often the key in each cell has moved. That, modulo its choices, is its current choice.
    counters: Vec<u32>,
}

impl Chains {
    /// It may fail on a table that has a solution.
    #[inline(always)]
    pub fn place_all(&mut self, table: &mut [Token], keys: &[Token]) -> bool {
        self.counters.clear();
        self.counters.resize(table.len(), 0);
        keys.iter().all(|&key| place(table, &mut self.counters, key))
    }
}

#[inline(always)]
fn place(table: &mut [Token], counters: &mut [u32], mut key: Token) -> bool {
    let mut counter = 0;
    for _ in 0..MAX_MOVES {
        let cell = key.cell(table.len() as u32);
        if table[cell].is_empty() {
            (table[cell], counters[cell]) = (key, counter);
            return true;
        }
        if counters[cell] < counter {
            std::mem::swap(&mut table[cell], &mut key);
            std::mem::swap(&mut counters[cell], &mut counter);
        }
        (key, counter) = (key.next(), counter + 1);
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_evicts_only_one_that_has_moved_less() {
        let key = |position| Token::new(7, 0, 2, position);
        let (mut table, mut counters) = ([key(0)], [3]);
        // With one cell the two take turns for ever, so the counters tell who evicted whom and when.
        assert!(!place(&mut table, &mut counters, key(1)));
        // The newcomer wins at its fifth try. From then on each wins at every second one.
        assert_eq!(counters, [4 + (MAX_MOVES as u32 - 5) / 2]);
    }
}
