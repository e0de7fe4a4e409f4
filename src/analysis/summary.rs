//! The short answer of a run: the best function for each of the usual needs.

use super::advice::ranking::unreliability;
use super::{Group, Objective, Point, Winners, winners};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Need {
    Best(Objective),
    /// The least product of space, slots per key, construction time and query time.
    AllRounder,
}

/// Among the points that reach the load factor. As in advice, those that failed some of the time
/// are passed over.
pub fn picks(group: &Group, load_factor: f64) -> Vec<(Need, Winners<'_>)> {
    let points = group.reaching(load_factor).filter(|point| unreliability(point).is_none());
    let mut picks = Vec::new();
    for objective in [Objective::Space].into_iter().chain(group.times()) {
        picks
            .extend(winners(points.clone(), objective).map(|found| (Need::Best(objective), found)));
    }
    let all_rounder = points.min_by(|a, b| product(a).total_cmp(&product(b)));
    picks.extend(all_rounder.map(|point| (Need::AllRounder, Winners::alone(point))));
    picks
}

/// What an all-rounder has least of.
pub fn product(point: &Point) -> f64 {
    // A table's space has its empty slots in it.
    let slots = if point.is_table() { 1.0 } else { 1.0 / point.load_factor };
    point.bits * slots * point.build() * point.query()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::points;
    use crate::analysis::simulation::row;
    use crate::results::Times;

    #[test]
    fn the_all_rounder_need_be_best_in_nothing() {
        let rows = [
            row("small", 1.0, 1.5, 900.0),
            row("round", 1.0, 2.0, 50.0),
            row("fast", 1.0, 9.0, 45.0),
        ];
        let points = points(&rows, Times::Raw);
        let group = Group {
            query_threads: 1,
            n: 1,
            thread_limit: 1,
            points,
            table: None,
            outside: Vec::new(),
            provisional: false,
        };
        let picks = picks(&group, 1.0);
        let methods: Vec<_> =
            picks.iter().map(|(_, found)| &*found.points()[0].spec.method).collect();
        assert_eq!(methods, ["small", "fast", "fast", "round"]);
    }
}
