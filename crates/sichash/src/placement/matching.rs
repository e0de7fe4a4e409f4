//! Hopcroft-Karp: phases of a breadth-first layering, then disjoint augmenting paths along it.

use super::token::Token;

const NONE: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Matcher {
    /// The key in each cell, as an index into the keys.
    owner: Vec<u32>,
    /// Each key's distance from a free key in this phase; `NONE` once it is used up.
    layer: Vec<u32>,
    free: Vec<u32>,
    queue: Vec<u32>,
    /// The current path: each key, its current choice, and how many choices it has left.
    path: Vec<(u32, Token, usize)>,
}

impl Matcher {
    pub fn place_all(&mut self, table: &mut [Token], keys: &[Token]) -> bool {
        self.owner.clear();
        self.owner.resize(table.len(), NONE);
        self.free.clear();
        let cells = table.len() as u32;
        for (index, key) in keys.iter().enumerate() {
            match key.at_each_choice().find(|token| table[token.cell(cells)].is_empty()) {
                Some(token) => self.assign(table, index as u32, token),
                None => self.free.push(index as u32),
            }
        }
        while !self.free.is_empty() {
            if !self.build_layers(keys, cells) {
                return false;
            }
            let mut free = std::mem::take(&mut self.free);
            free.retain(|&key| !self.augment(table, keys, key));
            self.free = free;
        }
        true
    }

    fn assign(&mut self, table: &mut [Token], key: u32, token: Token) {
        let cell = token.cell(table.len() as u32);
        (table[cell], self.owner[cell]) = (token, key);
    }

    /// Whether any free key can reach a free cell. Layering goes on past the nearest one, which
    /// lets a phase find longer paths too and so saves phases.
    fn build_layers(&mut self, keys: &[Token], cells: u32) -> bool {
        self.layer.clear();
        self.layer.resize(keys.len(), NONE);
        self.queue.clone_from(&self.free);
        self.free.iter().for_each(|&key| self.layer[key as usize] = 0);
        let (mut next, mut reachable) = (0, false);
        while let Some(&key) = self.queue.get(next) {
            next += 1;
            for token in keys[key as usize].at_each_choice() {
                match self.owner[token.cell(cells)] {
                    NONE => reachable = true,
                    other if self.layer[other as usize] == NONE => {
                        self.layer[other as usize] = self.layer[key as usize] + 1;
                        self.queue.push(other);
                    }
                    _ => {}
                }
            }
        }
        reachable
    }

    fn augment(&mut self, table: &mut [Token], keys: &[Token], root: u32) -> bool {
        let enter = |key: u32| (key, keys[key as usize], keys[key as usize].choices());
        self.path.clear();
        self.path.push(enter(root));
        while let Some((_, token, left)) = self.path.last_mut() {
            if *left == 0 {
                self.path.pop();
                continue;
            }
            (*token, *left) = (token.next(), *left - 1);
            let other = self.owner[token.cell(table.len() as u32)];
            if other == NONE {
                while let Some((key, token, _)) = self.path.pop() {
                    self.assign(table, key, token);
                }
                return true;
            }
            if self.layer[other as usize] == self.path.len() as u32 {
                self.layer[other as usize] = NONE;
                self.path.push(enter(other));
            }
        }
        false
    }
}
