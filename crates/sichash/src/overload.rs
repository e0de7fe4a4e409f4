//! How far a single cuckoo table can be loaded: the experiment behind overloading.
//!
//! Each choice of each key has a hash of its own here. A [`Builder`](crate::Builder) derives all of
//! a key's cells from 32 bits, which in the largest tables gives some keys the same cells.

use crate::hashing::ClassBounds;
use crate::{BUCKET_SIZES, InvalidParameter, Mix};
use phf_blocks::mix::{remix, scale};

/// The load of a table with `cells` cells just before the first random key that no placement can
/// accommodate. `seed` chooses the keys.
pub fn load_at_first_failure(mix: Mix, cells: usize, seed: u64) -> Result<f64, InvalidParameter> {
    InvalidParameter::check("cells", cells, 1..=*BUCKET_SIZES.end())?;
    let mut table = Table {
        classes: ClassBounds::new(mix),
        stream: remix(seed, 0),
        cells: vec![Cell { key: NONE, reached_by: NONE }; cells],
        moves: Vec::new(),
    };
    let placed = (0..cells as u32).take_while(|&key| table.insert(key)).count();
    Ok(placed as f64 / cells as f64)
}

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Cell {
    key: u32,
    /// The last key whose search came here.
    reached_by: u32,
}

/// A cell that the search reached, and the move that would evict a key towards it.
#[derive(Clone, Copy)]
struct Move {
    cell: u32,
    parent: u32,
}

struct Table {
    classes: ClassBounds,
    stream: u64,
    cells: Vec<Cell>,
    moves: Vec<Move>,
}

impl Table {
    fn choices(&self, key: u32) -> impl Iterator<Item = usize> + use<> {
        let (hash, cells) = (remix(self.stream, key.into()), self.cells.len() as u64);
        (1..=2 << self.classes.class(hash))
            .map(move |choice| scale(remix(hash, choice), cells) as usize)
    }

    /// By breadth-first search for a free cell, so it fails only if there is no placement.
    fn insert(&mut self, key: u32) -> bool {
        self.moves.clear();
        let (mut evicted, mut parent) = (key, NONE);
        loop {
            for cell in self.choices(evicted) {
                if self.cells[cell].key == NONE {
                    self.shift(key, cell, parent);
                    return true;
                }
                if std::mem::replace(&mut self.cells[cell].reached_by, key) != key {
                    self.moves.push(Move { cell: cell as u32, parent });
                }
            }
            parent = parent.wrapping_add(1);
            let Some(next) = self.moves.get(parent as usize) else { return false };
            evicted = self.cells[next.cell as usize].key;
        }
    }

    /// Moves each key on the path one cell towards `free`, and `key` into the path's first cell.
    fn shift(&mut self, key: u32, mut free: usize, mut last: u32) {
        while last != NONE {
            let Move { cell, parent } = self.moves[last as usize];
            self.cells[free].key = self.cells[cell as usize].key;
            (free, last) = (cell as usize, parent);
        }
        self.cells[free].key = key;
    }
}
