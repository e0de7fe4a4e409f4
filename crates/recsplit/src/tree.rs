//! The shape of the splitting tree and of its code, which depend on the number of keys alone.

use crate::{BUCKET_SIZES, LEAF_SIZES, hashing};
use phf_blocks::partition::bucket_limit;
use std::sync::OnceLock;

/// What is known of every node with a given number of keys.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Node {
    /// The keys in each part but the last; 1 in a leaf.
    pub unit: u16,
    /// The Golomb-Rice parameter of its seed.
    pub rice: u16,
    /// The seeds in its subtree, and their fixed-width bits.
    pub seeds: u16,
    pub fixed_bits: u16,
    /// Those of the seeds that belong to upper nodes, which halve their keys. 0 if this is none.
    pub upper_seeds: u16,
    /// The same for each part but the last, which saves a query one look-up.
    pub part_upper_seeds: u16,
    pub part_lower_seeds: u16,
    pub part_fixed_bits: u16,
    pub parts: u32,
}

/// The nodes by their number of keys. Like the original's tables these are constants of the
/// algorithm, shared by all functions.
pub(crate) fn nodes(leaf: usize) -> &'static [Node] {
    static TABLES: [OnceLock<Vec<Node>>; *LEAF_SIZES.end() + 1] = [const { OnceLock::new() }; _];
    TABLES[leaf].get_or_init(|| tabulate(leaf, bucket_limit(*BUCKET_SIZES.end())))
}

/// That of [`nodes`].
pub(crate) fn leaf_size(nodes: &[Node]) -> usize {
    nodes.iter().take_while(|node| node.unit <= 1).count() - 1
}

/// The most keys one level above the leaves, and two levels above.
fn level_sizes(leaf: usize) -> (usize, usize) {
    let lower = leaf * (35 * leaf + 50).div_ceil(100).max(2);
    (lower, lower * if leaf < 7 { 2 } else { (21 * leaf + 90).div_ceil(100) })
}

fn unit(leaf: usize, size: usize) -> usize {
    let (lower, upper) = level_sizes(leaf);
    match size {
        _ if size <= leaf => 1,
        _ if size <= lower => leaf,
        _ if size <= upper => lower,
        _ => (size / 2).next_multiple_of(upper),
    }
}

fn tabulate(leaf: usize, largest: usize) -> Vec<Node> {
    let mut nodes = vec![Node::default(); 2];
    // ln(k! / k^k). The chance of a split is this for the whole less this for each part.
    let mut weights = vec![0.0; 2];
    let mut ln_factorial = 0.0;
    for size in 2..=largest {
        ln_factorial += (size as f64).ln();
        weights.push(ln_factorial - size as f64 * (size as f64).ln());
        let unit = unit(leaf, size);
        let (whole, rest) = (size / unit, size % unit);
        let chance = (weights[size] - whole as f64 * weights[unit] - weights[rest]).exp();
        let rice = best_rice_parameter(chance);
        let (part, last) = (nodes[unit], nodes[rest]);
        let is_upper = size > level_sizes(leaf).1;
        nodes.push(Node {
            unit: unit as u16,
            rice,
            seeds: 1 + whole as u16 * part.seeds + last.seeds,
            fixed_bits: rice + whole as u16 * part.fixed_bits + last.fixed_bits,
            upper_seeds: u16::from(is_upper) + whole as u16 * part.upper_seeds + last.upper_seeds,
            part_upper_seeds: part.upper_seeds,
            part_lower_seeds: part.seeds - part.upper_seeds,
            part_fixed_bits: part.fixed_bits,
            parts: hashing::parts(size, unit),
        });
    }
    nodes
}

/// The parameter that gives a geometric seed its shortest expected code.
fn best_rice_parameter(chance: f64) -> u16 {
    // One more fixed bit pays while it saves more than one unary bit.
    let unary_bits = |none_succeeds: f64| 1.0 / (1.0 - none_succeeds);
    let (mut rice, mut fails) = (0, 1.0 - chance);
    while unary_bits(fails) - unary_bits(fails * fails) > 1.0 {
        (rice, fails) = (rice + 1, fails * fails);
    }
    rice
}

#[cfg(test)]
mod tests {
    use super::*;
    use phf_blocks::mix::remix;

    /// Saved functions depend on the tables, which floating point must give alike everywhere.
    #[test]
    fn the_tables_are_those_of_format_1() {
        let mut digest = 0;
        for leaf in LEAF_SIZES {
            assert_eq!(leaf_size(nodes(leaf)), leaf);
            digest =
                nodes(leaf).iter().fold(digest, |digest, node| remix(digest, node.rice.into()));
        }
        assert_eq!(digest, 7926345057699158243);
    }
}
