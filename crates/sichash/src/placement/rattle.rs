//! Rattle kicking in rounds.
//!
//! Following one key's chain of evictions is bound by mispredicted branches. Instead each round
//! moves every homeless key once: the higher counter keeps the cell, the lower one queues for its
//! next choice. That is a maximum and a minimum, and the steps of a round overlap in the processor.

use super::token::{self, Token};
use crate::Instructions;

/// Near the threshold the last keys wander for long, and without a solution they never stop. The
/// exact search takes over after this many steps per key.
const STEPS_PER_KEY: usize = 15;

/// A round takes as long as this many steps more than it has.
const ROUND_COST: usize = 12;

/// Places most keys, and leaves the others in `homeless`. `targets` is scratch space.
#[inline(always)]
pub(super) fn kick(
    table: &mut [Token],
    homeless: &mut Vec<Token>,
    targets: &mut Vec<u32>,
    instructions: Instructions,
) {
    let cells = table.len() as u32;
    let mut budget = STEPS_PER_KEY * homeless.len();
    targets.clear();
    targets.extend(homeless.iter().map(|token| token.cell(cells) as u32));
    while !homeless.is_empty() && homeless.len() + ROUND_COST <= budget {
        budget -= homeless.len() + ROUND_COST;
        // Two passes: in one, each load would wait to learn where the store before it goes.
        for (token, &target) in homeless.iter_mut().zip(targets.iter()) {
            // SAFETY: there are keys, so the caller gave at least one cell, and then every target
            // is a `Token::cell` below `cells`.
            let cell = unsafe { table.get_unchecked_mut(target as usize) };
            (*token, *cell) = (Token::min(*token, *cell), Token::max(*token, *cell));
        }
        let kept = token::advance(homeless, targets, cells, instructions);
        homeless.truncate(kept);
    }
}
