//! Making a function minimal: the cells from n on stand for the unused cells below n.

use phf_blocks::bits::{self, BitWriter};
use phf_blocks::sequence::EliasFano;

/// Few queries come here, so its index is sparse.
pub(crate) type Remap = EliasFano<512>;

/// For each cell from `keys` on, its value. An unused one repeats its predecessor's.
pub(crate) fn build(occupied: BitWriter, keys: usize) -> Remap {
    let cells = occupied.len();
    let words = occupied.finish();
    let mut holes = words
        .iter()
        .enumerate()
        .flat_map(|(index, &word)| bits::ones(!word).map(move |bit| (64 * index + bit) as u64));
    let mut hole = 0;
    let values = (keys..cells).map(|cell| {
        if words[cell / 64] >> (cell % 64) & 1 == 1 {
            hole = holes.next().expect("each key beyond n leaves a hole below n");
        }
        hole
    });
    EliasFano::new(cells - keys, keys as u64, values)
}
