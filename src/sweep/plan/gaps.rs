//! Where stored rows leave a method's fronts unclear.

use super::distil::typical_points;
use crate::analysis::{Objective, Point};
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
    for group in points.chunk_by(|a, b| (a.n, a.thread_limit) == (b.n, b.thread_limit)) {
        for point in group.iter().filter(|point| is_near_a_front(point, group, panels)) {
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

fn is_near_a_front(point: &Point, group: &[Point], panels: &[f64]) -> bool {
    // It has fewest rivals in the highest panel that it reaches.
    let Some(&panel) = panels.iter().rfind(|&&panel| point.reaches(panel)) else { return false };
    let rivals = || group.iter().filter(|rival| rival.reaches(panel) && rival.bits <= point.bits);
    let is_near =
        |time: &Objective| rivals().all(|rival| NEAR * rival.cost(*time) > point.cost(*time));
    point.times.keys().any(is_near)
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
