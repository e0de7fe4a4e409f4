//! Placing single keys by breadth-first search for a free cell.
//!
//! The search is exact: if it finds none, the table has no solution. That is what lets an
//! overloaded table fail early.

use super::token::Token;

/// A move that the search considers: `token` takes its cell, after the move `parent` freed it.
#[derive(Clone, Copy)]
struct Move {
    token: Token,
    cell: u32,
    parent: u32,
}

const ROOT: u32 = u32::MAX;

/// Gives each key its first free cell, and leaves those that find none in `keys`.
#[inline(always)]
pub(super) fn start_greedily(table: &mut [Token], keys: &mut Vec<Token>) {
    let cells = table.len() as u32;
    keys.retain(|key| {
        let free = key.at_each_choice().find(|token| table[token.cell(cells)].is_empty());
        free.inspect(|&token| table[token.cell(cells)] = token).is_none()
    });
}

#[derive(Default)]
pub(super) struct Search {
    moves: Vec<Move>,
    /// The number of the search that last reached each cell.
    reached: Vec<u8>,
}

impl Search {
    #[inline(always)]
    pub fn place_all(&mut self, table: &mut [Token], homeless: &[Token]) -> bool {
        if self.moves.len() <= table.len() {
            self.moves.resize(table.len() + 1, Move { token: Token::EMPTY, cell: 0, parent: ROOT });
        }
        for batch in homeless.chunks(u8::MAX.into()) {
            self.reached.clear();
            self.reached.resize(table.len(), 0);
            for (index, &token) in batch.iter().enumerate() {
                if !self.place(table, token, index as u8 + 1) {
                    return false;
                }
            }
        }
        true
    }

    #[inline(always)]
    fn place(&mut self, table: &mut [Token], key: Token, search: u8) -> bool {
        let cells = table.len() as u32;
        let (moves, reached) = (self.moves.as_mut_slice(), self.reached.as_mut_slice());
        let (mut found, mut expanded) = (0, 0);
        let (mut evicted, mut parent) = (key, ROOT);
        while !evicted.is_empty() {
            for token in evicted.at_each_choice() {
                let cell = token.cell(cells);
                moves[found] = Move { token, cell: cell as u32, parent };
                found += usize::from(reached[cell] != search);
                reached[cell] = search;
            }
            if expanded == found {
                return false;
            }
            (evicted, parent) = (table[moves[expanded].cell as usize], expanded as u32);
            expanded += 1;
        }
        while parent != ROOT {
            let step = moves[parent as usize];
            table[step.cell as usize] = step.token;
            parent = step.parent;
        }
        true
    }
}
