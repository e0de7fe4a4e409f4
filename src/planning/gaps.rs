//! Where stored rows leave a method's fronts unclear.

use super::distil::typical_points;
use crate::analysis::{self, Point, lag};
use crate::results::{Row, Spec};
use crate::sweep::Ladders;
use std::collections::HashSet;

/// A point is near a front unless one that is no larger is this many times as fast.
const NEAR: f64 = 1.03;

/// Beside each point that is near a front, the rung halfway to the next one that was tried.
/// `rows` and `ladders` are one method's.
pub fn gaps(rows: &[Row], panels: &[f64], ladders: &Ladders) -> Vec<Spec> {
    let tried: HashSet<&Spec> = rows.iter().map(|row| &row.spec).collect();
    let points = typical_points(rows);
    let mut gaps = Vec::new();
    for group in analysis::by_size_and_threads(&points) {
        let is_near =
            |point: &&Point| point.times.keys().any(|&time| lag(point, group, panels, time) < NEAR);
        for point in group.iter().filter(is_near) {
            let (below, above) = ladders.around(&point.spec);
            let below: Vec<_> =
                below.iter().rev().take_while(|spec| !tried.contains(spec)).collect();
            let above: Vec<_> = above.iter().take_while(|spec| !tried.contains(spec)).collect();
            for gap in [below, above] {
                gaps.extend(gap.get(gap.len() / 2).map(|&spec| spec.clone()));
            }
        }
    }
    gaps.sort();
    gaps.dedup();
    gaps
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::simulation::{row, spec};

    #[test]
    fn only_the_gaps_beside_a_front_are_halved() {
        let ladder =
            |form: &str| (0..9).map(|at| spec(&format!("m:{form}{at}"))).collect::<Vec<_>>();
        let ladders = Ladders::new(vec![ladder("a"), ladder("b")]);
        let rows = [
            row("m:a0", 1.0, 3.0, 100.0),
            row("m:a4", 1.0, 2.0, 200.0),
            row("m:b4", 1.0, 2.5, 300.0),
        ];
        assert_eq!(gaps(&rows, &[1.0], &ladders), ["m:a2", "m:a7"].map(spec));
    }
}
