//! The grid of bucket size, p1, p2 and load factor, on a sample of the keys.

use super::agenda::{Order, dealt};
use crate::contenders::Contenders;
use crate::results::Spec;
use phfbench_competitors::{Grid, Request};

/// Fewer keys have no sample.
const SAMPLED_FROM: u64 = 150_000;

pub fn size(n: u64) -> Option<u64> {
    (n >= SAMPLED_FROM).then(|| (n / 50).clamp(50_000, 250_000))
}

/// The command line's grid, or else a fixed one, of the contenders that take a grid.
pub fn grid(order: &Order, contenders: &Contenders, size: u64) -> Vec<Spec> {
    let mut request = order.request.clone();
    if request.grid == Grid::default() {
        request.grid = Grid {
            bucket_sizes: vec![500, 5000],
            p1: vec![0.2, 0.35, 0.5, 0.65],
            p2: vec![0.1, 0.3, 0.5],
        };
    }
    let without = Request { grid: Grid::default(), ..request.clone() };
    let mut specs = Vec::new();
    for contender in &contenders.0 {
        let ladders = contender.ladders(&request, order.format);
        if ladders != contender.ladders(&without, order.format) {
            let rungs = ladders.iter().flat_map(|ladder| &ladder.rungs);
            let valid = rungs.filter_map(|rung| contender.spec(&rung.config).ok());
            specs.extend(valid.filter(|spec| contender.hopeless(spec, size).is_none()));
        }
    }
    dealt(specs, order.shard)
}
