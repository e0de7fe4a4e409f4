//! Finding a node's seed as the original does: one seed after another.

use crate::hashing::{self, MULTIPLIERS, leaf_position};
use crate::search::MAX_PARTS;
use crate::tree::Node;

/// The index of the first multiplier that suits the node.
pub(crate) fn find(keys: &[u16], node: Node) -> Option<usize> {
    match node.unit {
        1 => MULTIPLIERS.iter().position(|&multiplier| is_bijection(keys, multiplier)),
        _ => MULTIPLIERS.iter().position(|&multiplier| is_split(keys, multiplier, node)),
    }
}

fn is_bijection(keys: &[u16], multiplier: u16) -> bool {
    let size = keys.len() as u16;
    let mut taken = 0u32;
    for key in keys {
        taken |= 1 << leaf_position(key.wrapping_mul(multiplier), size);
    }
    taken == (1 << size) - 1
}

fn is_split(keys: &[u16], multiplier: u16, node: Node) -> bool {
    let mut counts = [0u16; MAX_PARTS + 1];
    for key in keys {
        let part = hashing::part(key.wrapping_mul(multiplier), node.parts);
        counts[part as usize % counts.len()] += 1;
    }
    // The last part has what the others leave.
    let whole_parts = (keys.len() - 1) / usize::from(node.unit);
    counts[..whole_parts].iter().all(|&count| count == node.unit)
}
